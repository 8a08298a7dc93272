/* Which buffers the standard streams go through. A library uses C's stdio, as the code around it
 * does. A program uses the runtime's own, and takes turns with the C functions that it calls: at
 * any time only one of the two holds output. */
#ifndef NURL_STREAMS_H
#define NURL_STREAMS_H

#include "nurl/marks.h"

/* The functions of nifc_output.h and nifc_input.h. A library must not depend on those, whose system
 * headers declare names that it may export. */
typedef struct nurl_output {
    void (*print)(const char *bytes, size_t size);
    void (*print_byte)(char byte);
    void (*flush)(void);
    void (*print_error)(const char *bytes, size_t size);
    void (*report)(const char *bytes, size_t size);
    int (*close)(int status);
} nurl_output;

typedef struct nurl_input {
    ptrdiff_t (*take_byte)(char *byte);
    ptrdiff_t (*take)(char *bytes, size_t size);
    ptrdiff_t (*take_line)(char *bytes, size_t size);
    void (*give_back)(char byte);
} nurl_input;

typedef struct nurl_stream_state {
    /* Each is C's stdio until a program starts. */
    const nurl_output *output;
    const nurl_input *input;
    /* Whether printing may use the buffer of `output`. */
    bool owns_stdout;
    /* How many calls of C functions are under way. What they call back prints through stdio. */
    unsigned c_depth;
    /* Since the last flush: whether C may have printed, and whether NURL has. */
    bool c_has_run, has_printed;
} nurl_stream_state;

extern nurl_stream_state nurl_streams;

NIFC_FORCE_INLINE bool nurl_stdio_has_turn(void) {
    return !nurl_streams.owns_stdout || nurl_streams.c_depth > 0;
}

/* Each of these ends the program if a write fails. */
void nurl_write_stdout(const char *bytes, size_t size);
void nurl_write_stderr(const char *bytes, size_t size);
NURL_BUILTIN void nurl_flush_stdout(void);
void nurl_stdio_print_byte(char byte);

/* Writes `at: error: cause` to standard error, as the last words of the program. */
void nurl_report_error(const char *cause, const char *at);
/* Flushes all streams, and gives the exit code: `status`, or 1 in place of 0 if output was lost. */
NURL_API int nurl_close_streams(int status);

/* Flushes standard output if the program has printed since the last time. */
NIFC_INLINE void nurl_sync_output(void) {
    if (nurl_streams.has_printed) nurl_flush_stdout();
}

/* C's `putchar`, whose byte needs no flush before a call of C if it is in C's buffer. */
NURL_INLINE int nurl_putchar(int byte) {
    if (nurl_stdio_has_turn()) {
        nurl_stdio_print_byte((char)(byte & 255));
    } else {
        /* A program that has this turn and calls `putchar` calls no other C that may write. */
        nurl_streams.has_printed = true;
        nurl_streams.output->print_byte((char)(byte & 255));
    }
    return byte & 255;
}

/* These two stand around a call of a C function that may write, wait or end the process. */
NURL_INLINE void nurl_enter_c(void) {
    nurl_sync_output();
    nurl_streams.c_depth++;
}

NURL_INLINE void nurl_leave_c(void) {
    nurl_streams.c_depth--;
    nurl_streams.c_has_run = true;
}

#endif
