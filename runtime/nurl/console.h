/* The standard streams. Output is buffered, and flushed before anything that could overtake it. */
#ifndef NURL_CONSOLE_H
#define NURL_CONSOLE_H

#include "nurl/core.h"

#include <stdio.h>

void nurl_print(const char *text);
void nurl_print_str(const char *text);
void nurl_print_int(int64_t number);
void nurl_print_bool(bool truth);
int64_t nurl_puts(const char *text);
/* C's `printf`, but every integer argument has 64 bits, whatever its conversion says. */
int64_t nurl_printf(const char *format, ...);

void nurl_eprint(const char *text);
void nurl_eprintln(const char *text);

void nurl_flush_stdout(void);
void nurl_flush_stderr(void);
/* Flushes standard output if the program has printed since the last time. */
void nurl_sync_output(void);

int64_t nurl_read_int(void);
char *nurl_read_line(nurl_owner **owner, const char *at);
char *nurl_read_all_stdin(const char *at);
int64_t nurl_stdin_eof(void);

/* The rest of a stream as a string, or null if reading fails. */
char *nurl_read_stream(FILE *stream, size_t *length, const char *at);

#endif
