#include "nurl/streams.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Output through C's stdio. */

static int nurl_report_lost(const char *what, int status) {
    fprintf(stderr, "fatal: cannot write to %s: %s\n", what, strerror(errno));
    return (status & 0xFF) == 0 ? 1 : status;
}

static NIFC_COLD NIFC_NORETURN void nurl_stop_for_lost(const char *stream) {
    nurl_report_lost(stream, 1);
    fflush(NULL);
    _Exit(1);
}

static void nurl_stdio_print(const char *bytes, size_t size) {
    if (fwrite(bytes, 1, size, stdout) != size) nurl_stop_for_lost("standard output");
}

void nurl_stdio_print_byte(char byte) {
    if (putchar((unsigned char)byte) == EOF) nurl_stop_for_lost("standard output");
}

static void nurl_stdio_flush(void) {
    if (fflush(stdout) != 0) nurl_stop_for_lost("standard output");
}

static void nurl_stdio_print_error(const char *bytes, size_t size) {
    if (fwrite(bytes, 1, size, stderr) != size || fflush(stderr) != 0)
        nurl_stop_for_lost("standard error");
}

static void nurl_stdio_report(const char *bytes, size_t size) {
    fwrite(bytes, 1, size, stderr);
}

static int nurl_stdio_close(int status) {
    return status;
}

static const nurl_output nurl_stdio_output = {nurl_stdio_print,  nurl_stdio_print_byte,
                                              nurl_stdio_flush,  nurl_stdio_print_error,
                                              nurl_stdio_report, nurl_stdio_close};

/* Input through C's stdio. Any read may wait, for all that can be known. */

/* Whether a read that gave nothing was only cut short by a signal. */
static bool nurl_stdio_may_retry(void) {
    if (!ferror(stdin) || errno != EINTR) return false;
    clearerr(stdin);
    return true;
}

static ptrdiff_t nurl_stdio_result(size_t count) {
    return count == 0 && !feof(stdin) ? -1 : (ptrdiff_t)count;
}

static ptrdiff_t nurl_stdio_take(char *bytes, size_t size) {
    size_t count;
    nurl_sync_output();
    do
        count = fread(bytes, 1, size, stdin);
    while (count == 0 && nurl_stdio_may_retry());
    return nurl_stdio_result(count);
}

static ptrdiff_t nurl_stdio_take_line(char *bytes, size_t size) {
    size_t count = 0;
    nurl_sync_output();
    for (int byte = 0; count < size && byte != '\n';) {
        byte = getchar();
        if (byte != EOF)
            bytes[count++] = (char)byte;
        else if (!nurl_stdio_may_retry())
            break;
    }
    return nurl_stdio_result(count);
}

static ptrdiff_t nurl_stdio_take_byte(char *byte) {
    return nurl_stdio_take_line(byte, 1);
}

static void nurl_stdio_give_back(char byte) {
    ungetc((unsigned char)byte, stdin);
}

static const nurl_input nurl_stdio_input = {nurl_stdio_take_byte, nurl_stdio_take,
                                            nurl_stdio_take_line, nurl_stdio_give_back};

/* Taking turns. */

nurl_stream_state nurl_streams = {&nurl_stdio_output, &nurl_stdio_input, false, 0, false, false};

static void nurl_flush_what_c_printed(void) {
    if (!nurl_streams.c_has_run && !nurl_stdio_has_turn()) return;
    nurl_streams.c_has_run = false;
    nurl_stdio_flush();
}

void nurl_write_stdout(const char *bytes, size_t size) {
    nurl_streams.has_printed = true;
    if (nurl_stdio_has_turn()) {
        nurl_stdio_print(bytes, size);
        return;
    }
    if (NIFC_UNLIKELY(nurl_streams.c_has_run)) nurl_flush_what_c_printed();
    nurl_streams.output->print(bytes, size);
}

void nurl_flush_stdout(void) {
    nurl_streams.has_printed = false;
    nurl_flush_what_c_printed();
    nurl_streams.output->flush();
}

void nurl_write_stderr(const char *bytes, size_t size) {
    nurl_flush_stdout();
    fflush(stderr);
    nurl_streams.output->print_error(bytes, size);
}

void nurl_report_error(const char *cause, const char *at) {
    const char *parts[] = {at, ": error: ", cause, "\n"};
    fflush(stdout);
    fflush(stderr);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        nurl_streams.output->report(parts[i], strlen(parts[i]));
}

int nurl_close_streams(int status) {
    status = nurl_streams.output->close(status);
    /* An exit handler may still print. */
    nurl_streams.output = &nurl_stdio_output;
    nurl_streams.owns_stdout = false;
    /* The cause of a write that failed in C, and that C let pass, is no longer known. */
    errno = EIO;
    if (fflush(stdout) != 0 || ferror(stdout)) return nurl_report_lost("standard output", status);
    return fflush(NULL) == 0 ? status : nurl_report_lost("a file", status);
}
