/* How the platform layer declares functions of Windows, and text in UTF-16. <windows.h> is not
 * included, because it would fill an embedding program with macros. */
#ifndef NIFC_PLATFORM_WINDOWS_SYSTEM_H
#define NIFC_PLATFORM_WINDOWS_SYSTEM_H

#include "platform.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define NIFC_WINAPI(result) __declspec(dllimport) result __stdcall

enum { NIFC_CP_UTF8 = 65001, NIFC_MB_ERR_INVALID_CHARS = 8 };

NIFC_WINAPI(int) MultiByteToWideChar(unsigned, unsigned long, const char *, int, wchar_t *, int);
NIFC_WINAPI(int)
WideCharToMultiByte(unsigned, unsigned long, const wchar_t *, int, char *, int, const char *,
                    int *);

/* `free`, for after a call that has set errno. */
NIFC_INLINE void nifc_discard(void *memory) {
    int cause = errno;
    free(memory);
    errno = cause;
}

/* A new copy in UTF-16. It fails for bytes that are not UTF-8. */
NIFC_INLINE wchar_t *nifc_widen(const char *text) {
    int count = MultiByteToWideChar(NIFC_CP_UTF8, NIFC_MB_ERR_INVALID_CHARS, text, -1, NULL, 0);
    if (count == 0) {
        errno = EILSEQ;
        return NULL;
    }
    wchar_t *wide = malloc((size_t)count * sizeof *wide);
    if (wide) MultiByteToWideChar(NIFC_CP_UTF8, 0, text, -1, wide, count);
    return wide;
}

/* A new copy in UTF-8, in which half a surrogate pair is U+FFFD. */
NIFC_INLINE char *nifc_narrow(const wchar_t *wide) {
    int size = WideCharToMultiByte(NIFC_CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *text = malloc((size_t)size);
    if (text) WideCharToMultiByte(NIFC_CP_UTF8, 0, wide, -1, text, size, NULL, NULL);
    return text;
}

/* Calls a function of the C library that takes a wide string and gives 0 for success. */
NIFC_INLINE bool nifc_call_wide(int (*function)(const wchar_t *), const char *text) {
    wchar_t *wide = nifc_widen(text);
    bool succeeded = wide && function(wide) == 0;
    nifc_discard(wide);
    return succeeded;
}

#endif
