/* Tells `nifc run` how long a program computed, since nifc becomes the program and cannot wait for
 * it. `run` compiles this text after a definition of NIFC_STOPWATCH_FILE, and links it in. */
#ifndef NIFC_STOPWATCH_H
#define NIFC_STOPWATCH_H

#include "platform.h"

#include "nifc_output.h"

#include <errno.h>
#include <time.h>

#if defined(NIFC_POSIX)
#include <fcntl.h>
#include <unistd.h>
#else
#include <stdio.h>
#endif

#if defined(NIFC_STOPWATCH_FILE)
/* The processor time of nifc itself counts as the process's too. */
static clock_t nifc_started;

/* Overwrites the start of the file with the microseconds so far. A signal handler may call it. */
__attribute__((destructor)) static void nifc_stop_stopwatch(void) {
    if (!nifc_on_end) return;
    nifc_on_end = NULL;
    int earlier = errno;
    uint64_t taken = (uint64_t)((double)(clock() - nifc_started) * 1e6 / CLOCKS_PER_SEC);
#if defined(NIFC_POSIX)
    int file = open(NIFC_STOPWATCH_FILE, O_WRONLY);
    if (file >= 0) {
        /* The time only guides the next build, so losing it is no error. */
        ssize_t written = write(file, &taken, sizeof taken);
        (void)written;
        close(file);
    }
#else
    FILE *file = fopen(NIFC_STOPWATCH_FILE, "r+b");
    if (file) {
        fwrite(&taken, sizeof taken, 1, file);
        fclose(file);
    }
#endif
    errno = earlier;
}

__attribute__((constructor)) static void nifc_start_stopwatch(void) {
    nifc_started = clock();
    nifc_on_end = nifc_stop_stopwatch;
}
#endif

#endif
