#include "platform/io.h"

#include <stdio.h>

void nifc_prepare_standard_streams(void) {
}

/* Any stream may be one, so none is read or written further than a line at a time. */
bool nifc_is_terminal(int descriptor) {
    (void)descriptor;
    return true;
}

ptrdiff_t nifc_read(int descriptor, char *bytes, size_t size) {
    size_t count = 0;
    (void)descriptor;
    for (int byte = 0; count < size && byte != '\n' && (byte = getchar()) != EOF;)
        bytes[count++] = (char)byte;
    return count == 0 && ferror(stdin) ? -1 : (ptrdiff_t)count;
}

bool nifc_write(int descriptor, const char *bytes, size_t size) {
    FILE *stream = descriptor == NIFC_STDOUT ? stdout : stderr;
    return fwrite(bytes, 1, size, stream) == size && fflush(stream) == 0;
}

bool nifc_unread(int descriptor, size_t size) {
    (void)descriptor;
    return fseek(stdin, -(long)size, SEEK_CUR) == 0;
}
