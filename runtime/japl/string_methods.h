/* The methods of strings and bytes, but for `upper` and `lower`, which need large tables. */
#ifndef JP_STRING_METHODS_H
#define JP_STRING_METHODS_H

#include "japl/value.h"

JP_API jp_value jp_string_split(jp_args args);
JP_API jp_value jp_string_join(jp_args args);
JP_API jp_value jp_string_strip(jp_args args);
JP_API jp_value jp_string_replace(jp_args args);
JP_API jp_value jp_string_find(jp_args args);
JP_API jp_value jp_string_contains(jp_args args);
JP_API jp_value jp_string_starts_with(jp_args args);
JP_API jp_value jp_string_ends_with(jp_args args);
JP_API jp_value jp_string_encode(jp_args args);
JP_API jp_value jp_bytes_decode(jp_args args);

/* `string.contains(part)` */
JP_API JP_PURE bool jp_string_has(jp_ref string, jp_ref part);
/* A string, or a ValueError if the bytes are not UTF-8. */
jp_value jp_decode(const char *bytes, size_t size);
/* Whether a string has no lone surrogate. If it has, raises a ValueError. */
bool jp_need_encodable(jp_ref string);

#endif
