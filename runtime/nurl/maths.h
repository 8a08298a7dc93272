/* Arithmetic beyond the operators. */
#ifndef NURL_MATHS_H
#define NURL_MATHS_H

#include "nifc.h"

#include <math.h>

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

NIFC_INLINE int64_t nurl_is_nan(double number) {
    return number != number;
}

NIFC_INLINE int64_t nurl_is_inf(double number) {
    return fabs(number) == HUGE_VAL;
}

NIFC_INLINE int64_t nurl_iabs(int64_t number) {
    return number < 0 && number != INT64_MIN ? -number : number;
}

/* Wraps, like `*`. A negative exponent gives 0. */
NIFC_INLINE int64_t nurl_ipow(int64_t base, int64_t exponent) {
    uint64_t power = exponent >= 0, square = (uint64_t)base;
    for (; exponent > 0; exponent /= 2, square *= square) {
        if (exponent % 2) power *= square;
    }
    return (int64_t)power;
}

#endif
