/* Makes a long literal from a table, which costs a C compiler far less than code would. */
#ifndef JP_LITERAL_H
#define JP_LITERAL_H

#include "japl/value.h"

/* A row of the table is a value, or starts a collection. Its tag is then the kind, or for a list
 * JP_FIRST_SHAPE plus the storage, and its integer says how many items, or keys and values, follow.
 */
JP_API JP_RAISES JP_ALLOCATES jp_value jp_literal(const jp_value *rows);

#endif
