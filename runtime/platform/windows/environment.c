#include "platform/environment.h"

#include "platform/windows/system.h"

NIFC_WINAPI(wchar_t *) GetEnvironmentStringsW(void);
NIFC_WINAPI(int) FreeEnvironmentStringsW(wchar_t *block);
NIFC_WINAPI(unsigned long) GetEnvironmentVariableW(const wchar_t *, wchar_t *, unsigned long);
NIFC_WINAPI(int) SetEnvironmentVariableW(const wchar_t *name, const wchar_t *value);

char **nifc_environment(void) {
    static char **entries;
    for (char **entry = entries; entry && *entry; entry++)
        free(*entry);
    free(entries);
    wchar_t *block = GetEnvironmentStringsW();
    if (!block) return entries = NULL;
    size_t count = 0;
    for (const wchar_t *at = block; *at; at += wcslen(at) + 1)
        count++;
    entries = calloc(count + 1, sizeof *entries);
    count = 0;
    /* A name that starts with `=` is the shell's note of a drive's directory. */
    for (const wchar_t *at = block; entries && *at; at += wcslen(at) + 1)
        if (*at != L'=') entries[count++] = nifc_narrow(at);
    FreeEnvironmentStringsW(block);
    return entries;
}

const char *nifc_get_variable(const char *name) {
    static char *value;
    wchar_t *wide_name = nifc_widen(name);
    unsigned long count = wide_name ? GetEnvironmentVariableW(wide_name, NULL, 0) : 0;
    wchar_t *wide_value = count > 0 ? calloc(count, sizeof *wide_value) : NULL;
    if (wide_value) GetEnvironmentVariableW(wide_name, wide_value, count);
    free(value);
    value = wide_value ? nifc_narrow(wide_value) : NULL;
    free(wide_name);
    free(wide_value);
    return value;
}

/* Changes the C library's copy too. That takes an empty value for a removal, and Windows does not.
 */
static bool nifc_put_variable(const char *name, const char *value, bool is_kept) {
    if (!*name || strchr(name, '=')) {
        errno = EINVAL;
        return false;
    }
    wchar_t *wide_name = nifc_widen(name), *wide_value = nifc_widen(value);
    bool is_put = wide_name && wide_value && _wputenv_s(wide_name, wide_value) == 0;
    if (is_put && !*value) SetEnvironmentVariableW(wide_name, is_kept ? wide_value : NULL);
    nifc_discard(wide_name);
    nifc_discard(wide_value);
    return is_put;
}

bool nifc_set_variable(const char *name, const char *value) {
    return nifc_put_variable(name, value, true);
}

bool nifc_unset_variable(const char *name) {
    return nifc_put_variable(name, "", false);
}
