/* Fails allocations of base/memory.c, and counts its blocks. The linker puts this between it and the C library. */
#pragma once

#include <stdbool.h>

/* Fails the `number`th allocation from now, counted from 1, and with `lasting` all later ones. 0 fails none. */
void heap_arm(unsigned number, bool lasting);
/* Whether an allocation was failed. */
bool heap_disarm(void);
/* Only differences have a meaning. */
long heap_live_blocks(void);
