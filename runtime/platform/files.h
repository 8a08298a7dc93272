/* C99's functions that take a path, for any name and any size of file. */
#ifndef NIFC_PLATFORM_FILES_H
#define NIFC_PLATFORM_FILES_H

#include "platform.h"

#include <stdio.h>

/* The stream is binary, whether or not the mode has a `b`. */
FILE *nifc_open_file(const char *path, const char *mode);
/* Removes a file or an empty directory. */
bool nifc_remove_file(const char *path);

#endif
