/* Our own threads, and the one lock with its condition that each shares with the game's thread. */
#pragma once

#include <stdbool.h>
#include <windows.h>

struct thread {
    void (*run)(void *argument);
    void *argument;
    HANDLE finished, handle;
};

/* From now on the DLL stays loaded, also if the game frees it. */
void process_keep_dll(void);

/* It keeps the DLL loaded. `thread` must stay in place. */
bool thread_start(struct thread *thread, void (*run)(void *argument), void *argument);
/* Waits until `run` has returned. It does nothing for a zeroed thread, and is safe under the loader's lock. */
void thread_join(struct thread *thread);

/* Windows has then ended every other thread, wherever it was, and may have shut the driver down: nothing may be waited
 * for, and nothing of Vulkan's called. */
bool process_is_exiting(void);

/* Zeroed, it is ready. */
struct monitor {
    SRWLOCK lock;
    CONDITION_VARIABLE changed;
};

static inline void monitor_enter(struct monitor *monitor)
{
    AcquireSRWLockExclusive(&monitor->lock);
}

static inline void monitor_leave(struct monitor *monitor)
{
    ReleaseSRWLockExclusive(&monitor->lock);
}

static inline void monitor_wait(struct monitor *monitor)
{
    SleepConditionVariableSRW(&monitor->changed, &monitor->lock, INFINITE, 0);
}

static inline void monitor_leave_and_wake(struct monitor *monitor)
{
    ReleaseSRWLockExclusive(&monitor->lock);
    WakeAllConditionVariable(&monitor->changed);
}
