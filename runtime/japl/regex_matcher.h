/* Runs a regular expression: a backtracking search, in time linear in the text.
 *
 * A search earns steps by getting further into the text. If it runs out of them, it starts a memo
 * of the choices that it has tried at each position, and tries none twice. */
#ifndef JP_REGEX_MATCHER_H
#define JP_REGEX_MATCHER_H

#include "japl/regex_program.h"

#define JP_REGEX_UNSET UINT32_MAX

/* One search, or several that go on from each other and so share their steps and their memo.
 * Positions are offsets in bytes. */
typedef struct jp_regex_search {
    const jp_regex *regex;
    const unsigned char *text;
    /* Where the present attempt began, and where the text is taken to end. */
    uint32_t start, end;
    /* A match that ends before this does not count. */
    uint32_t least_end;
    uint32_t furthest;
    int64_t steps_left;
    /* NULL, or a row for each position from `memo_start` to `memo_end`. */
    unsigned char *memo;
    uint32_t memo_start, memo_end;
    /* After a match: the group that was closed last, or 0. */
    uint32_t last_group;
} jp_regex_search;

void jp_regex_begin(jp_regex_search *search, uint32_t start, uint32_t end);
/* Looks for a match at `start` or, unless `is_anchored`, after it. If there is one, the slots of
 * the regex hold its groups. */
bool jp_regex_run(jp_regex_search *search, bool is_anchored);
/* Prepares for the match that follows the one just found. */
void jp_regex_advance(jp_regex_search *search);
void jp_regex_finish(jp_regex_search *search);

#endif
