/* Directories, the environment and clocks. What can fail gives 0 for success and -1 for failure. */
#ifndef NURL_SYSTEM_H
#define NURL_SYSTEM_H

#include "platform/clock.h"
#include "platform/environment.h"
#include "platform/paths.h"

#include "nurl/console.h"

NIFC_INLINE int64_t nurl_status(bool succeeded) {
    return succeeded ? 0 : -1;
}

NIFC_INLINE char *nurl_copy_or_null(const char *text, const char *at) {
    return text ? nurl_new_string(text, strlen(text), at) : NULL;
}

NURL_INLINE_BUILTIN int64_t nurl_file_exists(const char *path) {
    nifc_file_status status;
    return nifc_get_status(path, &status);
}

NURL_INLINE_BUILTIN int64_t nurl_file_size(const char *path) {
    nifc_file_status status;
    return nifc_get_status(path, &status) ? status.size : -1;
}

NURL_INLINE_BUILTIN int64_t nurl_dir_create(const char *path) {
    return nurl_status(nifc_make_directory(path, 0755));
}

NURL_INLINE_BUILTIN int64_t nurl_dir_remove(const char *path) {
    return nurl_status(nifc_remove_directory(path));
}

NURL_INLINE_BUILTIN int64_t nurl_chdir(const char *path) {
    return nurl_status(nifc_change_directory(path));
}

NURL_INLINE_BUILTIN char *nurl_cwd(void) {
    return nifc_current_directory();
}

NURL_INLINE_BUILTIN int64_t nurl_dir_list_open(const char *path) {
    return (int64_t)(uintptr_t)nifc_open_listing(path);
}

NURL_INLINE_BUILTIN NURL_STOPS char *nurl_dir_list_next(int64_t handle, const char *at) {
    const char *name = NULL;
    if (handle && !nifc_read_listing((void *)(uintptr_t)handle, &name))
        nurl_stop_with_errno("cannot read a directory", at);
    return nurl_copy_or_null(name, at);
}

NURL_INLINE_BUILTIN void nurl_dir_list_close(int64_t handle) {
    if (handle) nifc_close_listing((void *)(uintptr_t)handle);
}

NURL_INLINE_BUILTIN NURL_STOPS char *nurl_env_get(const char *name, const char *at) {
    return nurl_copy_or_null(nifc_get_variable(name), at);
}

NURL_INLINE_BUILTIN int64_t nurl_env_set(const char *name, const char *value) {
    return nurl_status(nifc_set_variable(name, value));
}

NURL_INLINE_BUILTIN int64_t nurl_env_unset(const char *name) {
    return nurl_status(nifc_unset_variable(name));
}

NURL_INLINE_BUILTIN int64_t nurl_now_ms(void) {
    return nifc_wall_clock_ns() / 1000000;
}

NURL_INLINE_BUILTIN int64_t nurl_now_seconds(void) {
    return nurl_now_ms() / 1000;
}

NURL_INLINE_BUILTIN int64_t nurl_monotonic_ns(void) {
    return nifc_monotonic_ns();
}

NURL_INLINE_BUILTIN void nurl_sleep_ms(int64_t duration) {
    const int64_t longest = INT64_MAX / 1000000;
    nurl_sync_output();
    if (duration > 0) nifc_sleep_ns((duration < longest ? duration : longest) * 1000000);
}

#endif
