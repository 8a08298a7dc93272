#include "platform/paths.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool nifc_get_status(const char *path, nifc_file_status *status) {
    struct stat found;
    if (stat(path, &found) != 0) return false;
    status->kind = NIFC_SPECIAL_FILE;
    if (S_ISREG(found.st_mode)) status->kind = NIFC_REGULAR_FILE;
    if (S_ISDIR(found.st_mode)) status->kind = NIFC_DIRECTORY;
    status->size = (int64_t)found.st_size;
    return true;
}

bool nifc_make_directory(const char *path) {
    return mkdir(path, 0755) == 0;
}

bool nifc_remove_directory(const char *path) {
    return rmdir(path) == 0;
}

bool nifc_change_directory(const char *path) {
    return chdir(path) == 0;
}

char *nifc_current_directory(void) {
    for (size_t size = 256;; size *= 2) {
        char *path = malloc(size);
        if (!path || getcwd(path, size)) return path;
        int cause = errno;
        free(path);
        errno = cause;
        if (cause != ERANGE) return NULL;
    }
}

nifc_listing *nifc_open_listing(const char *path) {
    return (nifc_listing *)opendir(path);
}

bool nifc_read_listing(nifc_listing *listing, const char **name) {
    /* Only errno tells a failure from the end. */
    int earlier = errno;
    errno = 0;
    do {
        struct dirent *entry = readdir((DIR *)listing);
        *name = entry ? entry->d_name : NULL;
    } while (*name && (strcmp(*name, ".") == 0 || strcmp(*name, "..") == 0));
    if (!*name && errno != 0) return false;
    errno = earlier;
    return true;
}

void nifc_close_listing(nifc_listing *listing) {
    closedir((DIR *)listing);
}
