/* Writes the text that has been built since `start` as a line, and drops it. */
#ifndef JP_PRINT_H
#define JP_PRINT_H

#include "japl/value.h"

/* These two raise for half a surrogate pair, and write nothing then. */
JP_API JP_RAISES void jp_text_print(size_t start);
void jp_text_print_err(size_t start);
/* For text that is known to hold none. */
JP_API void jp_text_print_valid(size_t start);
/* To standard error, for saying why the program ends. Half a pair is written as its escape. */
void jp_text_report(size_t start);

#endif
