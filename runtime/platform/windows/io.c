#include "platform/io.h"

#include "platform/windows/system.h"

#include <fcntl.h>
#include <io.h>
#include <stdio.h>

NIFC_WINAPI(int) GetConsoleMode(void *console, unsigned long *mode);
NIFC_WINAPI(int) ReadConsoleW(void *, void *, unsigned long, unsigned long *, void *);
NIFC_WINAPI(int) WriteConsoleW(void *, const void *, unsigned long, unsigned long *, void *);

enum { NIFC_LARGEST_TRANSFER = 1 << 30, NIFC_CONSOLE_UNITS = 1024, NIFC_CONTROL_Z = 0x1A };

/* Errors of Windows, which its C library turns into EINVAL. */
enum { NIFC_BROKEN_PIPE = 109, NIFC_PIPE_CLOSING = 232 };

void nifc_prepare_standard_streams(void) {
    for (int descriptor = NIFC_STDIN; descriptor <= NIFC_STDERR; descriptor++)
        _setmode(descriptor, _O_BINARY);
}

/* The console that a descriptor leads to, or null. Bytes would go through its code page. */
static void *nifc_console_of(int descriptor) {
    void *handle = (void *)_get_osfhandle(descriptor);
    unsigned long mode;
    return GetConsoleMode(handle, &mode) ? handle : NULL;
}

bool nifc_is_terminal(int descriptor) {
    return nifc_console_of(descriptor) != NULL;
}

/* Reads as from a POSIX terminal: a line ends in LF alone. Ctrl-Z at its start ends the input. */
static ptrdiff_t nifc_read_console(void *console, char *bytes, size_t size) {
    static bool is_inside_line;
    wchar_t units[NIFC_CONSOLE_UNITS + 1];
    /* A unit takes up to three bytes, and the second half of a pair adds one. */
    size_t most = (size - 1) / 3 < NIFC_CONSOLE_UNITS ? (size - 1) / 3 : NIFC_CONSOLE_UNITS;
    int kept = 0;
    while (kept == 0) {
        unsigned long count = 0, more = 0;
        if (!ReadConsoleW(console, units, (unsigned long)most, &count, NULL)) {
            errno = EIO;
            return -1;
        }
        /* Ctrl-C ends the read with nothing, before its handler has ended the process. */
        if (count == 0) continue;
        if (!is_inside_line && units[0] == NIFC_CONTROL_Z) return 0;
        bool ends_in_half = (units[count - 1] & 0xFC00) == 0xD800;
        if (ends_in_half && ReadConsoleW(console, units + count, 1, &more, NULL)) count += more;
        is_inside_line = units[count - 1] != L'\n';
        for (unsigned long i = 0; i < count; i++)
            if (units[i] != L'\r') units[kept++] = units[i];
    }
    int room = size < NIFC_LARGEST_TRANSFER ? (int)size : NIFC_LARGEST_TRANSFER;
    return WideCharToMultiByte(NIFC_CP_UTF8, 0, units, kept, bytes, room, NULL, NULL);
}

ptrdiff_t nifc_read(int descriptor, char *bytes, size_t size) {
    void *console = nifc_console_of(descriptor);
    if (console) return nifc_read_console(console, bytes, size);
    return _read(descriptor, bytes,
                 size < NIFC_LARGEST_TRANSFER ? (unsigned)size : NIFC_LARGEST_TRANSFER);
}

/* How many bytes at the end are the start of a character whose rest is still to come. */
static size_t nifc_unfinished_bytes(const char *bytes, size_t size) {
    for (size_t count = 1; count <= 3 && count <= size; count++) {
        unsigned char byte = (unsigned char)bytes[size - count];
        size_t needed = byte >= 0xF0 ? 4 : byte >= 0xE0 ? 3 : byte >= 0xC0 ? 2 : 1;
        if ((byte & 0xC0) != 0x80) return needed > count ? count : 0;
    }
    return 0;
}

static bool nifc_write_console(void *console, const char *bytes, size_t size) {
    /* A process has one console, and a character may come in several writes. */
    static char pending[NIFC_CONSOLE_UNITS];
    static size_t pending_size;
    wchar_t units[NIFC_CONSOLE_UNITS];
    while (size > 0) {
        for (; size > 0 && pending_size < sizeof pending; size--)
            pending[pending_size++] = *bytes++;
        size_t rest = nifc_unfinished_bytes(pending, pending_size), whole = pending_size - rest;
        unsigned long count = (unsigned long)MultiByteToWideChar(
            NIFC_CP_UTF8, 0, pending, (int)whole, units, NIFC_CONSOLE_UNITS);
        memmove(pending, pending + whole, rest);
        pending_size = rest;
        for (unsigned long done = 0, written; done < count; done += written) {
            if (!WriteConsoleW(console, units + done, count - done, &written, NULL)) {
                errno = EIO;
                return false;
            }
        }
    }
    return true;
}

bool nifc_write(int descriptor, const char *bytes, size_t size) {
    void *console = nifc_console_of(descriptor);
    if (console) return nifc_write_console(console, bytes, size);
    while (size > 0) {
        int count = _write(descriptor, bytes,
                           size < NIFC_LARGEST_TRANSFER ? (unsigned)size : NIFC_LARGEST_TRANSFER);
        if (count <= 0) {
            if (_doserrno == NIFC_BROKEN_PIPE || _doserrno == NIFC_PIPE_CLOSING) errno = EPIPE;
            return false;
        }
        bytes += count;
        size -= (size_t)count;
    }
    return true;
}

bool nifc_unread(int descriptor, size_t size) {
    return _lseeki64(descriptor, -(int64_t)size, SEEK_CUR) != -1;
}
