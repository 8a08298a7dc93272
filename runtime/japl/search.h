/* Searches in a string, in bytes or in a ByteArray. `start` and `end` are as in a slice, and in
 * bytes a `part` may be one byte as an integer. */
#ifndef JP_SEARCH_H
#define JP_SEARCH_H

#include "japl/primitive.h"

/* The index of the first or the last match, or -1. */
JP_PRIMITIVE JP_RAISES int64_t jp_find_part(jp_data_ref data, jp_value part, jp_value start,
                                            jp_value end, bool last);
/* The same, but a ValueError if there is none. */
JP_PRIMITIVE JP_RAISES jp_natural jp_index_of_part(jp_data_ref data, jp_value part, jp_value start,
                                                   jp_value end, bool last);
JP_PRIMITIVE JP_RAISES jp_natural jp_count_parts(jp_data_ref data, jp_value part, jp_value start,
                                                 jp_value end);
/* `part` may be a tuple of choices. */
JP_PRIMITIVE JP_RAISES bool jp_has_affix(jp_data_ref data, jp_value part, jp_value start,
                                         jp_value end, bool at_end);
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_data_ref jp_remove_affix(jp_data_ref data, jp_value part,
                                                                bool at_end);
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_data_ref jp_replace(jp_data_ref data, jp_value old,
                                                           jp_value replacement, int64_t limit);

/* `string.contains(part)` */
JP_API jp_value jp_string_contains(jp_args args);
JP_API JP_PURE bool jp_string_has(jp_ref string, jp_ref part);

#endif
