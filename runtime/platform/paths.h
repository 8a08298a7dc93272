/* What a path leads to, and directories. */
#ifndef NIFC_PLATFORM_PATHS_H
#define NIFC_PLATFORM_PATHS_H

#include "platform.h"

typedef enum nifc_file_kind { NIFC_REGULAR_FILE, NIFC_DIRECTORY, NIFC_SPECIAL_FILE } nifc_file_kind;

typedef struct nifc_file_status {
    nifc_file_kind kind;
    int64_t size;
    /* When it was last written, from the Unix epoch. */
    int64_t modified_seconds, modified_ns;
    /* Together they tell one file from another. The index is 0 where the system has none. */
    uint64_t device, index;
} nifc_file_status;

/* Follows symbolic links. */
bool nifc_get_status(const char *path, nifc_file_status *status);
/* Whether the last part of the path is a symbolic link, or on Windows a junction. */
bool nifc_is_link(const char *path);
/* Symbolic links, which only POSIX and WASI make and read. The target gets no final zero, and may
 * have been cut short if it fills all `size` bytes. */
bool nifc_make_link(const char *target, const char *path);
ptrdiff_t nifc_read_link(const char *path, char *target, size_t size);
/* Does nothing on a system without POSIX's permissions. */
bool nifc_copy_permissions(const char *from, const char *to);

/* Replaces a file that has the new name. */
bool nifc_rename(const char *from, const char *to);
/* Removes anything but a directory. */
bool nifc_unlink(const char *path);

/* The permissions are POSIX's, before the umask. */
bool nifc_make_directory(const char *path, int permissions);
bool nifc_remove_directory(const char *path);
bool nifc_change_directory(const char *path);
/* The caller frees the result. */
char *nifc_current_directory(void);

typedef struct nifc_listing nifc_listing;

nifc_listing *nifc_open_listing(const char *path);
/* Gives the next name, valid until the next call, or null at the end. It skips `.` and `..`. */
bool nifc_read_listing(nifc_listing *listing, const char **name);
void nifc_close_listing(nifc_listing *listing);

#endif
