/* Arithmetic. The operands are numbers: a jp_value here is an integer or a float. */
#ifndef JP_NUMBER_H
#define JP_NUMBER_H

#include "japl/error.h"

#include <float.h>
#include <math.h>

#if NIFC_GNU && (__GNUC__ >= 5 || defined(__clang__))
#define JP_OVERFLOW_BUILTINS 1
#else
#define JP_OVERFLOW_BUILTINS 0
#endif

/* What comparing with nan gives, besides -1, 0 and 1. */
enum { JP_UNORDERED = 2 };

#define JP_TWO_TO_THE_63 9223372036854775808.0

NIFC_COLD void jp_throw_overflow(void);
NIFC_COLD void jp_throw_zero_division(void);
NIFC_COLD void jp_throw_shift(int64_t count);
NIFC_COLD void jp_throw_not_integer(double real);
NIFC_COLD void jp_throw_domain(void);

/* Two's complement, which a cast does not promise. */
NIFC_INLINE int64_t jp_signed(uint64_t bits) {
    return bits <= INT64_MAX ? (int64_t)bits : -(int64_t)~bits - 1;
}

NIFC_INLINE bool jp_overflow_if(bool overflowed) {
    if (NIFC_LIKELY(!overflowed)) return false;
    jp_throw_overflow();
    return true;
}

NIFC_INLINE bool jp_zero_division_if(bool zero) {
    if (NIFC_LIKELY(!zero)) return false;
    jp_throw_zero_division();
    return true;
}

JP_INLINE JP_CHECKS bool jp_integer_add(int64_t a, int64_t b, int64_t *sum) {
#if JP_OVERFLOW_BUILTINS
    return jp_overflow_if(__builtin_add_overflow(a, b, sum));
#else
    *sum = jp_signed((uint64_t)a + (uint64_t)b);
    return jp_overflow_if(((a ^ *sum) & (b ^ *sum)) < 0);
#endif
}

JP_INLINE JP_CHECKS bool jp_integer_subtract(int64_t a, int64_t b, int64_t *difference) {
#if JP_OVERFLOW_BUILTINS
    return jp_overflow_if(__builtin_sub_overflow(a, b, difference));
#else
    *difference = jp_signed((uint64_t)a - (uint64_t)b);
    return jp_overflow_if(((a ^ b) & (a ^ *difference)) < 0);
#endif
}

JP_INLINE JP_CHECKS bool jp_integer_multiply(int64_t a, int64_t b, int64_t *product) {
/* On a 32-bit target clang's builtin needs a function that libgcc lacks. */
#if JP_OVERFLOW_BUILTINS && (!defined(__clang__) || defined(__SIZEOF_INT128__))
    return jp_overflow_if(__builtin_mul_overflow(a, b, product));
#else
    *product = jp_signed((uint64_t)a * (uint64_t)b);
    return jp_overflow_if(a == -1 ? b == INT64_MIN : a != 0 && *product / a != b);
#endif
}

/* Floors. The divisor is positive. */
JP_INLINE JP_PURE int64_t jp_floor_quotient(int64_t a, int64_t divisor) {
    return NIFC_LIKELY(a >= 0) ? (int64_t)((uint64_t)a / (uint64_t)divisor)
                               : -((-(a + 1)) / divisor) - 1;
}

JP_INLINE JP_PURE int64_t jp_floor_remainder(int64_t a, int64_t divisor) {
    if ((divisor & (divisor - 1)) == 0) return a & (divisor - 1);
    if (NIFC_LIKELY(a >= 0)) return (int64_t)((uint64_t)a % (uint64_t)divisor);
    return divisor - 1 - (-(a + 1)) % divisor;
}

/* The same where `a` is not negative. */
JP_INLINE JP_PURE int64_t jp_natural_quotient(int64_t a, int64_t divisor) {
    return (int64_t)((uint64_t)a / (uint64_t)divisor);
}

JP_INLINE JP_PURE int64_t jp_natural_remainder(int64_t a, int64_t divisor) {
    return (int64_t)((uint64_t)a % (uint64_t)divisor);
}

/* Steps a counter that is short of its limit, and so cannot overflow. */
JP_INLINE JP_PURE int64_t jp_step(int64_t counter, int by) {
    return counter + by;
}

/* Dividing 32 bits takes a fraction of the time on many processors. */
NIFC_INLINE bool jp_are_short(int64_t a, int64_t b) {
    return ((uint64_t)a | (uint64_t)b) <= UINT32_MAX;
}

JP_INLINE JP_CHECKS bool jp_integer_floor_divide(int64_t a, int64_t b, int64_t *quotient) {
    *quotient = 0;
    if (jp_zero_division_if(b == 0)) return true;
    if (jp_are_short(a, b)) {
        *quotient = (uint32_t)a / (uint32_t)b;
        return false;
    }
    if (jp_overflow_if(b == -1 && a == INT64_MIN)) return true;
    *quotient = a / b - (a % b != 0 && (a ^ b) < 0);
    return false;
}

