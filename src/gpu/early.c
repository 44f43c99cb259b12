/* The work that runs before a submission's draws, with one set of barriers for all of it. */
#include "device.h"

#include <string.h>

static VkImageLayout final_layout(const struct image *image)
{
    VkImageLayout resting = image_resting_layout(image);
    return resting ? resting : VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
}

bool early_add_image(struct gpu *gpu, struct image *image)
{
    if (image->early_submission == gpu->recording)
        return true;
    if (!ARRAY_PUSH(gpu->early.images, image))
        return false;
    image->early_submission = image->base.last_use = gpu->recording;
    image->early_layout = image->layout;
    image->layout = final_layout(image);
    memset(image->early_levels, 0, sizeof(image->early_levels));
    return true;
}

static bool clear_if_new(struct gpu *gpu, VkCommandBuffer commands, const struct image *image)
{
    const VkImageLayout layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    VkImageSubresourceRange all = {image->aspects, 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS};
    if (image->early_layout != VK_IMAGE_LAYOUT_UNDEFINED || !image->base.description.zeroed)
        return false;
    if (image->aspects == VK_IMAGE_ASPECT_COLOR_BIT)
        gpu->vk.vkCmdClearColorImage(commands, image->handle, layout, &(VkClearColorValue){0}, 1, &all);
    else
        gpu->vk.vkCmdClearDepthStencilImage(commands, image->handle, layout, &(VkClearDepthStencilValue){0}, 1, &all);
    return true;
}

static void record_images(struct gpu *gpu, VkCommandBuffer commands)
{
    const VkImageLayout writable = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    struct early_work *early = &gpu->early;
    struct image **images = early->images.items;
    struct barriers barriers = {0};
    bool cleared = false;

    for (uint32_t i = 0; i < early->images.count; i++)
        barriers_add(gpu, commands, &barriers, images[i], images[i]->early_layout, writable);
    barriers_record(gpu, commands, &barriers);
    for (uint32_t i = 0; i < early->images.count; i++)
        cleared |= clear_if_new(gpu, commands, images[i]);
    if (cleared && early->image_uploads.count)
        barrier_for_memory(gpu, commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT,
                           VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT);

    for (uint32_t i = 0; i < early->image_uploads.count; i++) {
        const struct image_upload *upload = &early->image_uploads.items[i];
        gpu->vk.vkCmdCopyBufferToImage(commands, upload->source, upload->destination, writable, 1, &upload->region);
    }
    for (uint32_t i = 0; i < early->images.count; i++)
        if (final_layout(images[i]) != writable)
            barriers_add(gpu, commands, &barriers, images[i], writable, final_layout(images[i]));
    barriers_record(gpu, commands, &barriers);
}

/* Most uploads share both Vulkan buffers, and so one command. */
static void record_buffers(struct gpu *gpu, VkCommandBuffer commands)
{
    const struct buffer_upload *uploads = gpu->early.buffer_uploads.items;
    uint32_t total = gpu->early.buffer_uploads.count, count = 0;
    VkBufferCopy regions[128];

    buffers_before_upload(gpu, commands);
    for (uint32_t i = 0; i < total; i++) {
        regions[count++] = uploads[i].region;
        if (i + 1 < total && count < COUNT_OF(regions) && uploads[i + 1].source == uploads[i].source &&
            uploads[i + 1].destination == uploads[i].destination)
            continue;
        gpu->vk.vkCmdCopyBuffer(commands, uploads[i].source, uploads[i].destination, count, regions);
        count = 0;
    }
    buffers_after_upload(gpu, commands);
}

void early_record(struct gpu *gpu)
{
    struct submission *submission = queue_submission(gpu, gpu->recording);
    struct early_work *early = &gpu->early;

    submission->has_early =
        early->images.count || early->buffer_uploads.count || submission->samples.used || submission->times.used;
    markers_reset_queries(gpu, submission);
    record_images(gpu, early->commands);
    if (early->buffer_uploads.count)
        record_buffers(gpu, early->commands);
    early->images.count = early->image_uploads.count = early->buffer_uploads.count = 0;
}
