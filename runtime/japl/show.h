/* Any value as text. */
#ifndef JP_SHOW_H
#define JP_SHOW_H

#include "japl/primitive.h"
#include "japl/text.h"

/* Adds a value to the text, as `print` writes it. The caller drops the piece if this fails. */
JP_API JP_REENTERS void jp_text_value(jp_value value);
/* The same for nil, a boolean, a number or a string, which cannot fail. */
JP_API void jp_text_scalar(jp_value value);
/* The same for a message: it calls no method, stops at a small depth and cannot fail. A string is
 * `quoted` as it is inside a collection. */
void jp_text_plainly(jp_value value, bool quoted);

/* `toString(value)` */
JP_API JP_REENTERS jp_ref jp_shown(jp_value value);
/* `type(value)` */
JP_API JP_PURE jp_ref jp_type_name(jp_value value);
jp_ref jp_kind_name(jp_kind kind);

/* The text that a list would show. */
JP_PRIMITIVE JP_REENTERS jp_string_ref jp_repr(JP_SHOWN jp_value value);

#endif
