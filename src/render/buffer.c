#include "render/buffer.h"

#include "internal.h"

#include <string.h>

enum {
    /* Up to this size a changed buffer is uploaded whole, to new memory if the old is in use. */
    SMALL_BUFFER = 64 << 10,
    /* Games overrun their buffers a little. */
    SLACK = 64,
    COPY_ALIGNMENT = 32,
};

static bool allocate_copy(struct render_buffer *buffer)
{
    buffer->heap_block = memory_allocate((size_t)buffer->size + SLACK + COPY_ALIGNMENT);
    if (buffer->heap_block)
        buffer->copy = buffer->heap_block + (-(uintptr_t)buffer->heap_block & (COPY_ALIGNMENT - 1));
    return buffer->copy;
}

static void free_copy(struct render_buffer *buffer)
{
    memory_free(buffer->heap_block);
    buffer->copy = buffer->heap_block = NULL;
}

static bool allocate(struct gpu *gpu, const struct render_buffer *buffer, enum gpu_buffer_kind kind,
                     struct gpu_buffer *memory)
{
    bool mapped = kind == GPU_BUFFER_MAPPED;
    /* Starting at a whole vertex lets one binding serve many buffers. Games expect mapped memory to be aligned. */
    return gpu_buffer_create(gpu, kind, buffer->size + (mapped ? SLACK : 0),
                             mapped ? COPY_ALIGNMENT : buffer->element_size, memory);
}

/* Gives the buffer other memory, and leaves the old to the draws that read it. */
static bool replace(struct render *render, struct render_buffer *buffer, enum gpu_buffer_kind kind)
{
    struct gpu_buffer fresh;
    if (!allocate(render->gpu, buffer, kind, &fresh))
        return false;
    gpu_buffer_destroy(render->gpu, &buffer->gpu);
    buffer->gpu = fresh;
    return true;
}

static void mark_dirty(struct render_buffer *buffer, uint32_t start, uint32_t end)
{
    buffer->dirty_start = buffer->dirty_end ? MIN(buffer->dirty_start, start) : start;
    buffer->dirty_end = MAX(buffer->dirty_end, end);
}

bool render_buffer_init(struct render *render, struct render_buffer *buffer, uint32_t size, DWORD usage, D3DPOOL pool,
                        uint32_t element_size)
{
    *buffer = (struct render_buffer){.size = size, .element_size = element_size, .pool = pool};
    if (size > INT32_MAX)
        return false;
    if (pool == D3DPOOL_DEFAULT && (usage & D3DUSAGE_DYNAMIC)) {
        buffer->storage = BUFFER_DYNAMIC;
        if (!replace(render, buffer, GPU_BUFFER_MAPPED))
            return false;
        memset(buffer->gpu.mapped, 0, size);
    } else {
        buffer->storage = pool == D3DPOOL_DEFAULT || pool == D3DPOOL_MANAGED ? BUFFER_STATIC : BUFFER_SYSTEM;
        if (buffer->storage == BUFFER_STATIC)
            mark_dirty(buffer, 0, size);
        if (!allocate_copy(buffer))
            return false;
    }
    list_append(&render->buffers, &buffer->link);
    return true;
}

void render_buffer_finish(struct render *render, struct render_buffer *buffer)
{
    list_remove(&buffer->link);
    gpu_buffer_destroy(render->gpu, &buffer->gpu);
    free_copy(buffer);
}

bool render_buffer_grow(struct render *render, struct render_buffer *buffer, uint32_t size)
{
    struct render_buffer larger;
    bool dynamic = buffer->storage == BUFFER_DYNAMIC;
    if (!render_buffer_init(render, &larger, size, dynamic ? D3DUSAGE_DYNAMIC : 0, buffer->pool, buffer->element_size))
        return false;
    memcpy(dynamic ? larger.gpu.mapped : larger.copy, render_buffer_contents(buffer), buffer->size);
    render_buffer_finish(render, buffer);
    list_remove(&larger.link);
    *buffer = larger;
    list_append(&render->buffers, &buffer->link);
    return true;
}

/* Windows maps a static DEFAULT buffer itself, so writes outside the locked range count (Halo, Chaos Theory), and we
 * upload all of it. That is too slow for a large one that keeps changing (Kane & Lynch), or one that a game streams
 * through: those are better mapped here too. */
static bool should_be_dynamic(const struct render *render, const struct render_buffer *buffer, DWORD flags)
{
    if (buffer->storage != BUFFER_STATIC || buffer->pool != D3DPOOL_DEFAULT || buffer->locks || !buffer->gpu.handle)
        return false;
    if (buffer->size > SMALL_BUFFER)
        return !(flags & D3DLOCK_READONLY);
    return (flags & (D3DLOCK_DISCARD | D3DLOCK_NOOVERWRITE)) && buffer->gpu.last_use == gpu_recording(render->gpu);
}

static void make_dynamic(struct render *render, struct render_buffer *buffer)
{
    if (!replace(render, buffer, GPU_BUFFER_MAPPED))
        return;
    memcpy(buffer->gpu.mapped, buffer->copy, buffer->size);
    free_copy(buffer);
    buffer->storage = BUFFER_DYNAMIC;
    buffer->dirty_end = 0;
}

