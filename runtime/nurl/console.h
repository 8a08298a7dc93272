/* Printing and reading. Output is buffered, and flushed before anything that could overtake it. */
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
void nurl_flush_stderr(void);

/* A read that fails stops the program, except that `nurl_read_all_stdin` gives null. */
int64_t nurl_read_int(const char *at);
char *nurl_read_line(nurl_owner **owner, const char *at);
char *nurl_read_all_stdin(const char *at);
int64_t nurl_stdin_eof(void);

#endif
