/* What a path leads to, and directories. */
#ifndef NIFC_PLATFORM_PATHS_H
#define NIFC_PLATFORM_PATHS_H

#include "platform.h"

typedef enum nifc_file_kind { NIFC_REGULAR_FILE, NIFC_DIRECTORY, NIFC_SPECIAL_FILE } nifc_file_kind;

typedef struct nifc_file_status {
    nifc_file_kind kind;
    int64_t size;
} nifc_file_status;

/* Follows symbolic links. */
bool nifc_get_status(const char *path, nifc_file_status *status);

bool nifc_make_directory(const char *path);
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
