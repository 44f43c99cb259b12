/* Steps between a DLL and the system, so that the DLL needs no hook for the tests. */
#pragma once

#include "harness/com.h"

/* Has the module call `replacement` for a function that it imports by name. Returns what it called until now, or NULL
 * if it has no such import. */
com_function imports_replace(HMODULE module, const char *name, com_function replacement);
