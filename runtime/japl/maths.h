/* The module `math`. As in Python, an argument outside a function's domain is a ValueError. */
#ifndef JP_MATHS_H
#define JP_MATHS_H

#include "japl/number.h"

NIFC_INLINE bool jp_outside_domain_if(bool outside) {
    if (NIFC_LIKELY(!outside)) return false;
    jp_throw_domain();
    return true;
}

JP_INLINE JP_CHECKS bool jp_float_sqrt(double x, double *result) {
    *result = 0;
    if (jp_outside_domain_if(x < 0)) return true;
    *result = sqrt(x);
    return false;
}

JP_INLINE JP_CHECKS bool jp_float_sin(double x, double *result) {
    *result = sin(x);
    return jp_outside_domain_if(fabs(x) == HUGE_VAL);
}

JP_INLINE JP_CHECKS bool jp_float_cos(double x, double *result) {
    *result = cos(x);
    return jp_outside_domain_if(fabs(x) == HUGE_VAL);
}

JP_INLINE JP_CHECKS bool jp_float_tan(double x, double *result) {
    *result = tan(x);
    return jp_outside_domain_if(fabs(x) == HUGE_VAL);
}

JP_INLINE JP_CHECKS bool jp_float_log(double x, double *result) {
    *result = log(x);
    return jp_outside_domain_if(x <= 0);
}

JP_API JP_CHECKS bool jp_float_exp(double x, double *result);
JP_API JP_CHECKS bool jp_float_atan2(double y, double x, double *result);
JP_API JP_CHECKS bool jp_float_pow(double base, double exponent, double *result);

JP_API jp_value jp_math_sqrt(jp_args args);
JP_API jp_value jp_math_floor(jp_args args);
JP_API jp_value jp_math_ceil(jp_args args);
JP_API jp_value jp_math_sin(jp_args args);
JP_API jp_value jp_math_cos(jp_args args);
JP_API jp_value jp_math_tan(jp_args args);
JP_API jp_value jp_math_atan2(jp_args args);
JP_API jp_value jp_math_exp(jp_args args);
JP_API jp_value jp_math_log(jp_args args);
JP_API jp_value jp_math_pow(jp_args args);

#endif
