/* How to declare a primitive: a function that the library's JAPL code calls by its name in C.
 *
 * The marks of japl/value.h say what a call can do, but for JP_CHECKS. The types below say what it
 * takes and gives. A call raises TypeError before it is made if an argument is of another type, in
 * words that have the name of the parameter. A primitive leaves the value stack as it found it. */
#ifndef JP_PRIMITIVE_H
#define JP_PRIMITIVE_H

#include "japl/error.h"

#define JP_PRIMITIVE extern
#define JP_INLINE_PRIMITIVE NIFC_INLINE

/* Before a reference that may be NULL, for nil. */
#define JP_NULLABLE
/* A jp_value parameter is only read, to any depth, unless one of these stands before it. The first
 * is turned to text. The second is kept, changed, called, walked or given back, and so inference
 * loses track of it. */
#define JP_SHOWN
#define JP_STORED

/* Besides: `void` is nil, a `double` parameter takes an integer too, a `bool` one the truth of any
 * value, and a jp_value result is anything that is new or was JP_STORED. */

/* A result that is never negative. */
typedef int64_t jp_natural;
typedef jp_ref jp_string_ref, jp_byte_array_ref, jp_handle_ref;
/* As a parameter, it takes a ByteArray too. */
typedef jp_ref jp_bytes_ref;
/* A string, bytes or a ByteArray. As a result, it is of the kind of the first argument. */
typedef jp_ref jp_data_ref;
/* Parameters that are only read, and whose items may be anything. */
typedef jp_ref jp_list_ref, jp_tuple_ref;
/* Results that are new: lists of any storage, and a dict from strings to strings. */
typedef jp_ref jp_strings_ref, jp_integers_ref, jp_floats_ref, jp_data_list_ref, jp_string_dict_ref;

/* `kinds` has a bit for each kind that the value may be of. */
JP_INLINE JP_CHECKS bool jp_check_argument(const char *rule, jp_value value, uint32_t kinds) {
    if (NIFC_LIKELY(kinds >> jp_kind_of(value) & 1)) return false;
    jp_fail(JP_TYPE_ERROR, "%s, not %t", rule, value);
    return true;
}

/* Raises an IOError whose `kind` is "notFound", "exists", "denied" or "other". The rest is as for
 * `jp_fail`. */
#define jp_fail_io(kind, ...) (jp_fail(JP_IO_ERROR, __VA_ARGS__), jp_give_kind(kind))
NIFC_COLD jp_value jp_give_kind(const char *kind);

#endif
