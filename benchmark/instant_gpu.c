/* A Vulkan layer under which all work takes no time. Submissions reach the driver without their command buffers, so
 * fences and semaphores signal as they would, and nothing is drawn or copied. */
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vk_layer.h>

/* What lies below this layer, for one instance or one device. */
struct below {
    const struct below *older;
    const void *key;
    VkInstance instance;
    PFN_vkGetInstanceProcAddr instance_function;
    PFN_vkGetDeviceProcAddr device_function;
    PFN_vkQueueSubmit submit;
    PFN_vkQueueSubmit2 submit2;
};

/* Only ever added to, so it is read without a lock. Where a key is used again, the newer entry hides the older. */
static const struct below *_Atomic newest;

/* A dispatchable object begins with a pointer that it shares with its instance or device. */
static const void *key_of(const void *object)
{
    return *(const void *const *)object;
}

static void remember(struct below *below, const void *object)
{
    below->key = key_of(object);
    below->older = newest;
    while (!atomic_compare_exchange_weak(&newest, &below->older, below))
        continue;
}

static const struct below *recall(const void *object)
{
    const struct below *below = newest;

    while (below->key != key_of(object))
        below = below->older;
    return below;
}

/* The loader's structure that lists the layers still to be called. Those for instances and devices begin alike. */
static void *find_links(const void *chain, VkStructureType type)
{
    for (const VkLayerDeviceCreateInfo *entry = chain; entry; entry = entry->pNext)
        if (entry->sType == type && entry->function == VK_LAYER_LINK_INFO)
            return (void *)entry;
    return NULL;
}

static VKAPI_ATTR VkResult VKAPI_CALL create_instance(const VkInstanceCreateInfo *info,
                                                      const VkAllocationCallbacks *allocator, VkInstance *instance)
{
    VkLayerInstanceCreateInfo *links = find_links(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    struct below *below = links ? calloc(1, sizeof(*below)) : NULL;

    if (!below)
        return VK_ERROR_INITIALIZATION_FAILED;
    below->instance_function = links->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    links->u.pLayerInfo = links->u.pLayerInfo->pNext;

    PFN_vkCreateInstance create = (PFN_vkCreateInstance)below->instance_function(NULL, "vkCreateInstance");
    VkResult result = create(info, allocator, instance);
    if (result != VK_SUCCESS) {
        free(below);
        return result;
    }
    below->instance = *instance;
    remember(below, *instance);
    return VK_SUCCESS;
}

static VKAPI_ATTR VkResult VKAPI_CALL create_device(VkPhysicalDevice adapter, const VkDeviceCreateInfo *info,
                                                    const VkAllocationCallbacks *allocator, VkDevice *device)
{
    VkLayerDeviceCreateInfo *links = find_links(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    struct below *below = links ? calloc(1, sizeof(*below)) : NULL;

    if (!below)
        return VK_ERROR_INITIALIZATION_FAILED;
    const VkLayerDeviceLink next = *links->u.pLayerInfo;
    links->u.pLayerInfo = next.pNext;

    PFN_vkVoidFunction create = next.pfnNextGetInstanceProcAddr(recall(adapter)->instance, "vkCreateDevice");
    VkResult result = ((PFN_vkCreateDevice)create)(adapter, info, allocator, device);
    if (result != VK_SUCCESS) {
        free(below);
        return result;
    }
    below->device_function = next.pfnNextGetDeviceProcAddr;
    below->submit = (PFN_vkQueueSubmit)below->device_function(*device, "vkQueueSubmit");
    below->submit2 = (PFN_vkQueueSubmit2)below->device_function(*device, "vkQueueSubmit2KHR");
    if (!below->submit2)
        below->submit2 = (PFN_vkQueueSubmit2)below->device_function(*device, "vkQueueSubmit2");
    remember(below, *device);
    return VK_SUCCESS;
}

static VKAPI_ATTR VkResult VKAPI_CALL submit(VkQueue queue, uint32_t count, const VkSubmitInfo *batches, VkFence fence)
{
    VkSubmitInfo emptied[count + 1]; /* the count may be 0 */

    for (uint32_t i = 0; i < count; i++) {
        emptied[i] = batches[i];
        emptied[i].commandBufferCount = 0;
    }
    return recall(queue)->submit(queue, count, count ? emptied : NULL, fence);
}

static VKAPI_ATTR VkResult VKAPI_CALL submit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *batches,
                                              VkFence fence)
{
    VkSubmitInfo2 emptied[count + 1];

    for (uint32_t i = 0; i < count; i++) {
        emptied[i] = batches[i];
        emptied[i].commandBufferInfoCount = 0;
    }
    return recall(queue)->submit2(queue, count, count ? emptied : NULL, fence);
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL instance_function(VkInstance instance, const char *name);
static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL device_function(VkDevice device, const char *name);

static PFN_vkVoidFunction own_function(const char *name)
{
    static const struct {
        const char *name;
        PFN_vkVoidFunction function;
    } functions[] = {
        {"vkCreateDevice", (PFN_vkVoidFunction)create_device},
        {"vkCreateInstance", (PFN_vkVoidFunction)create_instance},
        {"vkGetDeviceProcAddr", (PFN_vkVoidFunction)device_function},
        {"vkGetInstanceProcAddr", (PFN_vkVoidFunction)instance_function},
        {"vkQueueSubmit", (PFN_vkVoidFunction)submit},
        {"vkQueueSubmit2", (PFN_vkVoidFunction)submit2},
        {"vkQueueSubmit2KHR", (PFN_vkVoidFunction)submit2},
        {NULL, NULL},
    };
    size_t i = 0;

    while (functions[i].name && strcmp(functions[i].name, name) != 0)
        i++;
    return functions[i].function;
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL instance_function(VkInstance instance, const char *name)
{
    PFN_vkVoidFunction own = own_function(name);

    return own || !instance ? own : recall(instance)->instance_function(instance, name);
}

/* What the device lacks stays missing. */
static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL device_function(VkDevice device, const char *name)
{
    PFN_vkVoidFunction own = own_function(name), lower = recall(device)->device_function(device, name);

    return own && lower ? own : lower;
}

VKAPI_ATTR VkResult VKAPI_CALL vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *interface)
{
    /* Version 2 is the first in which a layer hands over its entry points here. */
    if (interface->loaderLayerInterfaceVersion < 2)
        return VK_ERROR_INITIALIZATION_FAILED;
    interface->loaderLayerInterfaceVersion = 2;
    interface->pfnGetInstanceProcAddr = instance_function;
    interface->pfnGetDeviceProcAddr = device_function;
    interface->pfnGetPhysicalDeviceProcAddr = NULL;
    return VK_SUCCESS;
}
