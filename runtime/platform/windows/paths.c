#include "platform/paths.h"

#include "platform/windows/handles.h"

#include <direct.h>
#include <io.h>

/* BY_HANDLE_FILE_INFORMATION. */
typedef struct nifc_file_information {
    unsigned long attributes, other_times[4], written_low, written_high, volume;
    unsigned long size_high, size_low, links, index_high, index_low;
} nifc_file_information;

enum { NIFC_BACKUP_SEMANTICS = 0x02000000, NIFC_REPLACE_EXISTING = 1 };

/* The tags of the reparse points that lead elsewhere have this bit. */
enum { NIFC_NAME_SURROGATE = 0x20000000 };

enum { NIFC_OPEN_REPARSE_POINT = 0x00200000, NIFC_ATTRIBUTE_TAG_INFO = 9 };

NIFC_WINAPI(int) GetFileInformationByHandle(void *file, nifc_file_information *information);
NIFC_WINAPI(int) GetFileInformationByHandleEx(void *file, int kind, void *to, unsigned long size);
NIFC_WINAPI(int) MoveFileExW(const wchar_t *from, const wchar_t *to, unsigned long flags);

/* A handle for questions about a file or a directory, or null. */
static void *nifc_open_to_ask(const char *path, unsigned long flags) {
    wchar_t *wide = nifc_widen(path);
    if (!wide) return NULL;
    flags |= NIFC_BACKUP_SEMANTICS;
    void *file = CreateFileW(wide, 0, NIFC_SHARE_ALL, NULL, NIFC_OPEN_EXISTING, flags, NULL);
    if ((intptr_t)file == -1) nifc_fail_as_windows_did();
    nifc_discard(wide);
    return (intptr_t)file == -1 ? NULL : file;
}

/* The `stat` of msvcrt.dll follows no link, and fails for a directory with a slash at its end. */
bool nifc_get_status(const char *path, nifc_file_status *status) {
    const int64_t ticks_per_second = 10000000, seconds_from_1601_to_1970 = INT64_C(11644473600);
    void *file = nifc_open_to_ask(path, 0);
    if (!file) return false;
    nifc_file_information found;
    memset(status, 0, sizeof *status);
    status->kind = NIFC_SPECIAL_FILE;
    if (GetFileInformationByHandle(file, &found)) {
        bool is_directory = (found.attributes & NIFC_ATTRIBUTE_DIRECTORY) != 0;
        int64_t ticks = (int64_t)((uint64_t)found.written_high << 32 | found.written_low);
        status->kind = is_directory ? NIFC_DIRECTORY : NIFC_REGULAR_FILE;
        status->size = (int64_t)((uint64_t)found.size_high << 32 | found.size_low);
        status->modified_seconds = ticks / ticks_per_second - seconds_from_1601_to_1970;
        status->modified_ns = ticks % ticks_per_second * 100;
        status->device = found.volume;
        status->index = (uint64_t)found.index_high << 32 | found.index_low;
    }
    CloseHandle(file);
    return true;
}

bool nifc_is_link(const char *path) {
    void *file = nifc_open_to_ask(path, NIFC_OPEN_REPARSE_POINT);
    if (!file) return false;
    struct {
        unsigned long attributes, tag;
    } found = {0, 0};
    GetFileInformationByHandleEx(file, NIFC_ATTRIBUTE_TAG_INFO, &found, sizeof found);
    CloseHandle(file);
    return (found.attributes & NIFC_ATTRIBUTE_REPARSE_POINT) && (found.tag & NIFC_NAME_SURROGATE);
}

bool nifc_make_link(const char *target, const char *path) {
    (void)target;
    (void)path;
    errno = ENOSYS;
    return false;
}

ptrdiff_t nifc_read_link(const char *path, char *target, size_t size) {
    (void)path;
    (void)target;
    (void)size;
    errno = ENOSYS;
    return -1;
}

bool nifc_copy_permissions(const char *from, const char *to) {
    (void)from;
    (void)to;
    return true;
}

bool nifc_rename(const char *from, const char *to) {
    wchar_t *wide_from = nifc_widen(from), *wide_to = nifc_widen(to);
    bool is_moved =
        wide_from && wide_to &&
        (MoveFileExW(wide_from, wide_to, NIFC_REPLACE_EXISTING) || nifc_fail_as_windows_did());
    nifc_discard(wide_from);
    nifc_discard(wide_to);
    return is_moved;
}

bool nifc_unlink(const char *path) {
    return nifc_call_wide(_wremove, path);
}

bool nifc_make_directory(const char *path, int permissions) {
    (void)permissions;
    return nifc_call_wide(_wmkdir, path);
}

bool nifc_remove_directory(const char *path) {
    return nifc_call_wide(_wrmdir, path);
}

bool nifc_change_directory(const char *path) {
    return nifc_call_wide(_wchdir, path);
}

char *nifc_current_directory(void) {
    wchar_t *wide = _wgetcwd(NULL, 0);
    char *path = wide ? nifc_narrow(wide) : NULL;
    nifc_discard(wide);
    return path;
}

struct nifc_listing {
    /* -1 if nothing was found. */
    intptr_t search;
    /* Starting a search finds its first entry. */
    bool has_entry;
    struct _wfinddata64_t entry;
    char *name;
};

static bool nifc_start_search(nifc_listing *listing, const char *path) {
    char *pattern = malloc(strlen(path) + sizeof "\\*");
    if (!pattern) return false;
    strcpy(pattern, path);
    strcat(pattern, strchr("\\/:", path[strlen(path) - 1]) ? "*" : "\\*");
    wchar_t *wide = nifc_widen(pattern);
    listing->search = wide ? _wfindfirst64(wide, &listing->entry) : -1;
    listing->has_entry = listing->search != -1;
    nifc_discard(pattern);
    nifc_discard(wide);
    /* The root of an empty drive has not even a `.`. */
    return listing->has_entry || errno == ENOENT;
}

nifc_listing *nifc_open_listing(const char *path) {
    nifc_file_status status;
    if (!nifc_get_status(path, &status)) return NULL;
    if (status.kind != NIFC_DIRECTORY) {
        errno = ENOTDIR;
        return NULL;
    }
    nifc_listing *listing = calloc(1, sizeof *listing);
    if (listing && nifc_start_search(listing, path)) return listing;
    nifc_discard(listing);
    return NULL;
}

bool nifc_read_listing(nifc_listing *listing, const char **name) {
    const wchar_t *found = listing->entry.name;
    int earlier = errno;
    *name = NULL;
    if (listing->search == -1) return true;
    do {
        if (!listing->has_entry && _wfindnext64(listing->search, &listing->entry) != 0) {
            if (errno != ENOENT) return false;
            errno = earlier;
            return true;
        }
        listing->has_entry = false;
    } while (wcscmp(found, L".") == 0 || wcscmp(found, L"..") == 0);
    free(listing->name);
    *name = listing->name = nifc_narrow(found);
    return *name != NULL;
}

void nifc_close_listing(nifc_listing *listing) {
    if (listing->search != -1) _findclose(listing->search);
    free(listing->name);
    free(listing);
}
