/* Handles of Windows, and the errors of the functions that take them. */
#ifndef NIFC_PLATFORM_WINDOWS_HANDLES_H
#define NIFC_PLATFORM_WINDOWS_HANDLES_H

#include "platform/windows/system.h"

enum { NIFC_SHARE_ALL = 7, NIFC_ATTRIBUTE_DIRECTORY = 0x10, NIFC_ATTRIBUTE_REPARSE_POINT = 0x400 };

/* What `CreateFileW` does about a file that is there, or is not. */
enum { NIFC_CREATE_NEW = 1, NIFC_CREATE_ALWAYS, NIFC_OPEN_EXISTING, NIFC_OPEN_ALWAYS };

NIFC_WINAPI(void *)
CreateFileW(const wchar_t *path, unsigned long access, unsigned long sharing, void *security,
            unsigned long disposition, unsigned long flags, void *model);
NIFC_WINAPI(unsigned long) GetFileAttributesW(const wchar_t *path);
NIFC_WINAPI(int) CloseHandle(void *handle);
NIFC_WINAPI(unsigned long) GetLastError(void);

/* Sets errno for the call of Windows that has just failed, and gives false. */
NIFC_INLINE bool nifc_fail_as_windows_did(void) {
    static const struct {
        unsigned long error;
        int number;
    } causes[] = {
        {2, ENOENT},         /* FILE_NOT_FOUND */
        {3, ENOENT},         /* PATH_NOT_FOUND */
        {4, EMFILE},         /* TOO_MANY_OPEN_FILES */
        {5, EACCES},         /* ACCESS_DENIED */
        {8, ENOMEM},         /* NOT_ENOUGH_MEMORY */
        {15, ENOENT},        /* INVALID_DRIVE */
        {17, EXDEV},         /* NOT_SAME_DEVICE */
        {19, EROFS},         /* WRITE_PROTECT */
        {32, EACCES},        /* SHARING_VIOLATION */
        {53, ENOENT},        /* BAD_NETPATH */
        {80, EEXIST},        /* FILE_EXISTS */
        {112, ENOSPC},       /* DISK_FULL */
        {123, ENOENT},       /* INVALID_NAME */
        {145, ENOTEMPTY},    /* DIR_NOT_EMPTY */
        {183, EEXIST},       /* ALREADY_EXISTS */
        {193, ENOEXEC},      /* BAD_EXE_FORMAT */
        {206, ENAMETOOLONG}, /* FILENAME_EXCED_RANGE */
        {267, ENOTDIR},      /* DIRECTORY */
    };
    unsigned long error = GetLastError();
    errno = EINVAL;
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++)
        if (causes[i].error == error) errno = causes[i].number;
    return false;
}

/* Whether the path itself, and not what a link leads to, has an attribute. */
NIFC_INLINE bool nifc_has_attribute(const wchar_t *path, unsigned long attribute) {
    unsigned long attributes = GetFileAttributesW(path);
    return attributes != (unsigned long)-1 && (attributes & attribute) != 0;
}

#endif
