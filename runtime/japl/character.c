#include "japl/character.h"

#include "japl/character_table.h"
#include "japl/span.h"
#include "japl/unicode.h"

bool jp_is_letter(uint32_t code) {
    return code < JP_ASCII_COUNT ? (code | 0x20) - 'a' < 26 : JP_IS_IN(code, jp_letter_edges);
}

bool jp_is_decimal(uint32_t code) {
    return code < JP_ASCII_COUNT ? code - '0' < 10 : JP_IS_IN(code, jp_decimal_edges);
}

static bool jp_is_any_digit(uint32_t code) {
    return jp_is_decimal(code) || (code >= JP_ASCII_COUNT && JP_IS_IN(code, jp_other_digit_edges));
}

bool jp_is_alnum(uint32_t code) {
    if (jp_is_letter(code)) return true;
    return code < JP_ASCII_COUNT ? jp_is_decimal(code) : JP_IS_IN(code, jp_numeric_edges);
}

NIFC_INLINE bool jp_is_all(jp_ref string, bool (*is_of_class)(uint32_t)) {
    for (jp_span text = jp_span_of(string); text.at != text.end;)
        if (!is_of_class(jp_next_code(string, &text.at))) return false;
    return jp_string_length(string) > 0;
}

bool jp_is_all_digits(jp_ref string) {
    return jp_is_all(string, jp_is_any_digit);
}

bool jp_is_all_letters(jp_ref string) {
    return jp_is_all(string, jp_is_letter);
}

bool jp_is_all_alnum(jp_ref string) {
    return jp_is_all(string, jp_is_alnum);
}

bool jp_is_all_spaces(jp_ref string) {
    return jp_is_all(string, jp_is_space);
}