JP_INLINE JP_CHECKS bool jp_integer_modulo(int64_t a, int64_t b, int64_t *remainder) {
    *remainder = 0;
    if (jp_zero_division_if(b == 0)) return true;
    if (jp_are_short(a, b)) {
        *remainder = (uint32_t)a % (uint32_t)b;
    } else if (b != -1) {
        *remainder = a % b;
        if (*remainder != 0 && (*remainder ^ b) < 0) *remainder += b;
    }
    return false;
}

NIFC_INLINE bool jp_bad_shift(int64_t count) {
    if (NIFC_LIKELY((uint64_t)count < 64)) return false;
    jp_throw_shift(count);
    return true;
}

JP_INLINE JP_CHECKS bool jp_integer_shift_left(int64_t a, int64_t count, int64_t *shifted) {
    *shifted = jp_signed((uint64_t)a << (count & 63));
    return jp_bad_shift(count);
}

JP_INLINE JP_CHECKS bool jp_integer_shift_right(int64_t a, int64_t count, int64_t *shifted) {
    *shifted = a < 0 ? ~(~a >> (count & 63)) : a >> (count & 63);
    return jp_bad_shift(count);
}

/* The exponent is not negative. */
JP_API JP_CHECKS bool jp_integer_power(int64_t base, int64_t exponent, int64_t *power);
double jp_long_quotient(int64_t a, int64_t b);

NIFC_INLINE bool jp_is_exact_as_float(int64_t integer) {
    return (uint64_t)integer + (UINT64_C(1) << 53) <= UINT64_C(1) << 54;
}

/* `a / b`, rounded once. */
JP_INLINE JP_PURE double jp_integer_divide(int64_t a, int64_t b) {
    if (NIFC_LIKELY(jp_is_exact_as_float(a) && jp_is_exact_as_float(b)))
        return (double)a / (double)b;
    return jp_long_quotient(a, b);
}

JP_INLINE JP_CHECKS bool jp_integer_abs(int64_t a, int64_t *magnitude) {
    *magnitude = jp_signed(a < 0 ? 0 - (uint64_t)a : (uint64_t)a);
    return jp_overflow_if(*magnitude < 0);
}

JP_API JP_CHECKS bool jp_float_floor_divide(double a, double b, double *quotient);
JP_API JP_CHECKS bool jp_float_modulo(double a, double b, double *remainder);
bool jp_float_power_slowly(double base, double exponent, double *power);

/* Takes a square root, and gives whether `pow` would give the same. That errs by little more than
 * half a unit, so it can differ only where the true root is nearly halfway between two floats. */
NIFC_INLINE bool jp_root_as_power(double base, double *root) {
    if (!(base > FLT_MIN && base < FLT_MAX)) return false;
    *root = sqrt(base);
    double high = (float)*root, excess = base - high * high - (high + *root) * (*root - high);
    return *root + excess / *root * 0.53 == *root;
}

JP_INLINE JP_CHECKS bool jp_float_power(double base, double exponent, double *power) {
    if (exponent == 0.5 && jp_root_as_power(base, power)) return false;
    *power = base * base;
    if (NIFC_LIKELY(exponent == 2 && *power < HUGE_VAL)) return false;
    /* The caller's variable stays in a register only if its address goes no further. */
    double slow;
    bool failed = jp_float_power_slowly(base, exponent, &slow);
    *power = slow;
    return failed;
}

JP_INLINE JP_PURE double jp_float_abs(double a) {
    return fabs(a);
}

JP_INLINE JP_CHECKS bool jp_float_truncate(double real, int64_t *integer) {
    bool fits = real >= -JP_TWO_TO_THE_63 && real < JP_TWO_TO_THE_63;
    *integer = NIFC_LIKELY(fits) ? (int64_t)real : 0;
    if (!fits) jp_throw_not_integer(real);
    return !fits;
}

JP_INLINE JP_CHECKS bool jp_float_floor(double real, int64_t *integer) {
    if (jp_float_truncate(real, integer)) return true;
    *integer -= (double)*integer > real;
    return false;
}

JP_INLINE JP_CHECKS bool jp_float_ceil(double real, int64_t *integer) {
    if (jp_float_truncate(real, integer)) return true;
    *integer += (double)*integer < real;
    return false;
}

/* Halves go away from zero. */
JP_INLINE JP_CHECKS bool jp_float_round(double real, int64_t *integer) {
    if (jp_float_truncate(real, integer)) return true;
    double fraction = real - (double)*integer;
    *integer += (fraction >= 0.5) - (fraction <= -0.5);
    return false;
}

