#include "platform/descriptors.h"

#include "platform/windows/handles.h"

#include <fcntl.h>
#include <io.h>
#include <stdio.h>

enum { NIFC_FILE_TYPE_PIPE = 3 };

NIFC_WINAPI(unsigned long) GetFileType(void *handle);

/* Unlike `_wopen`, this lets the file be renamed or removed while it is open. */
static void *nifc_open_handle(const wchar_t *path, char mode, bool is_update) {
    const unsigned long reading = 0x80000000ul, writing = 0x40000000ul;
    unsigned long access = is_update ? reading | writing : mode == 'r' ? reading : writing;
    unsigned long disposition = NIFC_OPEN_EXISTING;
    if (mode == 'w') disposition = NIFC_CREATE_ALWAYS;
    if (mode == 'a') disposition = NIFC_OPEN_ALWAYS;
    if (mode == 'x') disposition = NIFC_CREATE_NEW;
    void *handle = CreateFileW(path, access, NIFC_SHARE_ALL, NULL, disposition, 0, NULL);
    if ((intptr_t)handle != -1) return handle;
    nifc_fail_as_windows_did();
    if (nifc_has_attribute(path, NIFC_ATTRIBUTE_DIRECTORY)) errno = mode == 'x' ? EEXIST : EISDIR;
    return NULL;
}

int nifc_open_descriptor(const char *path, char mode, bool is_update) {
    wchar_t *wide = nifc_widen(path);
    void *handle = wide ? nifc_open_handle(wide, mode, is_update) : NULL;
    nifc_discard(wide);
    if (!handle) return -1;
    int descriptor = _open_osfhandle((intptr_t)handle, mode == 'a' ? _O_APPEND : 0);
    if (descriptor == -1) CloseHandle(handle);
    return descriptor;
}

bool nifc_close_descriptor(int descriptor) {
    return _close(descriptor) == 0;
}

int64_t nifc_seek(int descriptor, int64_t offset, nifc_origin origin) {
    static const int origins[] = {SEEK_SET, SEEK_CUR, SEEK_END};
    /* Windows would pretend that it has moved. */
    if (GetFileType((void *)_get_osfhandle(descriptor)) == NIFC_FILE_TYPE_PIPE) {
        errno = ESPIPE;
        return -1;
    }
    return _lseeki64(descriptor, offset, origins[origin]);
}

/* The limit of msvcrt.dll, which the UCRT has raised. */
size_t nifc_most_descriptors(void) {
    return 2048;
}
