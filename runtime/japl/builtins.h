/* The built-in functions that convert, measure and print. Their number of arguments is checked. */
#ifndef JP_BUILTINS_H
#define JP_BUILTINS_H

#include "japl/error.h"
#include "japl/string.h"

JP_API JP_REENTERS jp_value jp_print(jp_args args);
JP_API JP_REENTERS jp_value jp_print_err(jp_args args);
JP_API jp_value jp_type(jp_args args);
JP_API jp_value jp_len(jp_args args);
JP_API jp_value jp_abs(jp_args args);
JP_API jp_value jp_round(jp_args args);
JP_API jp_value jp_chr(jp_args args);
JP_API jp_value jp_ord(jp_args args);
JP_API jp_value jp_to_boolean(jp_args args);
JP_API jp_value jp_to_integer(jp_args args);
JP_API jp_value jp_to_float(jp_args args);
JP_API JP_REENTERS jp_value jp_to_string(jp_args args);
JP_API jp_value jp_to_range(jp_args args);

jp_ref jp_character_slowly(int64_t code);
bool jp_code_slowly(jp_ref string, int64_t *code);

/* `chr(code)` */
JP_INLINE JP_CHECKS JP_ALLOCATES_LITTLE bool jp_character(int64_t code, jp_ref *string) {
    bool ascii = (uint64_t)code < JP_ASCII_COUNT;
    *string = ascii ? &jp_short_strings[code].header : jp_character_slowly(code);
    return !ascii && !*string;
}

/* `ord(string)` */
JP_INLINE JP_CHECKS bool jp_code(jp_ref string, int64_t *code) {
    if (NIFC_UNLIKELY(jp_as_string(string)->size != 1)) {
        int64_t slowly = 0;
        bool failed = jp_code_slowly(string, &slowly);
        *code = slowly;
        return failed;
    }
    *code = jp_bytes_at(string, 0);
    return false;
}

#endif
