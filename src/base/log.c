#include "base/log.h"

#include "base/map.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/settings.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

enum { LINE_SIZE = 1024, REMEMBERED_LINES = 256 };

static SRWLOCK lock = SRWLOCK_INIT;

/* candela.log beside the game. The first line of a run replaces the file. */
static HANDLE open_file(void)
{
    static bool started;
    WCHAR path[PATH_SIZE];

    if (!path_beside_game(path, L"candela.log"))
        return INVALID_HANDLE_VALUE;
    if (!started)
        DeleteFileW(path);
    started = true;
    return CreateFileW(path, FILE_APPEND_DATA, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_ALWAYS, 0, NULL);
}

static void emit(enum log_level level, const char *text)
{
    static const char *const labels[] = {[LOG_ERROR] = "error", [LOG_WARNING] = "warning", [LOG_INFO] = "info"};
    char line[LINE_SIZE + 32];
    DWORD written, last_error = GetLastError();

    snprintf(line, sizeof(line), "candela: %s: %s\n", labels[level], text);
    OutputDebugStringA(line);
    AcquireSRWLockExclusive(&lock);
    WriteFile(GetStdHandle(STD_ERROR_HANDLE), line, (DWORD)strlen(line), &written, NULL);
    HANDLE file = open_file();
    if (file != INVALID_HANDLE_VALUE) {
        WriteFile(file, line, (DWORD)strlen(line), &written, NULL);
        CloseHandle(file);
    }
    ReleaseSRWLockExclusive(&lock);
    SetLastError(last_error);
}

/* Once the table is full nothing is new, which bounds the log of a game that varies its requests. */
static bool is_new(const char *text)
{
    static uint64_t seen[REMEMBERED_LINES];
    static uint32_t count;
    uint64_t hash = hash_bytes(text, strlen(text));
    uint32_t i = 0;

    AcquireSRWLockExclusive(&lock);
    while (i < count && seen[i] != hash)
        i++;
    bool added = i == count && count < REMEMBERED_LINES;
    if (added)
        seen[count++] = hash;
    ReleaseSRWLockExclusive(&lock);
    return added;
}

__attribute__((format(gnu_printf, 2, 0))) static void emit_formatted(enum log_level level, const char *format,
                                                                     va_list arguments)
{
    char text[LINE_SIZE];

    vsnprintf(text, sizeof(text), format, arguments);
    emit(level, text);
}

void log_write(enum log_level level, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (level <= settings_get()->log)
        emit_formatted(level, format, arguments);
    va_end(arguments);
}

void log_notice(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (settings_get()->log != LOG_OFF)
        emit_formatted(LOG_INFO, format, arguments);
    va_end(arguments);
}

void log_once(const char *format, ...)
{
    char text[LINE_SIZE];
    va_list arguments;

    if (LOG_WARNING > settings_get()->log)
        return;
    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    if (is_new(text))
        emit(LOG_WARNING, text);
}
