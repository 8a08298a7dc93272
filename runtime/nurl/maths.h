/* Arithmetic beyond the operators. */
#ifndef NURL_MATHS_H
#define NURL_MATHS_H

#include "nurl/marks.h"

#include <math.h>

NURL_BUILTIN NURL_PURE double nurl_sqrt(double x);
NURL_BUILTIN NURL_PURE double nurl_floor(double x);
NURL_BUILTIN NURL_PURE double nurl_ceil(double x);
NURL_BUILTIN NURL_PURE double nurl_round(double x);
NURL_BUILTIN NURL_PURE double nurl_log(double x);
NURL_BUILTIN NURL_PURE double nurl_exp(double x);
NURL_BUILTIN NURL_PURE double nurl_sin(double x);
NURL_BUILTIN NURL_PURE double nurl_cos(double x);
NURL_BUILTIN NURL_PURE double nurl_tan(double x);
NURL_BUILTIN NURL_PURE double nurl_fabs(double x);
NURL_BUILTIN NURL_PURE double nurl_pow(double x, double y);
NURL_BUILTIN NURL_PURE double nurl_atan2(double y, double x);
NURL_API NURL_PURE double nurl_fmod(double x, double y);

/* The functions above exist only as macros, which are free even where nothing is inlined. */
#define nurl_sqrt(x) sqrt(x)
#define nurl_floor(x) floor(x)
#define nurl_ceil(x) ceil(x)
#define nurl_round(x) round(x)
#define nurl_log(x) log(x)
#define nurl_exp(x) exp(x)
#define nurl_sin(x) sin(x)
#define nurl_cos(x) cos(x)
#define nurl_tan(x) tan(x)
#define nurl_fabs(x) fabs(x)
#define nurl_pow(x, y) NIFC_POW(x, y)
#define nurl_atan2(y, x) atan2(y, x)
#define nurl_fmod(x, y) fmod(x, y)

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_is_nan(double number) {
    return number != number;
}

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_is_inf(double number) {
    return fabs(number) == HUGE_VAL;
}

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_iabs(int64_t number) {
    return number < 0 && number != INT64_MIN ? -number : number;
}

/* Wraps, like `*`. A negative exponent gives 0. */
NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_ipow(int64_t base, int64_t exponent) {
    uint64_t power = exponent >= 0, square = (uint64_t)base;
    for (; exponent > 0; exponent /= 2, square *= square) {
        if (exponent % 2) power *= square;
    }
    return (int64_t)power;
}

#endif
