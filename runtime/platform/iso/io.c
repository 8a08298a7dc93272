#include "platform/io.h"

#include <stdio.h>

/* The files that `platform/descriptors.h` has opened. */
static FILE *nifc_streams[FOPEN_MAX];

static FILE *nifc_stream(int descriptor) {
    if (descriptor > NIFC_STDERR) return nifc_streams[descriptor];
    return descriptor == NIFC_STDIN ? stdin : descriptor == NIFC_STDOUT ? stdout : stderr;
}

void nifc_prepare_standard_streams(void) {
}

/* A standard stream may be one, so none is read or written further than a line at a time. */
bool nifc_is_terminal(int descriptor) {
    return descriptor <= NIFC_STDERR;
}

ptrdiff_t nifc_read(int descriptor, char *bytes, size_t size) {
    FILE *stream = nifc_stream(descriptor);
    size_t count = 0;
    for (int byte = 0; count < size && byte != '\n' && (byte = getc(stream)) != EOF;)
        bytes[count++] = (char)byte;
    return count == 0 && ferror(stream) ? -1 : (ptrdiff_t)count;
}

bool nifc_write(int descriptor, const char *bytes, size_t size) {
    FILE *stream = nifc_stream(descriptor);
    return fwrite(bytes, 1, size, stream) == size && fflush(stream) == 0;
}

bool nifc_unread(int descriptor, size_t size) {
    return fseek(nifc_stream(descriptor), -(long)size, SEEK_CUR) == 0;
}