static uint8_t *lock_dynamic(struct render *render, struct render_buffer *buffer, DWORD flags)
{
    if ((flags & (D3DLOCK_NOOVERWRITE | D3DLOCK_READONLY)) || gpu_has_completed(render->gpu, buffer->gpu.last_use))
        return buffer->gpu.mapped;

    /* The GPU never writes a buffer, so copying one spares waiting for it. An open lock's pointer must stay good. */
    const uint8_t *old = buffer->gpu.mapped;
    bool keep = !(flags & D3DLOCK_DISCARD);
    struct gpu_buffer previous = buffer->gpu;
    buffer->gpu = (struct gpu_buffer){0};
    if (buffer->locks || (keep && buffer->size > 16 * SMALL_BUFFER) || !replace(render, buffer, GPU_BUFFER_MAPPED)) {
        buffer->gpu = previous;
        gpu_wait(render->gpu, buffer->gpu.last_use);
        return buffer->gpu.mapped;
    }
    if (keep)
        memcpy(buffer->gpu.mapped, old, buffer->size);
    gpu_buffer_destroy(render->gpu, &previous);
    return buffer->gpu.mapped;
}

void *render_buffer_lock(struct render *render, struct render_buffer *buffer, uint32_t offset, uint32_t size,
                         DWORD flags)
{
    if (should_be_dynamic(render, buffer, flags))
        make_dynamic(render, buffer);

    uint8_t *start = buffer->storage == BUFFER_DYNAMIC ? lock_dynamic(render, buffer, flags) : buffer->copy;
    if (buffer->storage == BUFFER_STATIC && !(flags & D3DLOCK_READONLY)) {
        if (buffer->pool == D3DPOOL_DEFAULT || buffer->size <= SMALL_BUFFER || !size || offset >= buffer->size)
            mark_dirty(buffer, 0, buffer->size);
        else
            mark_dirty(buffer, offset, offset + MIN(size, buffer->size - offset));
    }
    buffer->locks++;
    return start + offset;
}

void render_buffer_unlock(struct render_buffer *buffer)
{
    buffer->locks -= buffer->locks > 0;
}

const uint8_t *render_buffer_contents(const struct render_buffer *buffer)
{
    return buffer->storage == BUFFER_DYNAMIC ? buffer->gpu.mapped : buffer->copy;
}

static bool upload(struct render *render, struct render_buffer *buffer, uint32_t start, uint32_t end)
{
    return start >= end || gpu_buffer_upload(render->gpu, &buffer->gpu, start, buffer->copy + start, end - start);
}

bool render_buffer_prepare(struct render *render, struct render_buffer *buffer)
{
    if (!buffer->dirty_end)
        return true;

    bool busy = buffer->gpu.last_use == gpu_recording(render->gpu), done;
    if (!buffer->gpu.handle || (busy && buffer->size <= SMALL_BUFFER))
        done = replace(render, buffer, GPU_BUFFER_DEVICE) && upload(render, buffer, 0, buffer->size);
    else
        done = upload(render, buffer, buffer->dirty_start, buffer->dirty_end);

    /* New memory may be empty, so the next attempt starts from nothing. */
    if (!done)
        gpu_buffer_destroy(render->gpu, &buffer->gpu);
    /* A buffer that is drawn while locked may change again without notice. */
    else if (!buffer->locks)
        buffer->dirty_end = 0;
    return done;
}

bool buffers_move(struct render *render, struct gpu *successor)
{
    struct list *head = &render->buffers;
    ARRAY(struct gpu_buffer) fresh = {0};
    bool enough = true;
    for (struct list *link = head->next; link != head && enough; link = link->next) {
        const struct render_buffer *buffer = CONTAINER_OF(link, struct render_buffer, link);
        if (buffer->storage == BUFFER_DYNAMIC) {
            enough = ARRAY_RESERVE(fresh, fresh.count + 1) &&
                     allocate(successor, buffer, GPU_BUFFER_MAPPED, &fresh.items[fresh.count]);
            fresh.count += enough;
        }
    }

    for (struct list *link = head->previous; link != head && enough; link = link->previous) {
        struct render_buffer *buffer = CONTAINER_OF(link, struct render_buffer, link);
        struct gpu_buffer moved = {0};
        if (buffer->storage == BUFFER_DYNAMIC && fresh.count) {
            /* A lost device's memory stays mapped, and the GPU never wrote this. */
            moved = fresh.items[--fresh.count];
            memcpy(moved.mapped, buffer->gpu.mapped, buffer->size);
        } else if (buffer->storage == BUFFER_STATIC) {
            mark_dirty(buffer, 0, buffer->size);
        }
        /* An open lock points into the old memory, which then goes with its device. */
        if (!buffer->locks)
            gpu_buffer_destroy(render->gpu, &buffer->gpu);
        buffer->gpu = moved;
    }
    while (fresh.count)
        gpu_buffer_destroy(successor, &fresh.items[--fresh.count]);
    memory_free(fresh.items);
    return enough;
}