JP_INLINE JP_PURE double jp_number_to_float(jp_value number) {
    return NIFC_LIKELY(number.tag == JP_FLOAT) ? number.as.real : (double)number.as.integer;
}

NIFC_INLINE bool jp_are_integers(jp_value a, jp_value b) {
    return a.tag == JP_INTEGER && b.tag == JP_INTEGER;
}

/* Mixed numbers are mostly floats that started as an integer, so floats take the straight path. */
JP_INLINE JP_CHECKS bool jp_number_add(jp_value a, jp_value b, jp_number *sum) {
    int64_t integer;
    if (NIFC_LIKELY(!jp_are_integers(a, b))) {
        *sum = jp_unbox_number(jp_box_float(jp_number_to_float(a) + jp_number_to_float(b)));
        return false;
    }
    bool failed = jp_integer_add(a.as.integer, b.as.integer, &integer);
    *sum = jp_unbox_number(jp_box_integer(integer));
    return failed;
}

JP_INLINE JP_CHECKS bool jp_number_subtract(jp_value a, jp_value b, jp_number *difference) {
    int64_t integer;
    if (NIFC_LIKELY(!jp_are_integers(a, b))) {
        *difference = jp_unbox_number(jp_box_float(jp_number_to_float(a) - jp_number_to_float(b)));
        return false;
    }
    bool failed = jp_integer_subtract(a.as.integer, b.as.integer, &integer);
    *difference = jp_unbox_number(jp_box_integer(integer));
    return failed;
}

JP_INLINE JP_CHECKS bool jp_number_multiply(jp_value a, jp_value b, jp_number *product) {
    int64_t integer;
    if (NIFC_LIKELY(!jp_are_integers(a, b))) {
        *product = jp_unbox_number(jp_box_float(jp_number_to_float(a) * jp_number_to_float(b)));
        return false;
    }
    bool failed = jp_integer_multiply(a.as.integer, b.as.integer, &integer);
    *product = jp_unbox_number(jp_box_integer(integer));
    return failed;
}

JP_INLINE JP_PURE double jp_number_divide(jp_value a, jp_value b) {
    if (jp_are_integers(a, b)) return jp_integer_divide(a.as.integer, b.as.integer);
    return jp_number_to_float(a) / jp_number_to_float(b);
}

JP_API JP_CHECKS bool jp_number_floor_divide(jp_value a, jp_value b, jp_number *quotient);
JP_API JP_CHECKS bool jp_number_modulo(jp_value a, jp_value b, jp_number *remainder);
bool jp_number_power_slowly(jp_value base, jp_value exponent, jp_number *power);

JP_INLINE JP_CHECKS bool jp_number_power(jp_value base, jp_value exponent, jp_number *power) {
    jp_number result;
    double real;
    bool is_float = base.tag == JP_FLOAT;
    bool failed = is_float ? jp_float_power(base.as.real, jp_number_to_float(exponent), &real)
                           : jp_number_power_slowly(base, exponent, &result);
    *power = is_float ? jp_unbox_number(jp_box_float(real)) : result;
    return failed;
}

JP_INLINE JP_CHECKS bool jp_number_negate(jp_value a, jp_number *negated) {
    if (a.tag == JP_INTEGER) return jp_number_subtract(jp_box_integer(0), a, negated);
    *negated = jp_unbox_number(jp_box_float(-a.as.real));
    return false;
}

/* Compares exactly, which converting a large integer would not. */
int jp_number_order_slowly(jp_value a, jp_value b);

NIFC_INLINE bool jp_is_exact_number(jp_value number) {
    return number.tag == JP_FLOAT || NIFC_LIKELY(jp_is_exact_as_float(number.as.integer));
}

JP_INLINE JP_PURE bool jp_number_equal(jp_value a, jp_value b) {
    if (jp_are_integers(a, b)) return a.as.integer == b.as.integer;
    if (!jp_is_exact_number(a) || !jp_is_exact_number(b)) return jp_number_order_slowly(a, b) == 0;
    return jp_number_to_float(a) == jp_number_to_float(b);
}

JP_INLINE JP_PURE bool jp_number_less(jp_value a, jp_value b) {
    if (jp_are_integers(a, b)) return a.as.integer < b.as.integer;
    if (!jp_is_exact_number(a) || !jp_is_exact_number(b)) return jp_number_order_slowly(a, b) < 0;
    return jp_number_to_float(a) < jp_number_to_float(b);
}

JP_INLINE JP_PURE bool jp_number_less_equal(jp_value a, jp_value b) {
    if (jp_are_integers(a, b)) return a.as.integer <= b.as.integer;
    if (!jp_is_exact_number(a) || !jp_is_exact_number(b)) return jp_number_order_slowly(a, b) <= 0;
    return jp_number_to_float(a) <= jp_number_to_float(b);
}

#endif
