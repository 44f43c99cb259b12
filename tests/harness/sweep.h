/* Runs a scenario again and again. In round n, the nth allocation of every call fails: so each allocation has its turn
 * in as many rounds as the hungriest call makes allocations. No round may leave a block or a Vulkan object behind. */
#pragma once

#include "harness/com.h"

/* The scenario releases all that it has made, or gives it to sweep_own. Without TEST_THOROUGH, only the rounds in
 * `sample` run, which ends with 0. */
void sweep_run(void (*scenario)(void), const uint32_t *sample);
/* Releases the object when the round ends. */
void sweep_own(void *object);

/* faults_live_blocks, without the shells that the DLL keeps of the last objects that died. */
uint32_t sweep_count_leaks(void);

/* A call may fail only for lack of memory, and must then succeed when it is repeated. */
#define NEED(object, method, ...) SWEEP_CALL(true, object, method, ##__VA_ARGS__)
/* Likewise, but some rounds go on without repeating it. */
#define TRY(object, method, ...) SWEEP_CALL(false, object, method, ##__VA_ARGS__)
/* For a method whose result arrives in `made`, which it gives to sweep_own. */
#define MAKE(made, object, method, ...) (NEED(object, method, ##__VA_ARGS__), sweep_own(made))
/* Whether no call of this round has been left out. */
bool sweep_is_complete(void);
/* Lets the rest of the round run without faults. */
void sweep_calm(void);

#define SWEEP_CALL(needed, object, method, ...)                                                                        \
    (sweep_arm(), sweep_must_repeat(CALL(object, method, ##__VA_ARGS__), needed, __FILE__, __LINE__, #method)          \
                      ? MUST(object, method, ##__VA_ARGS__)                                                            \
                      : (void)0)
void sweep_arm(void);
bool sweep_must_repeat(HRESULT result, bool needed, const char *file, int line, const char *method);
