/* Takes a string, bytes or a ByteArray apart, pads one, and joins several. */
#ifndef JP_SPLIT_H
#define JP_SPLIT_H

#include "japl/primitive.h"

/* A `separator` of nil stands for any run of spaces, and a negative `limit` for none. */
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_data_list_ref jp_split(jp_data_ref data, jp_value separator,
                                                              int64_t limit);
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_data_list_ref jp_split_from_end(jp_data_ref data,
                                                                       jp_value separator,
                                                                       int64_t limit);
JP_PRIMITIVE JP_ALLOCATES jp_data_list_ref jp_split_lines(jp_data_ref data, bool keep_ends);
/* The index of the first or the last `separator`, or -1. */
JP_PRIMITIVE JP_RAISES int64_t jp_find_separator(jp_data_ref data, jp_value separator, bool last);
/* `characters` of nil stands for spaces. */
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_data_ref jp_strip(jp_data_ref data, jp_value characters,
                                                         bool at_start, bool at_end);
/* `side` is negative, 0 or positive to put the text at the left, in the middle or at the right. */
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_string_ref jp_justify(jp_string_ref string, int64_t width,
                                                             jp_string_ref fill, int64_t side);
JP_API JP_WALKS jp_value jp_join(jp_args args);

#endif
