/* `hasAttr`, `getAttr` and `setAttr`. `module` is the one whose code asks. */
#ifndef JP_REFLECT_H
#define JP_REFLECT_H

#include "japl/primitive.h"

JP_PRIMITIVE JP_RAISES JP_ALLOCATES bool jp_has_named(JP_STORED jp_value owner, jp_string_ref name,
                                                      int64_t module);
JP_PRIMITIVE JP_RAISES JP_ALLOCATES JP_DYNAMIC jp_value jp_get_named(JP_STORED jp_value owner,
                                                                     jp_string_ref name,
                                                                     int64_t module);
JP_PRIMITIVE JP_RAISES JP_ALLOCATES JP_DYNAMIC jp_value jp_get_named_or(
    JP_STORED jp_value owner, jp_string_ref name, JP_STORED jp_value otherwise, int64_t module);
JP_PRIMITIVE JP_RAISES JP_ALLOCATES JP_DYNAMIC void jp_set_named(JP_STORED jp_value owner,
                                                                 jp_string_ref name,
                                                                 JP_STORED jp_value value,
                                                                 int64_t module);

#endif
