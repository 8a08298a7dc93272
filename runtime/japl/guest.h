/* JAPL's side of a call of another language. Numbers and booleans are arguments and results of the
 * C function, and all other values are on the value stack. `what` names an argument in an error. */
#ifndef JP_GUEST_H
#define JP_GUEST_H

#include "japl/call.h"

NIFC_INLINE void jp_guest_refuse(jp_value value, const char *wanted, const char *what) {
    jp_fail(JP_TYPE_ERROR, "%s needs %s, not %t", what, wanted, value);
}

JP_INLINE JP_RAISES int64_t jp_guest_integer(jp_value value, const char *what) {
    if (NIFC_LIKELY(value.tag == JP_INTEGER)) return value.as.integer;
    jp_guest_refuse(value, "an integer", what);
    return 0;
}

JP_INLINE JP_RAISES double jp_guest_float(jp_value value, const char *what) {
    if (NIFC_LIKELY(value.tag == JP_FLOAT)) return value.as.real;
    if (value.tag == JP_INTEGER) return (double)value.as.integer;
    jp_guest_refuse(value, "a number", what);
    return 0;
}

JP_INLINE JP_RAISES bool jp_guest_boolean(jp_value value, const char *what) {
    if (NIFC_LIKELY(value.tag == JP_BOOLEAN)) return jp_unbox_boolean(value);
    jp_guest_refuse(value, "a boolean", what);
    return false;
}

/* Takes the top value off the value stack. */
JP_INLINE jp_value jp_guest_pop(void) {
    return *--jp_stack_top;
}

#endif
