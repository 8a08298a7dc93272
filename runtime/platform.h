/* What C99 lacks: clocks, sleep, directories and the environment, on POSIX, Windows and WASI.
 * The feature macros only work if this header comes before every system header. */
#ifndef NIFC_PLATFORM_H
#define NIFC_PLATFORM_H

#if !defined(_WIN32) && !defined(_XOPEN_SOURCE)
#define _XOPEN_SOURCE 700
#endif
#if !defined(_WIN32) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE 1
#endif
#if !defined(_WIN32) && !defined(_FILE_OFFSET_BITS)
#define _FILE_OFFSET_BITS 64
#endif

#include <stdbool.h>
#include <stdint.h>

/* Nanoseconds from an arbitrary start, and from the Unix epoch. */
int64_t nifc_monotonic_ns(void);
int64_t nifc_wall_clock_ns(void);
/* Returns at once for 0 or less. */
void nifc_sleep_ns(int64_t duration);

/* The `NAME=value` strings, ending in a null pointer. */
char **nifc_environment(void);

/* From here on a failure, which is false, -1 or null, sets errno. */
bool nifc_set_variable(const char *name, const char *value);
bool nifc_unset_variable(const char *name);

bool nifc_path_exists(const char *path);
int64_t nifc_file_size(const char *path);

bool nifc_make_directory(const char *path);
bool nifc_remove_directory(const char *path);
bool nifc_change_directory(const char *path);
/* The caller frees the result. */
char *nifc_current_directory(void);

void *nifc_open_directory(const char *path);
/* The next name other than `.` and `..`, valid until the next call, or null at the end. */
const char *nifc_next_entry(void *directory);
void nifc_close_directory(void *directory);

#endif
