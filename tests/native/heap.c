#include "heap.h"

#include <stddef.h>

void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);
void __real_free(void *block), __wrap_free(void *block);

static _Thread_local struct heap {
    unsigned countdown;
    bool lasting, struck;
    long live_blocks;
} heap;

void heap_arm(unsigned number, bool lasting)
{
    heap = (struct heap){number, lasting, false, heap.live_blocks};
}

bool heap_disarm(void)
{
    bool struck = heap.struck;
    heap_arm(0, false);
    return struck;
}

long heap_live_blocks(void)
{
    return heap.live_blocks;
}

static bool strikes(void)
{
    bool now = (heap.struck && heap.lasting) || (heap.countdown && !--heap.countdown);
    heap.struck |= now;
    return now;
}

void *__wrap_calloc(size_t count, size_t size)
{
    void *block = strikes() ? NULL : __real_calloc(count, size);
    heap.live_blocks += block != NULL;
    return block;
}

void *__wrap_realloc(void *block, size_t size)
{
    void *grown = strikes() ? NULL : __real_realloc(block, size);
    heap.live_blocks += grown && !block;
    return grown;
}

void __wrap_free(void *block)
{
    heap.live_blocks -= block != NULL;
    __real_free(block);
}
