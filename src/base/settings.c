/* Finds the file and the variables, and logs what was wrong with them. */
#include "base/memory.h"
#include "base/path.h"
#include "settings_parser.h"

#include <stdio.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

enum { LARGEST_FILE = 1 << 20 };

static size_t from_code_page(const char *bytes, size_t size, wchar_t *characters)
{
    return (size_t)MultiByteToWideChar(CP_ACP, 0, bytes, (int)size, characters, (int)size);
}

static bool names_match(const wchar_t *first, const wchar_t *second, size_t length)
{
    return CompareStringOrdinal(first, (int)length, second, (int)length, TRUE) == CSTR_EQUAL;
}

static void read_file(struct settings_reader *reader, const wchar_t *path)
{
    HANDLE file = CreateFileW(path, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        if (GetLastError() != ERROR_FILE_NOT_FOUND)
            settings_complain(reader, "candela.ini cannot be opened: Windows error %lu.", GetLastError());
        return;
    }
    DWORD high = 0, size = GetFileSize(file, &high);
    bool fits = !high && size <= LARGEST_FILE;
    void *bytes = fits ? memory_allocate(size + 1) : NULL;
    if (bytes && ReadFile(file, bytes, size, &size, NULL))
        settings_read_file(reader, bytes, size);
    else
        settings_complain(reader, "candela.ini %s.", fits ? "cannot be read" : "is skipped: it is larger than 1 MB");
    memory_free(bytes);
    CloseHandle(file);
}

static void read_variable(struct settings_reader *reader, const struct setting *setting)
{
    char name[48];
    wchar_t wide_name[COUNT_OF(name)], value[PATH_SIZE];
    size_t length = (size_t)snprintf(name, sizeof(name), "CANDELA_%s", setting->name);
    for (size_t i = 0; i <= length; i++) {
        /* The game's locale may be Turkish, where toupper does not make an I of an i. */
        name[i] = name[i] >= 'a' && name[i] <= 'z' ? (char)(name[i] - 'a' + 'A') : name[i];
        wide_name[i] = (wchar_t)name[i];
    }
    length = GetEnvironmentVariableW(wide_name, value, COUNT_OF(value));
    if (length >= COUNT_OF(value))
        settings_complain(reader, "%s is too long.", name);
    else if (length)
        settings_read_value(reader, setting, (struct text){value, value + length}, name);
}

/* A relative path starts at the game's folder, not at the working folder. */
static void anchor_cache_path(struct settings_reader *reader)
{
    wchar_t *path = reader->settings.cache_path, anchored[PATH_SIZE];
    if (!path[0] || path[0] == '\\' || path[0] == '/' || path[1] == ':')
        return;
    if (path_beside_game(anchored, path) && wcslen(anchored) < SETTINGS_PATH_SIZE) {
        wcscpy(path, anchored);
    } else {
        settings_complain(reader, "cache_path is too long once the game's folder is put before it.");
        path[0] = 0;
    }
}

static struct settings_reader loaded = {.from_code_page = from_code_page, .names_match = names_match};

static BOOL CALLBACK load(INIT_ONCE *once, void *ran, void **context)
{
    static wchar_t program[PATH_SIZE];
    wchar_t path[PATH_SIZE];
    DWORD last_error = GetLastError();

    GetModuleFileNameW(NULL, program, PATH_SIZE - 1);
    const wchar_t *separator = wcsrchr(program, L'\\');
    loaded.program = separator ? separator + 1 : program;

    settings_set_defaults(&loaded.settings);
    if (path_beside_game(path, L"candela.ini"))
        read_file(&loaded, path);
    for (const struct setting *setting = settings_table; setting->name; setting++)
        read_variable(&loaded, setting);
    anchor_cache_path(&loaded);
    *(bool *)ran = true;
    SetLastError(last_error);
    return TRUE;
}

static void log_complaints(void)
{
    for (uint32_t i = 0; i < MIN(loaded.complaint_count, SETTINGS_COMPLAINTS); i++)
        log_write(LOG_WARNING, "%s", loaded.complaints[i]);
    if (loaded.complaint_count > SETTINGS_COMPLAINTS)
        log_write(LOG_WARNING, "The settings have %u more faults.", loaded.complaint_count - SETTINGS_COMPLAINTS);
}

const struct settings *settings_get(void)
{
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    bool ran = false;
    InitOnceExecuteOnce(&once, load, &ran, NULL);
    /* Not in load: the log asks for the settings, and would wait for it for ever. */
    if (ran)
        log_complaints();
    return &loaded.settings;
}
