/* Files, as far as C99 has them. A handle is a `FILE *`, and writing to a null one does nothing. */
#ifndef NURL_FILES_H
#define NURL_FILES_H

#include "nurl/console.h"

/* The first two exit with 1 if the file cannot be read. The next two give null instead. */
NURL_BUILTIN NURL_STOPS char *nurl_file_read(const char *path, const char *at);
NURL_BUILTIN NURL_STOPS NURL_OWNED char *nurl_read_file(nurl_owner **owner, const char *path,
                                                        const char *at);
NURL_BUILTIN NURL_STOPS char *nurl_read_file_safe(const char *path, const char *at);
NURL_BUILTIN NURL_STOPS char *nurl_read_file_bytes(const char *path, const char *at);
NURL_BUILTIN int64_t nurl_last_bytes_len(void);

/* 0, or -1 on failure. */
NURL_BUILTIN int64_t nurl_write_file_safe(const char *path, const char *text, const char *mode);
NURL_BUILTIN int64_t nurl_write_file_bytes(const char *path, const char *bytes, int64_t length,
                                           const char *mode);

NURL_BUILTIN NURL_RAW char *nurl_file_open(const char *path, const char *mode);
/* These four stop the program if a write fails. */
NURL_BUILTIN NURL_STOPS void nurl_file_close(NURL_RAW char *handle, const char *at);
NURL_BUILTIN NURL_STOPS void nurl_file_write(NURL_RAW char *handle, const char *text,
                                             const char *at);
NURL_BUILTIN NURL_STOPS void nurl_file_write_range(NURL_RAW char *handle, const char *bytes,
                                                   int64_t length, const char *at);
NURL_BUILTIN NURL_STOPS void nurl_file_write_byte(NURL_RAW char *handle, int64_t byte,
                                                  const char *at);

NURL_BUILTIN void nurl_file_del(const char *path);

/* The tag of the `IoErr` for the last failure. */
NURL_BUILTIN int64_t nurl_errno_kind(void);

#endif
