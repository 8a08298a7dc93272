/* Printing and reading. Output is buffered, and flushed before anything that could overtake it. */
#ifndef NURL_CONSOLE_H
#define NURL_CONSOLE_H

#include "nurl/core.h"

#include <stdio.h>

NURL_BUILTIN void nurl_print(const char *text);
NURL_BUILTIN void nurl_print_str(const char *text);
NURL_BUILTIN void nurl_print_int(int64_t number);
NURL_BUILTIN void nurl_print_bool(bool truth);
NURL_BUILTIN int64_t nurl_puts(const char *text);
/* C's `printf`, but every integer argument has 64 bits, whatever its conversion says. */
NURL_BUILTIN int64_t nurl_printf(const char *format, ...);

NURL_BUILTIN void nurl_eprint(const char *text);
NURL_BUILTIN void nurl_eprintln(const char *text);
NURL_BUILTIN void nurl_flush_stderr(void);

/* Edition 2 prints a number with or without a line break. */
NURL_BUILTIN void nurl_print_digits(int64_t number);
NURL_BUILTIN void nurl_eprint_int(int64_t number);
NURL_BUILTIN void nurl_eprintln_int(int64_t number);

/* A read that fails stops the program, except that `nurl_read_all_stdin` gives null. */
NURL_BUILTIN NURL_STOPS int64_t nurl_read_int(const char *at);
NURL_BUILTIN NURL_STOPS NURL_OWNED char *nurl_read_line(nurl_owner **owner, const char *at);
NURL_BUILTIN NURL_STOPS char *nurl_read_all_stdin(const char *at);
NURL_BUILTIN int64_t nurl_stdin_eof(void);

#endif
