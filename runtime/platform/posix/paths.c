#include "platform/paths.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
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
    status->modified_seconds = (int64_t)found.st_mtime;
#if defined(__APPLE__)
    status->modified_ns = found.st_mtimespec.tv_nsec;
#else
    status->modified_ns = found.st_mtim.tv_nsec;
#endif
    status->device = (uint64_t)found.st_dev;
    status->index = (uint64_t)found.st_ino;
    return true;
}

bool nifc_is_link(const char *path) {
    struct stat found;
    return lstat(path, &found) == 0 && S_ISLNK(found.st_mode);
}

bool nifc_make_link(const char *target, const char *path) {
    return symlink(target, path) == 0;
}

ptrdiff_t nifc_read_link(const char *path, char *target, size_t size) {
    return readlink(path, target, size);
}

bool nifc_copy_permissions(const char *from, const char *to) {
    struct stat source, target;
    if (stat(from, &source) != 0 || stat(to, &target) != 0) return false;
#if defined(NIFC_POSIX)
    /* A device keeps its own. */
    if (S_ISREG(target.st_mode)) return chmod(to, source.st_mode & 07777) == 0;
#endif
    return true;
}

bool nifc_rename(const char *from, const char *to) {
    return rename(from, to) == 0;
}

bool nifc_unlink(const char *path) {
    return unlink(path) == 0;
}

bool nifc_make_directory(const char *path, int permissions) {
    return mkdir(path, (mode_t)permissions) == 0;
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
