#include "platform/descriptors.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

int nifc_open_descriptor(const char *path, char mode, bool is_update) {
    int flags = O_CLOEXEC | (is_update ? O_RDWR : mode == 'r' ? O_RDONLY : O_WRONLY);
    if (mode == 'w') flags |= O_CREAT | O_TRUNC;
    if (mode == 'a') flags |= O_CREAT | O_APPEND;
    if (mode == 'x') flags |= O_CREAT | O_EXCL;
    int descriptor;
    do
        descriptor = open(path, flags, 0666);
    while (descriptor == -1 && errno == EINTR);
    struct stat status;
    if (descriptor == -1 || fstat(descriptor, &status) != 0 || !S_ISDIR(status.st_mode))
        return descriptor;
    close(descriptor);
    errno = EISDIR;
    return -1;
}

bool nifc_close_descriptor(int descriptor) {
    return close(descriptor) == 0 || errno == EINTR;
}

int64_t nifc_seek(int descriptor, int64_t offset, nifc_origin origin) {
    static const int origins[] = {SEEK_SET, SEEK_CUR, SEEK_END};
    /* WASI has a macro of this name, which is not C99. */
    return (int64_t)(lseek)(descriptor, (off_t)offset, origins[origin]);
}

size_t nifc_most_descriptors(void) {
    long most = sysconf(_SC_OPEN_MAX);
    return most > 0 ? (size_t)most : 256;
}
