#include "platform/entropy.h"

#include <fcntl.h>
#include <unistd.h>

bool nifc_get_entropy(void *bytes, size_t size) {
#if defined(NIFC_WASI)
    return getentropy(bytes, size) == 0;
#else
    /* Older systems lack `getentropy`, and the others declare it in different headers. */
    int source = open("/dev/urandom", O_RDONLY | O_CLOEXEC);
    if (source == -1) return false;
    bool is_filled = read(source, bytes, size) == (ssize_t)size;
    close(source);
    return is_filled;
#endif
}
