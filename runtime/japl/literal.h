/* Makes a long literal from a table, which costs a C compiler far less than code would. */
#ifndef JP_LITERAL_H
#define JP_LITERAL_H

#include "japl/value.h"

/* A row of the table is a value, or starts a collection. Its tag is then the kind, or for a list
 * one of these, and its integer says how many items, or keys and values, follow. */
enum {
    JP_LIST_OF_VALUE = JP_FIRST_SHAPE + JP_AS_VALUE,
    JP_LIST_OF_REF = JP_FIRST_SHAPE + JP_AS_REF,
    JP_LIST_OF_BOOLEAN = JP_FIRST_SHAPE + JP_AS_BOOLEAN,
    JP_LIST_OF_INTEGER = JP_FIRST_SHAPE + JP_AS_INTEGER,
    JP_LIST_OF_FLOAT = JP_FIRST_SHAPE + JP_AS_FLOAT
};

JP_API JP_RAISES JP_ALLOCATES jp_value jp_literal(const jp_value *rows);

#endif
