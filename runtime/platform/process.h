/* Running another program. */
#ifndef NIFC_PLATFORM_PROCESS_H
#define NIFC_PLATFORM_PROCESS_H

#include "platform.h"

#include <stdlib.h>

/* What a program has written to one stream. The bytes are from `malloc`, or null. */
typedef struct nifc_capture {
    char *bytes;
    size_t size, capacity;
} nifc_capture;

typedef struct nifc_process {
    /* All of its standard input, or null for it to share ours. */
    const char *input;
    size_t input_size;
    /* Whether it writes to our standard output and error, so that nothing is captured. */
    bool shares_output;
    /* They start as zeros, and the caller frees their bytes, also after a failure. */
    nifc_capture output, errors;
    /* Its exit code, or minus the number of the signal that ended it. */
    int64_t code;
} nifc_process;

/* Runs a program to its end, with no shell. A name with no directory is sought as the system
 * does. The arguments start with that name and end in a null pointer. Input that the program does
 * not read is dropped. */
bool nifc_run_process(char *const *arguments, nifc_process *process);

enum { NIFC_CAPTURE_STEP = 64 * 1024 };

/* For the code of each system: whether the standard stream of this number is ours, not a pipe. */
NIFC_INLINE bool nifc_shares_stream(const nifc_process *process, int stream) {
    return stream == 0 ? process->input == NULL : process->shares_output;
}

/* For the code of each system: makes room for NIFC_CAPTURE_STEP more bytes. */
NIFC_INLINE bool nifc_enlarge_capture(nifc_capture *capture) {
    if (capture->capacity - capture->size >= NIFC_CAPTURE_STEP) return true;
    size_t capacity = capture->size + capture->size / 2 + NIFC_CAPTURE_STEP;
    char *bytes = realloc(capture->bytes, capacity);
    if (!bytes) return false;
    capture->bytes = bytes;
    capture->capacity = capacity;
    return true;
}

#endif
