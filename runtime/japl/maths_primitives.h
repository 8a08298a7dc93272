/* What the modules `math` and `random` need of C. They check the domains themselves. */
#ifndef JP_MATHS_PRIMITIVES_H
#define JP_MATHS_PRIMITIVES_H

#include "japl/primitive.h"

#include <math.h>

JP_INLINE_PRIMITIVE JP_PURE double jp_math_asin(double x) {
    return asin(x);
}

JP_INLINE_PRIMITIVE JP_PURE double jp_math_acos(double x) {
    return acos(x);
}

JP_INLINE_PRIMITIVE JP_PURE double jp_math_atan(double x) {
    return atan(x);
}

JP_INLINE_PRIMITIVE JP_PURE double jp_math_sinh(double x) {
    return sinh(x);
}

JP_INLINE_PRIMITIVE JP_PURE double jp_math_cosh(double x) {
    return cosh(x);
}

JP_INLINE_PRIMITIVE JP_PURE double jp_math_tanh(double x) {
    return tanh(x);
}

JP_INLINE_PRIMITIVE JP_PURE double jp_math_log2(double x) {
    return log2(x);
}

JP_INLINE_PRIMITIVE JP_PURE double jp_math_log10(double x) {
    return log10(x);
}

JP_INLINE_PRIMITIVE JP_PURE double jp_math_fmod(double x, double y) {
    return fmod(x, y);
}

JP_INLINE_PRIMITIVE JP_PURE double jp_math_copy_sign(double x, double y) {
    return copysign(x, y);
}

/* The power of two that `x` is just below. */
JP_INLINE_PRIMITIVE JP_PURE int64_t jp_math_exponent(double x) {
    int exponent;
    frexp(x, &exponent);
    return exponent;
}

JP_INLINE_PRIMITIVE JP_PURE double jp_math_scale(double x, int64_t exponent) {
    return ldexp(x, (int)exponent);
}

JP_INLINE_PRIMITIVE JP_PURE int64_t jp_math_wrapping_add(int64_t a, int64_t b) {
    return (int64_t)((uint64_t)a + (uint64_t)b);
}

JP_INLINE_PRIMITIVE JP_PURE int64_t jp_math_wrapping_subtract(int64_t a, int64_t b) {
    return (int64_t)((uint64_t)a - (uint64_t)b);
}

JP_INLINE_PRIMITIVE JP_PURE int64_t jp_math_wrapping_multiply(int64_t a, int64_t b) {
    return (int64_t)((uint64_t)a * (uint64_t)b);
}

/* How many bits a number takes, if it is unsigned and not 0. */
JP_INLINE_PRIMITIVE JP_PURE int64_t jp_math_bit_length(int64_t n) {
#if NIFC_GNU
    return 64 - __builtin_clzll((uint64_t)n);
#else
    int length = 0;
    for (uint64_t rest = (uint64_t)n; rest != 0; rest >>= 1)
        length++;
    return length;
#endif
}

#endif
