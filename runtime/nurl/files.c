#include "nurl/files.h"

#include "platform/files.h"

#include <errno.h>

static size_t nurl_last_file_length;

/* The rest of a file as a string, or null if reading fails. */
static char *nurl_read_stream(FILE *stream, size_t *length, const char *at) {
    int64_t capacity = 4096;
    char *text = nurl_alloc(capacity, at);
    *length = 0;
    while ((*length += fread(text + *length, 1, (size_t)capacity - *length, stream)) ==
           (size_t)capacity) {
        text = nurl_realloc(text, capacity *= 2, at);
    }
    if (ferror(stream)) {
        free(text);
        return NULL;
    }
    text[*length] = '\0';
    return text;
}

static char *nurl_read_whole(const char *path, size_t *length, const char *at) {
    FILE *file = (void *)nurl_file_open(path, "rb");
    if (!file) return NULL;
    char *text = nurl_read_stream(file, length, at);
    int cause = errno;
    fclose(file);
    errno = cause;
    return text;
}

char *nurl_read_file_safe(const char *path, const char *at) {
    size_t length;
    return nurl_read_whole(path, &length, at);
}

char *nurl_file_read(const char *path, const char *at) {
    char *text = nurl_read_file_safe(path, at);
    if (!text) {
        char *cause = nurl_alloc((int64_t)(strlen(path) + sizeof "cannot open ''"), at);
        sprintf(cause, "cannot open '%s'", path);
        nurl_report_error(cause, at);
        free(cause);
        nurl_exit(1);
    }
    return text;
}

char *nurl_read_file(nurl_owner **owner, const char *path, const char *at) {
    return nurl_adopt(owner, nurl_file_read(path, at), SIZE_MAX, at);
}

char *nurl_read_file_bytes(const char *path, const char *at) {
    char *bytes = nurl_read_whole(path, &nurl_last_file_length, at);
    if (!bytes) nurl_last_file_length = 0;
    return bytes;
}

int64_t nurl_last_bytes_len(void) {
    return (int64_t)nurl_last_file_length;
}

int64_t nurl_write_file_safe(const char *path, const char *text, const char *mode) {
    return nurl_write_file_bytes(path, text, (int64_t)strlen(text), mode);
}

int64_t nurl_write_file_bytes(const char *path, const char *bytes, int64_t length,
                              const char *mode) {
    FILE *file = (void *)nurl_file_open(path, mode);
    if (!file) return -1;
    bool is_written = length <= 0 || fwrite(bytes, 1, (size_t)length, file) == (size_t)length;
    return fclose(file) == 0 && is_written ? 0 : -1;
}

char *nurl_file_open(const char *path, const char *mode) {
    /* The path may name a standard stream. */
    nurl_sync_output();
    return (char *)nifc_open_file(path, mode);
}

static void nurl_check_write(bool succeeded, const char *at) {
    if (!succeeded) nurl_stop_with_errno("cannot write to a file", at);
}

void nurl_file_close(char *handle, const char *at) {
    if (handle) nurl_check_write(fclose((void *)handle) == 0, at);
}

void nurl_file_write(char *handle, const char *text, const char *at) {
    if (handle) nurl_file_write_range(handle, text, (int64_t)strlen(text), at);
}

void nurl_file_write_range(char *handle, const char *bytes, int64_t length, const char *at) {
    if (!handle || length <= 0) return;
    nurl_check_write(fwrite(bytes, 1, (size_t)length, (void *)handle) == (size_t)length, at);
}

void nurl_file_write_byte(char *handle, int64_t byte, const char *at) {
    if (handle) nurl_check_write(fputc((int)(byte & 255), (void *)handle) != EOF, at);
}

void nurl_file_del(const char *path) {
    nifc_remove_file(path);
}

int64_t nurl_errno_kind(void) {
    enum { NOT_FOUND, PERMISSION_DENIED, ALREADY_EXISTS, INTERRUPTED, OTHER = 7 };
    if (errno == ENOENT) return NOT_FOUND;
    if (errno == EACCES || errno == EPERM) return PERMISSION_DENIED;
    if (errno == EEXIST) return ALREADY_EXISTS;
    return errno == EINTR ? INTERRUPTED : OTHER;
}
