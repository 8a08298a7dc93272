/* The operators on values of any type. */
#ifndef JP_OPERATORS_H
#define JP_OPERATORS_H

#include "japl/number.h"

JP_API JP_RAISES JP_ALLOCATES JP_DYNAMIC jp_value jp_add(jp_value a, jp_value b);
JP_API JP_RAISES JP_ALLOCATES JP_DYNAMIC jp_value jp_subtract(jp_value a, jp_value b);
JP_API JP_RAISES JP_ALLOCATES JP_DYNAMIC jp_value jp_multiply(jp_value a, jp_value b);
JP_API JP_RAISES JP_DYNAMIC jp_value jp_divide(jp_value a, jp_value b);
JP_API JP_RAISES JP_DYNAMIC jp_value jp_floor_divide(jp_value a, jp_value b);
JP_API JP_RAISES JP_DYNAMIC jp_value jp_modulo(jp_value a, jp_value b);
JP_API JP_RAISES JP_DYNAMIC jp_value jp_power(jp_value a, jp_value b);
JP_API JP_RAISES JP_ALLOCATES JP_DYNAMIC jp_value jp_bit_and(jp_value a, jp_value b);
JP_API JP_RAISES JP_ALLOCATES JP_DYNAMIC jp_value jp_bit_or(jp_value a, jp_value b);
JP_API JP_RAISES JP_ALLOCATES JP_DYNAMIC jp_value jp_bit_xor(jp_value a, jp_value b);
JP_API JP_RAISES JP_DYNAMIC jp_value jp_shift_left(jp_value a, jp_value b);
JP_API JP_RAISES JP_DYNAMIC jp_value jp_shift_right(jp_value a, jp_value b);
JP_API JP_RAISES JP_DYNAMIC jp_value jp_negate(jp_value a);
JP_API JP_RAISES JP_DYNAMIC jp_value jp_invert(jp_value a);

JP_API JP_RAISES JP_ALLOCATES_LITTLE JP_DYNAMIC jp_value jp_get_index(jp_value owner,
                                                                      jp_value index);
JP_API JP_RAISES JP_ALLOCATES_LITTLE JP_DYNAMIC void jp_set_index(jp_value owner, jp_value index,
                                                                  jp_value value);
JP_API JP_RAISES JP_ALLOCATES_LITTLE void jp_delete_index(jp_value owner, jp_value index);

#endif
