/* Fails a DLL's allocations, on any of its threads, and counts its blocks. They are those of the heap, new threads and,
 * in a program with driver.c, Vulkan's objects. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Watches the heap of the DLL, such as "d3drm.dll", until the case ends. Skips the case on another implementation. */
void faults_watch(const char *dll);
/* How many of the blocks that it has allocated since then are not freed. */
uint32_t faults_live_blocks(void);
/* Calls the function, and leaves the blocks that are allocated meanwhile out of that count. */
void faults_overlook(void (*function)(void));

enum fault_length { FAULT_ONCE, FAULT_LASTING };

/* Fails the `nth` allocation from now, counting from 1; if the fault is lasting, also all that follow. */
void faults_arm(uint32_t nth, enum fault_length length);
/* Lets allocations succeed again. True if one has failed since faults_arm. */
bool faults_disarm(void);
/* Counts an allocation, and is true if it must fail. */
bool faults_strike(void);

/* Whether TEST_THOROUGH is set: a case then tries every allocation rather than a sample. */
bool faults_are_thorough(void);
