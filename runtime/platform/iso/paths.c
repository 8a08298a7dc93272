#include "platform/paths.h"

#include "platform/iso/system.h"

#include <stdio.h>

/* All that C99 can tell is whether a file opens, and where it ends. */
bool nifc_get_status(const char *path, nifc_file_status *status) {
    FILE *file = fopen(path, "rb");
    if (!file) return false;
    nifc_file_status found = {NIFC_REGULAR_FILE, 0, 0, 0, 0, 0};
    if (fseek(file, 0, SEEK_END) == 0)
        found.size = ftell(file);
    else
        found.kind = NIFC_SPECIAL_FILE;
    fclose(file);
    *status = found;
    return true;
}

bool nifc_is_link(const char *path) {
    (void)path;
    return false;
}

bool nifc_make_link(const char *target, const char *path) {
    (void)target;
    (void)path;
    return nifc_fail_as_unsupported();
}

ptrdiff_t nifc_read_link(const char *path, char *target, size_t size) {
    (void)path;
    (void)target;
    (void)size;
    nifc_fail_as_unsupported();
    return -1;
}

bool nifc_copy_permissions(const char *from, const char *to) {
    (void)from;
    (void)to;
    return true;
}

bool nifc_rename(const char *from, const char *to) {
    return rename(from, to) == 0;
}

bool nifc_unlink(const char *path) {
    return remove(path) == 0;
}

bool nifc_make_directory(const char *path, int permissions) {
    (void)path;
    (void)permissions;
    return nifc_fail_as_unsupported();
}

bool nifc_remove_directory(const char *path) {
    (void)path;
    return nifc_fail_as_unsupported();
}

bool nifc_change_directory(const char *path) {
    (void)path;
    return nifc_fail_as_unsupported();
}

char *nifc_current_directory(void) {
    nifc_fail_as_unsupported();
    return NULL;
}

nifc_listing *nifc_open_listing(const char *path) {
    (void)path;
    nifc_fail_as_unsupported();
    return NULL;
}

bool nifc_read_listing(nifc_listing *listing, const char **name) {
    (void)listing;
    *name = NULL;
    return nifc_fail_as_unsupported();
}

void nifc_close_listing(nifc_listing *listing) {
    (void)listing;
}
