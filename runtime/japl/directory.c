#include "japl/directory.h"

#include "japl/list.h"
#include "japl/names.h"
#include "japl/string.h"
#include "platform/paths.h"

#include <errno.h>
#include <stdlib.h>

/* Raises nothing: no file has a name that the system does not take. */
static bool jp_find_status(jp_ref path, nifc_file_status *status) {
    const char *name = jp_c_path(path);
    return !jp_catch() && nifc_get_status(name, status);
}

bool jp_fs_is_file(jp_ref path) {
    nifc_file_status status;
    return jp_find_status(path, &status) && status.kind == NIFC_REGULAR_FILE;
}

bool jp_fs_is_directory(jp_ref path) {
    nifc_file_status status;
    return jp_find_status(path, &status) && status.kind == NIFC_DIRECTORY;
}

bool jp_fs_is_link(jp_ref path) {
    const char *name = jp_c_name(path);
    return !jp_catch() && nifc_is_link(name);
}

bool jp_fs_is_present(jp_ref path) {
    nifc_file_status status;
    return jp_find_status(path, &status) || jp_fs_is_link(path);
}

jp_ref jp_fs_identity(jp_ref path) {
    nifc_file_status status;
    if (!jp_find_status(path, &status) || status.index == 0) return NULL;
    const uint64_t identity[] = {status.device, status.index};
    return jp_bytes_new((const char *)identity, sizeof identity);
}

static bool jp_need_status(jp_ref path, nifc_file_status *status) {
    const char *name = jp_c_path(path);
    if (!name) return false;
    if (nifc_get_status(name, status)) return true;
    jp_fail_on_name("examine", path, errno);
    return false;
}

jp_natural jp_fs_size(jp_ref path) {
    nifc_file_status status;
    return jp_need_status(path, &status) ? status.size : 0;
}

double jp_fs_modified(jp_ref path) {
    nifc_file_status status;
    if (!jp_need_status(path, &status)) return 0;
    return (double)status.modified_seconds + (double)status.modified_ns * 1e-9;
}

jp_ref jp_fs_list(jp_ref path) {
    const char *name = jp_c_name(path);
    if (!name) return NULL;
    nifc_listing *listing = nifc_open_listing(name);
    jp_ref names = jp_list_new(JP_AS_REF, 0);
    bool is_read = listing != NULL;
    while (is_read && (is_read = nifc_read_listing(listing, &name)) && name)
        jp_list_push(names, jp_box_ref(jp_name_from_c(name)));
    if (!is_read) jp_fail_on_name("list", path, errno);
    if (listing) nifc_close_listing(listing);
    return names;
}

jp_ref jp_current_directory(void) {
    char *name = nifc_current_directory();
    if (!name) {
        int cause = errno;
        jp_fail_io(jp_io_kind(cause), "cannot find the current folder: %s", strerror(cause));
        return NULL;
    }
    jp_ref path = jp_name_from_c(name);
    free(name);
    return path;
}

void jp_change_directory(jp_ref path) {
    const char *name = jp_c_name(path);
    if (name && !nifc_change_directory(name)) jp_fail_on_name("enter the folder", path, errno);
}

void jp_fs_make_directory(jp_ref path, bool is_private) {
    const char *name = jp_c_name(path);
    if (name && !nifc_make_directory(name, is_private ? 0700 : 0777))
        jp_fail_on_name("make the folder", path, errno);
}

void jp_fs_remove_directory(jp_ref path) {
    const char *name = jp_c_name(path);
    if (name && !nifc_remove_directory(name)) jp_fail_on_name("remove the folder", path, errno);
}

void jp_fs_remove(jp_ref path) {
    const char *name = jp_c_name(path);
    if (name && !nifc_unlink(name)) jp_fail_on_name("remove", path, errno);
}

static void jp_act_on_two(bool (*act)(const char *, const char *), const char *action,
                          jp_ref source, jp_ref target) {
    const char *from, *to;
    if (jp_flush_files) jp_flush_files();
    if (!jp_c_names(source, target, &from, &to) || act(from, to)) return;
    int cause = errno;
    jp_value shown_source = jp_box_ref(source), shown_target = jp_box_ref(target);
    jp_fail_io(jp_io_kind(cause), "cannot %s %r to %r: %s", action, shown_source, shown_target,
               strerror(cause));
}

void jp_fs_rename(jp_ref source, jp_ref target) {
    jp_act_on_two(nifc_rename, "rename", source, target);
}

void jp_fs_copy_permissions(jp_ref source, jp_ref target) {
    jp_act_on_two(nifc_copy_permissions, "copy the permissions of", source, target);
}
