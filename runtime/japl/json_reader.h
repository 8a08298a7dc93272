/* Reads JSON as RFC 8259 defines it. */
#ifndef JP_JSON_READER_H
#define JP_JSON_READER_H

#include "japl/primitive.h"

/* Refuses arrays and objects that nest deeper than `most_depth`. */
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_value jp_json_read(jp_string_ref text, int64_t most_depth);

#endif
