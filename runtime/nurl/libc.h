/* Makes the "patched" functions of c_library.txt look as they do in glibc, where another C library
 * has them in another header, in none, or with other parameters. */
#ifndef NURL_LIBC_H
#define NURL_LIBC_H

#include "platform.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <wchar.h>
#include <wctype.h>

#if defined(NIFC_POSIX) || defined(NIFC_WASI)
#include <sys/select.h>
#include <unistd.h>
#endif

/* `wctrans_t` is a pointer in some, and an integer in others. */
#define towctrans(character, mapping) (towctrans)(character, (wctrans_t)(mapping))

/* As macros these look into their argument, which is a `void *` here. */
#undef clearerr_unlocked
#undef feof_unlocked
#undef ferror_unlocked
#undef fileno_unlocked
#undef getc_unlocked
#undef isalnum_l
#undef isalpha_l
#undef isblank_l
#undef iscntrl_l
#undef isdigit_l
#undef isgraph_l
#undef islower_l
#undef isprint_l
#undef ispunct_l
#undef isspace_l
#undef isupper_l
#undef isxdigit_l
#undef tolower_l
#undef toupper_l
#undef putc_unlocked

#if defined(__APPLE__)
#include <sys/random.h>
#include <xlocale.h>

#define sethostid(id) ((sethostid)(id), 0)
void clearerr_unlocked(FILE *);
int fdatasync(int);
int feof_unlocked(FILE *);
int ferror_unlocked(FILE *);
int fileno_unlocked(FILE *);
double lgamma_r(double, int *);
float lgammaf_r(float, int *);
long double lgammal_r(long double, int *);

#elif defined(_WIN32)
#include <direct.h>
#include <io.h>

#define mkdir(path, mode) ((void)(mode), (mkdir)(path))
#undef wcstok
#define wcstok wcstok_s
char *getlogin(void);
#if defined(__STRICT_ANSI__)
int finite(double), isnanf(float), isnanl(long double);
double j0(double), j1(double), jn(int, double), y0(double), y1(double), yn(int, double);
#endif

#elif !defined(__GLIBC__) && (defined(__linux__) || defined(__wasi__))
/* musl wants _GNU_SOURCE for these, which would give glibc another `strerror_r`. */
char *ecvt(double, int, int *, int *);
char *fcvt(double, int, int *, int *);
char *gcvt(double, int, char *);
long double lgammal_r(long double, int *);
#endif

#endif
