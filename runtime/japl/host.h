/* Small questions to the system: its kind, the time, chance and the environment. */
#ifndef JP_HOST_H
#define JP_HOST_H

#include "japl/primitive.h"
#include "platform.h"

JP_INLINE_PRIMITIVE JP_PURE bool jp_is_windows(void) {
#if defined(NIFC_WINDOWS)
    return true;
#else
    return false;
#endif
}

JP_PRIMITIVE double jp_time_now(void);
JP_PRIMITIVE void jp_time_sleep(double seconds);

/* 64 bits from the system's generator, or from the clocks if it has none. */
JP_PRIMITIVE int64_t jp_entropy(void);

JP_PRIMITIVE JP_RAISES JP_ALLOCATES JP_NULLABLE jp_string_ref
jp_environment_get(jp_string_ref name);
/* Nil removes the variable. */
JP_PRIMITIVE JP_RAISES void jp_environment_set(jp_string_ref name, JP_NULLABLE jp_string_ref value);

#endif
