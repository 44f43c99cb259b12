#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void *memory_allocate(size_t size)
{
    return calloc(1, size ? size : 1);
}

void *memory_duplicate(const void *data, size_t size)
{
    void *copy = memory_allocate(size);
    return copy && size ? memcpy(copy, data, size) : copy;
}

void memory_free(void *memory)
{
    free(memory);
}

/* The processor's string instructions write whole cache lines without reading them first; the C runtime's loops cannot.
 * Below this size they are slower, for their start. */
enum { SHORTEST_STRING = 2048 };

void memory_copy(void *to, const void *from, size_t size)
{
    if (size < SHORTEST_STRING)
        memcpy(to, from, size);
    else
        __asm__ volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(size) : : "memory");
}

void memory_clear(void *memory, size_t size)
{
    if (size < SHORTEST_STRING)
        memset(memory, 0, size);
    else
        __asm__ volatile("rep stosb" : "+D"(memory), "+c"(size) : "a"(0) : "memory");
}

void memory_prefetch(const void *memory, size_t size)
{
    enum { CACHE_LINE = 64, LONGEST_PREFETCH = 128 << 10 };
    for (size_t i = 0; i < MIN(size, LONGEST_PREFETCH); i += CACHE_LINE)
        __builtin_prefetch((const char *)memory + i, 1, 2);
}

bool memory_reserve(void *items, uint32_t *capacity, uint32_t count, size_t element_size)
{
    if (count <= *capacity)
        return true;
    uint64_t wanted = MAX(MAX(count, 8), 2 * (uint64_t)*capacity);
    if (wanted > UINT32_MAX || wanted > SIZE_MAX / element_size)
        return false;

    void *grown = realloc(*(void **)items, (size_t)wanted * element_size);
    if (!grown)
        return false;
    *(void **)items = grown;
    *capacity = (uint32_t)wanted;
    return true;
}
