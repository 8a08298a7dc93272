#include "platform.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define NIFC_NS_PER_SECOND INT64_C(1000000000)

#ifdef _WIN32

/* Declared here because <windows.h> would fill an embedding program with macros. */
__declspec(dllimport) int __stdcall QueryPerformanceCounter(int64_t *ticks);
__declspec(dllimport) int __stdcall QueryPerformanceFrequency(int64_t *rate);
__declspec(dllimport) void __stdcall GetSystemTimeAsFileTime(int64_t *ticks);
__declspec(dllimport) void __stdcall Sleep(unsigned long milliseconds);

int64_t nifc_monotonic_ns(void) {
    int64_t ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return ticks / rate * NIFC_NS_PER_SECOND + ticks % rate * NIFC_NS_PER_SECOND / rate;
}

int64_t nifc_wall_clock_ns(void) {
    const int64_t ticks_from_1601_to_1970 = INT64_C(116444736000000000);
    int64_t ticks;
    GetSystemTimeAsFileTime(&ticks);
    return (ticks - ticks_from_1601_to_1970) * 100;
}

void nifc_sleep_ns(int64_t duration) {
    for (; duration > NIFC_NS_PER_SECOND; duration -= NIFC_NS_PER_SECOND)
        Sleep(1000);
    if (duration > 0) Sleep((unsigned long)((duration + 999999) / 1000000));
}

char **nifc_environment(void) {
    return _environ;
}

bool nifc_set_variable(const char *name, const char *value) {
    return _putenv_s(name, value) == 0;
}

bool nifc_unset_variable(const char *name) {
    return _putenv_s(name, "") == 0;
}

bool nifc_make_directory(const char *path) {
    return mkdir(path) == 0;
}

#else

extern char **environ;

static int64_t nifc_read_clock(clockid_t which) {
    struct timespec now;
    if (clock_gettime(which, &now) != 0) return 0;
    return (int64_t)now.tv_sec * NIFC_NS_PER_SECOND + now.tv_nsec;
}

int64_t nifc_monotonic_ns(void) {
    return nifc_read_clock(CLOCK_MONOTONIC);
}

int64_t nifc_wall_clock_ns(void) {
    return nifc_read_clock(CLOCK_REALTIME);
}

void nifc_sleep_ns(int64_t duration) {
    int64_t seconds = duration / NIFC_NS_PER_SECOND;
    struct timespec left;
    if (duration <= 0) return;
    left.tv_sec = (time_t)(seconds < INT32_MAX ? seconds : INT32_MAX);
    left.tv_nsec = (long)(duration % NIFC_NS_PER_SECOND);
    while (nanosleep(&left, &left) != 0 && errno == EINTR) {
    }
}

char **nifc_environment(void) {
    return environ;
}

bool nifc_set_variable(const char *name, const char *value) {
    return setenv(name, value, 1) == 0;
}

bool nifc_unset_variable(const char *name) {
    return unsetenv(name) == 0;
}

bool nifc_make_directory(const char *path) {
    return mkdir(path, 0755) == 0;
}

#endif

bool nifc_path_exists(const char *path) {
    return nifc_file_size(path) >= 0;
}

int64_t nifc_file_size(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? (int64_t)status.st_size : -1;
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

void *nifc_open_directory(const char *path) {
    return opendir(path);
}

const char *nifc_next_entry(void *directory) {
    struct dirent *entry;
    while ((entry = readdir(directory)) != NULL) {
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            return entry->d_name;
        }
    }
    return NULL;
}

void nifc_close_directory(void *directory) {
    closedir(directory);
}
