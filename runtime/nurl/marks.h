/* The marks that describe this runtime to the compiler, whose build reads them. */
#ifndef NURL_MARKS_H
#define NURL_MARKS_H

#include "nifc.h"

/* Before an enum or a type that the compiler names. */
#define NURL_KNOWN

/* Generated code may call each function that starts with one of these. */
#define NURL_API extern
#define NURL_INLINE NIFC_INLINE
#define NURL_FORCE_INLINE NIFC_FORCE_INLINE

/* A NURL program may call these too, without declaring them. It sees `int64_t` as `i`, `double` as
 * `f`, `bool` as `b` and `char *` as `s`. */
#define NURL_BUILTIN extern
#define NURL_INLINE_BUILTIN NIFC_INLINE

/* The effects of a call. */

/* Changes nothing, though it may read memory. */
#define NURL_PURE
/* May stop the program, and reports `at`. The compiler adds that as a built-in's last argument. */
#define NURL_STOPS
/* Never returns. */
#define NURL_EXITS NIFC_NORETURN
/* May remember the length of the first string that it is given. See nurl/lengths.h. */
#define NURL_MEASURES
/* May drop an owner, and so run a `drop` method of the program. */
#define NURL_REENTERS
/* Needs `main` to have taken the command line. */
#define NURL_READS_ARGUMENTS

/* The role of a built-in's parameter or result, which stands before its type. */

/* A `*v`, not a string. */
#define NURL_RAW
/* A `*v` that the function frees. */
#define NURL_FREED
/* A `*v` that the function writes through. */
#define NURL_WRITTEN
/* An integer that the function writes to raw memory, and that may be an address. */
#define NURL_STORED
/* A new string. The compiler adds a first argument, the place for its owner. */
#define NURL_OWNED

#endif
