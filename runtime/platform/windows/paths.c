#include "platform/paths.h"

#include "platform/windows/system.h"

#include <direct.h>
#include <io.h>

/* BY_HANDLE_FILE_INFORMATION. */
typedef struct nifc_file_information {
    unsigned long attributes, times[6], volume, size_high, size_low, links, index[2];
} nifc_file_information;

enum {
    NIFC_SHARE_ALL = 7,
    NIFC_OPEN_EXISTING = 3,
    NIFC_BACKUP_SEMANTICS = 0x02000000,
    NIFC_ATTRIBUTE_DIRECTORY = 0x10,
    NIFC_ACCESS_DENIED = 5,
    NIFC_SHARING_VIOLATION = 32
};

NIFC_WINAPI(void *)
CreateFileW(const wchar_t *path, unsigned long access, unsigned long sharing, void *security,
            unsigned long disposition, unsigned long flags, void *model);
NIFC_WINAPI(int) GetFileInformationByHandle(void *file, nifc_file_information *information);
NIFC_WINAPI(int) CloseHandle(void *handle);
NIFC_WINAPI(unsigned long) GetLastError(void);

/* The `stat` of msvcrt.dll follows no link, and fails for a directory with a slash at its end. */
bool nifc_get_status(const char *path, nifc_file_status *status) {
    wchar_t *wide = nifc_widen(path);
    if (!wide) return false;
    void *file =
        CreateFileW(wide, 0, NIFC_SHARE_ALL, NULL, NIFC_OPEN_EXISTING, NIFC_BACKUP_SEMANTICS, NULL);
    unsigned long error = GetLastError();
    free(wide);
    if ((intptr_t)file == -1) {
        errno = error == NIFC_ACCESS_DENIED || error == NIFC_SHARING_VIOLATION ? EACCES : ENOENT;
        return false;
    }
    nifc_file_information found;
    status->kind = NIFC_SPECIAL_FILE;
    status->size = 0;
    if (GetFileInformationByHandle(file, &found)) {
        bool is_directory = (found.attributes & NIFC_ATTRIBUTE_DIRECTORY) != 0;
        status->kind = is_directory ? NIFC_DIRECTORY : NIFC_REGULAR_FILE;
        status->size = (int64_t)((uint64_t)found.size_high << 32 | found.size_low);
    }
    CloseHandle(file);
    return true;
}

bool nifc_make_directory(const char *path) {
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
