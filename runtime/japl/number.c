#include "japl/number.h"

#include <float.h>
#include <string.h>

void jp_throw_overflow(void) {
    jp_fail(JP_OVERFLOW_ERROR, "the result does not fit in 64 bits");
}

void jp_throw_zero_division(void) {
    jp_fail(JP_ZERO_DIVISION_ERROR, "division by zero");
}

void jp_throw_shift(int64_t count) {
    jp_fail(JP_VALUE_ERROR, "the shift count %v is outside 0..63", jp_box_integer(count));
}

void jp_throw_not_integer(double real) {
    jp_fail(real != real ? JP_VALUE_ERROR : JP_OVERFLOW_ERROR, "%v does not fit in an integer",
            jp_box_float(real));
}

void jp_throw_domain(void) {
    jp_fail(JP_VALUE_ERROR, "math domain error");
}

bool jp_integer_power(int64_t base, int64_t exponent, int64_t *power) {
    for (*power = 1; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1 && jp_integer_multiply(*power, base, power)) return true;
        if (exponent > 1 && jp_integer_multiply(base, base, &base)) return true;
    }
    return false;
}

static uint64_t jp_magnitude(int64_t integer) {
    return integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
}

/* Long division to more bits than a float has. A last bit stands for whatever remains. */
double jp_long_quotient(int64_t a, int64_t b) {
    if (a == 0 || b == 0) return (double)a / (double)b;
    uint64_t divisor = jp_magnitude(b);
    uint64_t quotient = jp_magnitude(a) / divisor, remainder = jp_magnitude(a) % divisor;
    int exponent = 0;
    for (; quotient < UINT64_C(1) << (DBL_MANT_DIG + 2); exponent--) {
        remainder *= 2;
        quotient = 2 * quotient + (remainder >= divisor);
        if (remainder >= divisor) remainder -= divisor;
    }
    double magnitude = ldexp((double)(quotient | (remainder != 0)), exponent);
    return (a < 0) != (b < 0) ? -magnitude : magnitude;
}

/* C's `fmod`, which is slow. While the quotient is small, its products with the two halves of the
 * divisor are exact, and so is what is left. */
static double jp_truncated_remainder(double a, double b) {
    double dividend = fabs(a), divisor = fabs(b), quotient = dividend / divisor;
    if (dividend < divisor) return a;
    if (quotient < 2) return copysign(dividend - divisor, a);
    if (quotient < 1 << 20) {
        uint64_t bits;
        double high;
        memcpy(&bits, &divisor, sizeof bits);
        bits &= ~UINT64_C(0) << DBL_MANT_DIG / 2;
        memcpy(&high, &bits, sizeof bits);
        quotient = (double)(int32_t)quotient;
        double remainder = dividend - quotient * high - quotient * (divisor - high);
        /* The division may have rounded up to a whole number. */
        if (remainder >= 0) return copysign(remainder, a);
    }
    return fmod(a, b);
}

bool jp_float_modulo(double a, double b, double *remainder) {
    *remainder = 0;
    if (jp_zero_division_if(b == 0)) return true;
    *remainder = jp_truncated_remainder(a, b);
    if (*remainder == 0)
        *remainder = copysign(0, b);
    else if ((*remainder < 0) != (b < 0))
        *remainder += b;
    return false;
}

/* Agrees with the remainder above, which `floor(a / b)` would not where the division rounds up. */
bool jp_float_floor_divide(double a, double b, double *quotient) {
    *quotient = 0;
    if (jp_zero_division_if(b == 0)) return true;
    double truncated = jp_truncated_remainder(a, b);
    double nearly = (a - truncated) / b - (truncated != 0 && (truncated < 0) != (b < 0));
    *quotient = nearly == 0 ? copysign(0, a / b) : floor(nearly);
    if (nearly - *quotient > 0.5) *quotient += 1;
    return false;
}

bool jp_float_power_slowly(double base, double exponent, double *power) {
    *power = NIFC_POW(base, exponent);
    if (fabs(*power) != HUGE_VAL || fabs(base) == HUGE_VAL || fabs(exponent) == HUGE_VAL)
        return false;
    if (base == 0)
        jp_throw_zero_division();
    else
        jp_fail(JP_OVERFLOW_ERROR, "the result is too large for a float");
    return true;
}

typedef bool (*jp_on_integers)(int64_t, int64_t, int64_t *);
typedef bool (*jp_on_floats)(double, double, double *);

/* Uses `on_integers` if there is one and both are integers. */
NIFC_FORCE_INLINE bool jp_number_operate(jp_on_integers on_integers, jp_on_floats on_floats,
                                         jp_value a, jp_value b, jp_number *result) {
    bool are_integers = on_integers && jp_are_integers(a, b);
    jp_value value = are_integers ? jp_box_integer(0) : jp_box_float(0);
    bool failed = are_integers
                      ? on_integers(a.as.integer, b.as.integer, &value.as.integer)
                      : on_floats(jp_number_to_float(a), jp_number_to_float(b), &value.as.real);
    *result = jp_unbox_number(value);
    return failed;
}

bool jp_number_floor_divide(jp_value a, jp_value b, jp_number *quotient) {
    return jp_number_operate(jp_integer_floor_divide, jp_float_floor_divide, a, b, quotient);
}

bool jp_number_modulo(jp_value a, jp_value b, jp_number *remainder) {
    return jp_number_operate(jp_integer_modulo, jp_float_modulo, a, b, remainder);
}

bool jp_number_power_slowly(jp_value base, jp_value exponent, jp_number *power) {
    bool whole = exponent.tag == JP_INTEGER && exponent.as.integer >= 0;
    return jp_number_operate(whole ? jp_integer_power : NULL, jp_float_power, base, exponent,
                             power);
}

/* One is an integer and the other a float. */
int jp_number_order_slowly(jp_value a, jp_value b) {
    int sign = a.tag == JP_INTEGER ? 1 : -1;
    int64_t integer = (sign > 0 ? a : b).as.integer;
    double real = (sign > 0 ? b : a).as.real;
    if (real != real) return JP_UNORDERED;
    if (real >= JP_TWO_TO_THE_63) return -sign;
    if (real < -JP_TWO_TO_THE_63) return sign;
    int64_t whole = (int64_t)real;
    if (integer != whole) return integer < whole ? -sign : sign;
    return sign * (((double)whole > real) - ((double)whole < real));
}
