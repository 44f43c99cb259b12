#include "harness/faults.h"

#include "harness/imports.h"

#include <stdlib.h>

enum { BUCKETS = 4093 };

struct block {
    void *address;
    struct block *next;
};

static SRWLOCK lock = SRWLOCK_INIT;
static struct plan {
    uint32_t countdown; /* 0 while nothing is to fail */
    bool lasting, struck;
} plan;
/* The DLL also frees what it had before, and what the C library gave it. */
static struct block *blocks[BUCKETS];
static uint32_t block_count;
static HMODULE watched;
static bool overlooking;

void faults_arm(uint32_t nth, enum fault_length length)
{
    AcquireSRWLockExclusive(&lock);
    plan = (struct plan){.countdown = nth, .lasting = length == FAULT_LASTING};
    ReleaseSRWLockExclusive(&lock);
}

bool faults_disarm(void)
{
    AcquireSRWLockExclusive(&lock);
    plan.countdown = 0;
    bool struck = plan.struck;
    ReleaseSRWLockExclusive(&lock);
    return struck;
}

bool faults_strike(void)
{
    AcquireSRWLockExclusive(&lock);
    bool fails = plan.countdown == 1;
    plan.countdown -= plan.countdown && !(fails && plan.lasting);
    plan.struck |= fails;
    ReleaseSRWLockExclusive(&lock);
    return fails;
}

bool faults_are_thorough(void)
{
    return getenv("TEST_THOROUGH");
}

static void *remember(void *address)
{
    struct block *block = address && !overlooking ? malloc(sizeof(*block)) : NULL,
                 **first = &blocks[(uintptr_t)address % BUCKETS];

    if (!block)
        return address;
    AcquireSRWLockExclusive(&lock);
    *block = (struct block){address, *first};
    *first = block;
    block_count++;
    ReleaseSRWLockExclusive(&lock);
    return address;
}

static bool forget(const void *address)
{
    struct block **link = &blocks[(uintptr_t)address % BUCKETS];

    AcquireSRWLockExclusive(&lock);
    while (*link && (*link)->address != address)
        link = &(*link)->next;
    struct block *block = *link;
    if (block) {
        *link = block->next;
        block_count--;
    }
    ReleaseSRWLockExclusive(&lock);
    bool known = block;
    free(block);
    return known;
}

static void *watch_calloc(size_t count, size_t size)
{
    return faults_strike() ? NULL : remember(calloc(count, size));
}

static void *watch_realloc(void *old, size_t size)
{
    if (faults_strike())
        return NULL;
    bool counted = !old || forget(old);
    void *grown = realloc(old, size);
    if (counted)
        remember(grown ? grown : old);
    return grown;
}

static void watch_free(void *address)
{
    forget(address);
    free(address);
}

static HANDLE WINAPI watch_create_thread(SECURITY_ATTRIBUTES *security, SIZE_T stack, LPTHREAD_START_ROUTINE start,
                                         void *parameter, DWORD flags, DWORD *id)
{
    return faults_strike() ? NULL : CreateThread(security, stack, start, parameter, flags, id);
}

/* Puts ours in, or the DLL's own back. */
static void exchange_imports(void)
{
    static struct {
        const char *name;
        com_function other;
    } imports[] = {{"calloc", (com_function)watch_calloc},
                   {"realloc", (com_function)watch_realloc},
                   {"free", (com_function)watch_free},
                   {"CreateThread", (com_function)watch_create_thread}};

    for (size_t i = 0; i < COUNT_OF(imports); i++) {
        imports[i].other = imports_replace(watched, imports[i].name, imports[i].other);
        CHECK_THAT(imports[i].other, "the DLL does not import %s", imports[i].name);
    }
}

static void stop_watching(void *unused)
{
    faults_disarm();
    exchange_imports();
    watched = NULL;
    for (size_t i = 0; i < BUCKETS; i++)
        while (blocks[i])
            forget(blocks[i]->address);
}

void faults_watch(const char *dll)
{
    com_require_candela();
    REQUIRE(!watched);
    watched = LoadLibraryA(dll);
    REQUIRE(watched);
    exchange_imports();
    test_defer(stop_watching, NULL);
}

uint32_t faults_live_blocks(void)
{
    return block_count;
}

void faults_overlook(void (*function)(void))
{
    overlooking = true;
    function();
    overlooking = false;
}
