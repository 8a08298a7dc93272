/* Splits lines of CSV into fields, as Python's `excel` dialect does. */
#ifndef JP_CSV_H
#define JP_CSV_H

#include "japl/primitive.h"

/* The delimiter is one character. */
JP_PRIMITIVE JP_ALLOCATES jp_handle_ref jp_csv_splitter(jp_string_ref delimiter);
/* The fields of the next line. If the line before it left a quote open, the first is the rest of
 * that field. */
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_strings_ref jp_csv_split(jp_handle_ref splitter,
                                                                jp_string_ref line);
JP_PRIMITIVE bool jp_csv_is_in_quotes(jp_handle_ref splitter);
/* Raises if the last line left a quote open. */
JP_PRIMITIVE JP_RAISES void jp_csv_finish(jp_handle_ref splitter);

#endif
