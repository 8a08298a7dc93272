/* Writes JSON, laid out as Python does. */
#ifndef JP_JSON_WRITER_H
#define JP_JSON_WRITER_H

#include "japl/primitive.h"

/* With an indent, each item has a line of its own. */
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_string_ref jp_json_write(jp_value value,
                                                                JP_NULLABLE jp_string_ref indent,
                                                                bool sorts_keys,
                                                                int64_t most_depth);

#endif
