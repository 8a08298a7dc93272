#include "japl/maths.h"

bool jp_float_exp(double x, double *result) {
    *result = exp(x);
    if (*result == HUGE_VAL && x != HUGE_VAL) jp_fail(JP_OVERFLOW_ERROR, "math range error");
    return jp_failed();
}

bool jp_float_atan2(double y, double x, double *result) {
    *result = atan2(y, x);
    return false;
}

bool jp_float_pow(double base, double exponent, double *result) {
    bool finite = fabs(base) < HUGE_VAL && fabs(exponent) < HUGE_VAL;
    *result = 0;
    if (jp_outside_domain_if(
            finite && ((base == 0 && exponent < 0) || (base < 0 && exponent != floor(exponent)))))
        return true;
    return jp_float_power(base, exponent, result);
}

static bool jp_need_numbers(jp_args args) {
    for (int i = 0; i < args.count && !jp_failed(); i++)
        if (!jp_is_number(args.at[i]))
            jp_fail(JP_TYPE_ERROR, "math needs a number, not %t", args.at[i]);
    return !jp_failed();
}

static jp_value jp_math_of_one(bool (*function)(double, double *), jp_args args) {
    double result = 0;
    if (jp_need_numbers(args)) function(jp_number_to_float(args.at[0]), &result);
    return jp_box_float(result);
}

static jp_value jp_math_of_two(bool (*function)(double, double, double *), jp_args args) {
    double result = 0;
    if (jp_need_numbers(args))
        function(jp_number_to_float(args.at[0]), jp_number_to_float(args.at[1]), &result);
    return jp_box_float(result);
}

static jp_value jp_math_to_integer(bool (*function)(double, int64_t *), jp_args args) {
    int64_t result = 0;
    if (jp_is_integer(args.at[0])) return args.at[0];
    if (jp_need_numbers(args)) function(args.at[0].as.real, &result);
    return jp_box_integer(result);
}

static bool jp_log_to_base(double x, double base, double *result) {
    if (jp_float_log(x, &x) || jp_float_log(base, &base) || jp_zero_division_if(base == 0))
        return true;
    *result = x / base;
    return false;
}

jp_value jp_math_sqrt(jp_args args) {
    return jp_math_of_one(jp_float_sqrt, args);
}

jp_value jp_math_floor(jp_args args) {
    return jp_math_to_integer(jp_float_floor, args);
}

jp_value jp_math_ceil(jp_args args) {
    return jp_math_to_integer(jp_float_ceil, args);
}

jp_value jp_math_sin(jp_args args) {
    return jp_math_of_one(jp_float_sin, args);
}

jp_value jp_math_cos(jp_args args) {
    return jp_math_of_one(jp_float_cos, args);
}

jp_value jp_math_tan(jp_args args) {
    return jp_math_of_one(jp_float_tan, args);
}

jp_value jp_math_atan2(jp_args args) {
    return jp_math_of_two(jp_float_atan2, args);
}

jp_value jp_math_exp(jp_args args) {
    return jp_math_of_one(jp_float_exp, args);
}

jp_value jp_math_log(jp_args args) {
    return args.count == 1 ? jp_math_of_one(jp_float_log, args)
                           : jp_math_of_two(jp_log_to_base, args);
}

jp_value jp_math_pow(jp_args args) {
    return jp_math_of_two(jp_float_pow, args);
}
