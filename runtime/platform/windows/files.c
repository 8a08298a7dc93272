#include "platform/files.h"

#include "platform/windows/system.h"

#include <direct.h>
#include <fcntl.h>
#include <io.h>

FILE *nifc_open_file(const char *path, const char *mode) {
    if (!*mode || !strchr("rwa", *mode)) {
        errno = EINVAL;
        return NULL;
    }
    /* Other letters mean other things here, and msvcrt.dll has no `x`. */
    wchar_t wide_mode[] = {(wchar_t)*mode, L'b', strchr(mode, '+') ? L'+' : L'\0', L'\0'};
    bool is_exclusive = *mode != 'r' && strchr(mode, 'x');
    wchar_t *wide_path = nifc_widen(path);
    bool may_open = wide_path != NULL;
    if (may_open && is_exclusive) {
        int created = _wopen(wide_path, _O_WRONLY | _O_CREAT | _O_EXCL, 0600);
        may_open = created != -1 && _close(created) == 0;
    }
    FILE *file = may_open ? _wfopen(wide_path, wide_mode) : NULL;
    nifc_discard(wide_path);
    return file;
}

bool nifc_remove_file(const char *path) {
    if (nifc_call_wide(_wremove, path)) return true;
    int cause = errno;
    if (nifc_call_wide(_wrmdir, path)) return true;
    errno = cause;
    return false;
}
