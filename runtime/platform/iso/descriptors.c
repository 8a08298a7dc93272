#include "platform/descriptors.h"

#include "platform/iso/system.h"

#include <stdio.h>

/* C99 has no `x`, so another process may make the file between this test and the opening. */
static bool nifc_is_new(const char *path) {
    FILE *found = fopen(path, "rb");
    if (!found) return true;
    fclose(found);
#if defined(EEXIST)
    errno = EEXIST;
#endif
    return false;
}

int nifc_open_descriptor(const char *path, char mode, bool is_update) {
    const char c_mode[] = {mode == 'x' ? 'w' : mode, 'b', is_update ? '+' : '\0', '\0'};
    if (mode == 'x' && !nifc_is_new(path)) return -1;
    for (int descriptor = NIFC_STDERR + 1; descriptor < FOPEN_MAX; descriptor++) {
        if (nifc_streams[descriptor]) continue;
        nifc_streams[descriptor] = fopen(path, c_mode);
        return nifc_streams[descriptor] ? descriptor : -1;
    }
#if defined(EMFILE)
    errno = EMFILE;
#endif
    return -1;
}

bool nifc_close_descriptor(int descriptor) {
    FILE *stream = nifc_streams[descriptor];
    nifc_streams[descriptor] = NULL;
    return fclose(stream) == 0;
}

int64_t nifc_seek(int descriptor, int64_t offset, nifc_origin origin) {
    static const int origins[] = {SEEK_SET, SEEK_CUR, SEEK_END};
    FILE *stream = nifc_stream(descriptor);
    if ((long)offset != offset) {
        errno = ERANGE;
        return -1;
    }
    return fseek(stream, (long)offset, origins[origin]) == 0 ? ftell(stream) : -1;
}

size_t nifc_most_descriptors(void) {
    return FOPEN_MAX;
}
