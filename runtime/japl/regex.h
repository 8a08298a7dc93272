/* What the module `re` asks of the matcher. A match is a list of integers: the start and the end
 * of each group in bytes, or -1, and then the number of the group that was closed last. */
#ifndef JP_REGEX_H
#define JP_REGEX_H

#include "japl/primitive.h"

/* `start` and `end` count characters, and are clamped. The match must begin at `start` if
 * `from_start`, and reach `end` if `to_end`. */
JP_PRIMITIVE JP_ALLOCATES JP_NULLABLE jp_integers_ref jp_regex_find(jp_handle_ref regex,
                                                                    jp_data_ref text, int64_t start,
                                                                    int64_t end, bool from_start,
                                                                    bool to_end);
/* A search for all the matches. Each call of `jp_regex_next` passes the same text. */
JP_PRIMITIVE JP_ALLOCATES jp_handle_ref jp_regex_scan(jp_data_ref text, int64_t start, int64_t end);
JP_PRIMITIVE JP_ALLOCATES JP_NULLABLE jp_integers_ref jp_regex_next(jp_handle_ref scan,
                                                                    jp_handle_ref regex,
                                                                    jp_data_ref text);
/* The part of a text between two offsets in bytes. A negative `end` is the end of the text. */
JP_PRIMITIVE JP_ALLOCATES jp_data_ref jp_regex_piece(jp_data_ref text, int64_t start, int64_t end);
/* How many characters come before an offset in bytes. -1 stays. */
JP_PRIMITIVE int64_t jp_regex_index(jp_data_ref text, int64_t offset);

#endif
