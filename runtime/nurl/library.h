/* What only the library of edition 2 asks of the system. A failure is false or -1, with a cause
 * that `nurl_errno_kind` gives. */
#ifndef NURL_LIBRARY_H
#define NURL_LIBRARY_H

#include "platform/descriptors.h"
#include "platform/entropy.h"

#include "nurl/system.h"

NURL_INLINE_BUILTIN int64_t nurl_open_to_read(const char *path) {
    /* The path may name a standard stream. */
    nurl_sync_output();
    return nifc_open_descriptor(path, 'r', false);
}

/* Gives how many bytes it has read, and 0 at the end. Standard input comes through the buffer that
 * the other built-in functions use. */
NURL_INLINE_BUILTIN int64_t nurl_read_some(int64_t descriptor, NURL_RAW char *bytes, int64_t size) {
    if (descriptor == NIFC_STDIN) return nurl_streams.input->take_line(bytes, (size_t)size);
    return nifc_read((int)descriptor, bytes, (size_t)size);
}

NURL_INLINE_BUILTIN void nurl_close_after_reading(int64_t descriptor) {
    if (descriptor > NIFC_STDIN) nifc_close_descriptor((int)descriptor);
}

NURL_INLINE_BUILTIN bool nurl_is_directory(const char *path) {
    nifc_file_status status;
    return nifc_get_status(path, &status) && status.kind == NIFC_DIRECTORY;
}

NURL_INLINE_BUILTIN bool nurl_is_link(const char *path) {
    return nifc_is_link(path);
}

NURL_INLINE_BUILTIN bool nurl_unlink(const char *path) {
    return nifc_unlink(path);
}

NURL_INLINE_BUILTIN bool nurl_rename(const char *from, const char *to) {
    return nifc_rename(from, to);
}

NURL_INLINE_BUILTIN bool nurl_make_link(const char *target, const char *path) {
    return nifc_make_link(target, path);
}

NURL_INLINE_BUILTIN int64_t nurl_read_link(const char *path, NURL_RAW char *bytes, int64_t size) {
    return nifc_read_link(path, bytes, (size_t)size);
}

/* Fills up to 256 bytes. */
NURL_INLINE_BUILTIN NURL_STOPS void nurl_fill_randomly(NURL_RAW char *bytes, int64_t size,
                                                       const char *at) {
    if (!nifc_get_entropy(bytes, (size_t)size)) nurl_stop_with_errno("cannot get random bytes", at);
}

#endif
