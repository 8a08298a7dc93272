#include "platform/io.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

/* macOS refuses to move more than INT_MAX bytes in one call. */
enum { NIFC_LARGEST_TRANSFER = 1 << 30 };

void nifc_prepare_standard_streams(void) {
#if defined(NIFC_POSIX)
    /* `open` takes the lowest free descriptor. Opened the wrong way, it fails as if closed. */
    for (int descriptor = NIFC_STDIN; descriptor <= NIFC_STDERR; descriptor++) {
        if (fcntl(descriptor, F_GETFD) != -1) continue;
        if (open("/dev/null", descriptor == NIFC_STDIN ? O_WRONLY : O_RDONLY) == -1) return;
    }
#endif
}

bool nifc_is_terminal(int descriptor) {
    return isatty(descriptor) != 0;
}

/* Whether a failed transfer can be tried again. It waits for a descriptor that does not block, as
 * another process may have left a shared one. */
static bool nifc_may_retry(int descriptor, short event) {
    struct pollfd wanted = {descriptor, event, 0};
    if (errno != EAGAIN) return errno == EINTR;
    return poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

ptrdiff_t nifc_read(int descriptor, char *bytes, size_t size) {
    ssize_t count;
    do
        count =
            read(descriptor, bytes, size < NIFC_LARGEST_TRANSFER ? size : NIFC_LARGEST_TRANSFER);
    while (count < 0 && nifc_may_retry(descriptor, POLLIN));
    return count;
}

bool nifc_write(int descriptor, const char *bytes, size_t size) {
    while (size > 0) {
        ssize_t count =
            write(descriptor, bytes, size < NIFC_LARGEST_TRANSFER ? size : NIFC_LARGEST_TRANSFER);
        if (count >= 0) {
            bytes += count;
            size -= (size_t)count;
        } else if (!nifc_may_retry(descriptor, POLLOUT)) {
            return false;
        }
    }
    return true;
}

bool nifc_unread(int descriptor, size_t size) {
    /* WASI has a macro of this name, which is not C99. */
    return (lseek)(descriptor, -(off_t)size, SEEK_CUR) != -1;
}
