#include "base/thread.h"

/* Drivers' shader compilers recurse deeply, and the default is whatever the game's executable asks for. */
enum { STACK_SIZE = 4 << 20 };
enum { EXIT_PATIENCE_MS = 200 };

static DWORD WINAPI enter(void *parameter)
{
    struct thread *thread = parameter;
    thread->run(thread->argument);
    SetEvent(thread->finished);
    return 0;
}

void process_keep_dll(void)
{
    static const WCHAR within_this_module;
    HMODULE module;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, &within_this_module,
                       &module);
}

bool thread_start(struct thread *thread, void (*run)(void *argument), void *argument)
{
    process_keep_dll();
    *thread = (struct thread){run, argument, CreateEventW(NULL, TRUE, FALSE, NULL), NULL};
    if (!thread->finished)
        return false;
    thread->handle = CreateThread(NULL, STACK_SIZE, enter, thread, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    if (!thread->handle) {
        CloseHandle(thread->finished);
        *thread = (struct thread){0};
    }
    return thread->handle;
}

void thread_join(struct thread *thread)
{
    if (!thread->finished)
        return;
    if (!process_is_exiting()) {
        WaitForSingleObject(thread->finished, INFINITE);
        /* A process that exits next would kill it half-way out. Under the loader's lock it cannot end at all. */
        WaitForSingleObject(thread->handle, EXIT_PATIENCE_MS);
    }
    CloseHandle(thread->handle);
    CloseHandle(thread->finished);
    *thread = (struct thread){0};
}

bool process_is_exiting(void)
{
    static BOOLEAN(WINAPI * ask)(void);
    if (!ask)
        ask = (BOOLEAN(WINAPI *)(void))(void (*)(void))GetProcAddress(GetModuleHandleW(L"ntdll.dll"),
                                                                      "RtlDllShutdownInProgress");
    return ask && ask();
}
