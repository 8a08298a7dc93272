#include "nifc_output.h"

#include "platform/interrupt.h"
#include "platform/io.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NIFC_OUTPUT_BYTES = 16 * 1024 };

static struct {
    /* An interrupt can read it at any time, so it only counts bytes that are in place. */
    volatile int size;
    bool goes_by_line;
    bool follows_stdio;
    bool has_failed;
    int cause;
    char bytes[NIFC_OUTPUT_BYTES];
} nifc_output;

void (*nifc_on_close)(void);
void (*volatile nifc_on_end)(void);

static void nifc_note_end(void) {
    void (*on_end)(void) = nifc_on_end;
    if (on_end) on_end();
}
void (*volatile nifc_rescue_files)(void);

static void nifc_rescue_output(void) {
    if (nifc_rescue_files) nifc_rescue_files();
    nifc_write(NIFC_STDOUT, nifc_output.bytes, (size_t)nifc_output.size);
    nifc_note_end();
}

/* `stdbuf` asks for lines or for no buffer through this variable, which only stdio would heed. */
static bool nifc_is_asked_for_lines(void) {
    const char *request = getenv("_STDBUF_O");
    return request && (strcmp(request, "L") == 0 || strcmp(request, "0") == 0);
}

void nifc_open_output(void) {
    int earlier = errno;
    /* C that is linked in may have printed before `main`. */
    fflush(stdout);
    nifc_prepare_standard_streams();
    nifc_output.goes_by_line = nifc_is_terminal(NIFC_STDOUT) || nifc_is_asked_for_lines();
    nifc_catch_interrupts(nifc_rescue_output);
    errno = earlier;
}

/* Writes the buffer and then `more`. An interrupt waits, or it would write the buffer again. */
static bool nifc_drain_output(const char *more, size_t size) {
    if (nifc_output.has_failed) return false;
    if (nifc_output.follows_stdio) fflush(stdout);
    if (nifc_output.size == 0 && size == 0) return true;
    nifc_hold_interrupts();
    if (!nifc_write(NIFC_STDOUT, nifc_output.bytes, (size_t)nifc_output.size) ||
        !nifc_write(NIFC_STDOUT, more, size)) {
        nifc_output.has_failed = true;
        nifc_output.cause = errno;
    }
    nifc_output.size = 0;
    nifc_release_interrupts();
    return !nifc_output.has_failed;
}

int nifc_close_output(int status) {
    if (nifc_on_close) nifc_on_close();
    nifc_note_end();
    if (nifc_rescue_files) nifc_rescue_files();
    if (nifc_drain_output("", 0)) return status;
    fprintf(stderr, "fatal: cannot write to standard output: %s\n", strerror(nifc_output.cause));
    return (status & 0xFF) == 0 ? 1 : status;
}

/* No exit handler runs: it might print again, and a leak checker would report what is in use. */
static NIFC_COLD NIFC_NORETURN void nifc_stop_for_lost_output(void) {
    nifc_close_output(1);
    fflush(NULL);
    _Exit(1);
}

NIFC_FORCE_INLINE void nifc_append_output(int used, const char *bytes, size_t size) {
#if NIFC_GNU
    if (size == 1)
        nifc_output.bytes[used] = *bytes;
    else
        memcpy(nifc_output.bytes + used, bytes, size);
    __atomic_store_n(&nifc_output.size, used + (int)size, __ATOMIC_RELEASE);
#else
    /* The compiler cannot move a call of an unknown function past the store. */
    static void *(*volatile copy)(void *, const void *, size_t) = memcpy;
    copy(nifc_output.bytes + used, bytes, size);
    nifc_output.size = used + (int)size;
#endif
}

void nifc_print(const char *bytes, size_t size) {
    if (NIFC_UNLIKELY(size > (size_t)(NIFC_OUTPUT_BYTES - nifc_output.size))) {
        if (size > NIFC_OUTPUT_BYTES) {
            if (!nifc_drain_output(bytes, size)) nifc_stop_for_lost_output();
            return;
        }
        nifc_flush();
    }
    nifc_append_output(nifc_output.size, bytes, size);
    if (nifc_output.goes_by_line && memchr(bytes, '\n', size)) nifc_flush();
}

static NIFC_NOINLINE void nifc_print_byte_slowly(char byte) {
    nifc_print(&byte, 1);
}

void nifc_print_byte(char byte) {
    int used = nifc_output.size;
    if (NIFC_UNLIKELY(used == NIFC_OUTPUT_BYTES || nifc_output.goes_by_line))
        nifc_print_byte_slowly(byte);
    else
        nifc_append_output(used, &byte, 1);
}

void nifc_flush(void) {
    if (!nifc_drain_output("", 0)) nifc_stop_for_lost_output();
}

bool nifc_has_output(void) {
    return nifc_output.size > 0;
}

void nifc_follow_stdio(void) {
    nifc_output.follows_stdio = true;
}

void nifc_print_error(const char *bytes, size_t size) {
    bool is_flushed = nifc_drain_output("", 0);
    if (!nifc_write(NIFC_STDERR, bytes, size) || !is_flushed) nifc_stop_for_lost_output();
}

void nifc_report(const char *bytes, size_t size) {
    nifc_drain_output("", 0);
    nifc_write(NIFC_STDERR, bytes, size);
}
