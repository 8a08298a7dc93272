#include "japl/builtins.h"

#include "japl/call.h"
#include "japl/compare.h"
#include "japl/dict.h"
#include "japl/print.h"
#include "japl/sequence.h"
#include "japl/show.h"
#include "japl/unicode.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

/* The most digits that a float has before its point, and after it. */
enum { JP_WHOLE_DIGITS = DBL_MAX_10_EXP + 1, JP_FRACTION_DIGITS = DBL_MANT_DIG - DBL_MIN_EXP };

/* So many digits cannot overflow. */
enum { JP_SAFE_DIGITS = 18 };

enum { JP_LARGEST_BASE = 36 };

static jp_value jp_print_with(jp_args args, void (*write_line)(size_t)) {
    size_t start = jp_text_begin();
    for (int i = 0; i < args.count && !jp_failed(); i++) {
        if (i > 0) jp_text_byte(' ');
        jp_text_value(args.at[i]);
    }
    if (jp_failed())
        jp_text_drop(start);
    else
        write_line(start);
    return jp_nil();
}

jp_value jp_print(jp_args args) {
    return jp_print_with(args, jp_text_print);
}

jp_value jp_print_err(jp_args args) {
    return jp_print_with(args, jp_text_print_err);
}

jp_value jp_type(jp_args args) {
    return jp_box_ref(jp_type_name(args.at[0]));
}

jp_value jp_len(jp_args args) {
    jp_value value = args.at[0];
    jp_kind kind = jp_kind_of(value);
    if (kind == JP_DICT || kind == JP_SET) return jp_box_integer(jp_dict_length(value.as.ref));
    if (!jp_is_sequence(value))
        return jp_fail(JP_TYPE_ERROR, "a value of type %t has no length", value);
    if (kind == JP_RANGE) {
        const jp_range *range = jp_as_range(value.as.ref);
        jp_overflow_if(jp_range_count(range->start, range->stop, range->step) > INT64_MAX);
    }
    return jp_box_integer(jp_sequence_length(value.as.ref));
}

jp_value jp_abs(jp_args args) {
    jp_value number = args.at[0];
    if (number.tag == JP_FLOAT) return jp_box_float(fabs(number.as.real));
    if (!jp_is_integer(number))
        return jp_fail(JP_TYPE_ERROR, "abs() needs a number, not %t", number);
    jp_integer_abs(number.as.integer, &number.as.integer);
    return number;
}

/* Rounds by scaling, and gives whether that is safe: the error of scaling is far from mattering.
 * Both sides of the division are exact, so it rounds just as reading the digits would. */
static bool jp_round_quickly(double real, int64_t places, double *rounded) {
    if (places < 0 || places > DBL_DIG) return false;
    double unit = 1;
    while (places-- > 0)
        unit *= 10;
    double scaled = fabs(real) * unit;
    if (scaled >= 1e12) return false;
    double whole = (double)(int64_t)scaled;
    *rounded = copysign((whole + (scaled - whole > 0.5)) / unit, real);
    return fabs(scaled - whole - 0.5) > 1e-3;
}

/* Rounds the exact decimal digits of a number, since scaling it would round once more. */
static double jp_round_to_places(jp_value number, int64_t places) {
    double real = jp_number_to_float(number), rounded;
    if (real != real || fabs(real) > DBL_MAX) return real;
    if (jp_round_quickly(real, places, &rounded)) return rounded;
    char text[JP_WHOLE_DIGITS + JP_FRACTION_DIGITS + 16] = "0";
    int exponent, exact = 0;
    frexp(real, &exponent);
    if (number.tag == JP_FLOAT && exponent < DBL_MANT_DIG) exact = DBL_MANT_DIG - exponent;
    if (exact > JP_FRACTION_DIGITS) exact = JP_FRACTION_DIGITS;
    if (places >= exact) return real;
    if (number.tag == JP_FLOAT)
        snprintf(text + 1, sizeof text - 1, "%.*f", exact, fabs(real));
    else
        snprintf(text + 1, sizeof text - 1, "%llu",
                 real < 0 ? 0 - (unsigned long long)number.as.integer
                          : (unsigned long long)number.as.integer);
    size_t whole = strspn(text, "0123456789");
    if (places <= -(int64_t)whole) return copysign(0, real);
    if (text[whole]) memmove(text + whole, text + whole + 1, strlen(text + whole));
    char *cut = text + whole + places;
    if (*cut >= '5') {
        char *digit = cut - 1;
        for (; *digit == '9'; digit--)
            *digit = '0';
        ++*digit;
    }
    snprintf(cut, 8, "e%d", (int)(-places % 10000));
    return copysign(strtod(text, NULL), real);
}

jp_value jp_round(jp_args args) {
    jp_value number = args.at[0], places = jp_optional(args, 1);
    if (!jp_is_number(number))
        return jp_fail(JP_TYPE_ERROR, "round() needs a number, not %t", number);
    if (!jp_is_nil(places)) {
        if (!jp_need(places, JP_INTEGER, "round()")) return jp_nil();
        return jp_box_float(jp_round_to_places(number, places.as.integer));
    }
    int64_t rounded = number.as.integer;
    if (number.tag == JP_FLOAT) jp_float_round(number.as.real, &rounded);
    return jp_box_integer(rounded);
}

jp_ref jp_character_slowly(int64_t code) {
    char bytes[4];
    if (code >= 0 && code <= 0x10FFFF)
        return jp_string_new(bytes, jp_write_character((uint32_t)code, bytes));
    return jp_fail(JP_VALUE_ERROR, "%v is not a code point", jp_box_integer(code)).as.ref;
}

bool jp_code_slowly(jp_ref string, int64_t *code) {
    const char *at = jp_as_string(string)->bytes;
    if (jp_string_length(string) == 1)
        *code = jp_read_character(&at);
    else
        jp_fail(JP_TYPE_ERROR, "ord() needs one character, not %v",
                jp_box_integer(jp_string_length(string)));
    return jp_failed();
}

jp_value jp_chr(jp_args args) {
    if (!jp_need(args.at[0], JP_INTEGER, "chr()")) return jp_nil();
    return jp_box_ref(jp_character_slowly(args.at[0].as.integer));
}

jp_value jp_ord(jp_args args) {
    int64_t code = 0;
    if (jp_kind_of(args.at[0]) == JP_BYTES || jp_need(args.at[0], JP_STRING, "ord()"))
        jp_code(args.at[0].as.ref, &code);
    return jp_box_integer(code);
}

jp_value jp_to_boolean(jp_args args) {
    return jp_box_boolean(jp_truthy(jp_optional(args, 0)));
}

jp_value jp_to_string(jp_args args) {
    return jp_box_ref(args.count > 0 ? jp_shown(args.at[0]) : jp_empty_string());
}

jp_value jp_to_range(jp_args args) {
    for (int i = 0; i < args.count; i++)
        if (!jp_need(args.at[i], JP_INTEGER, "range()")) return jp_nil();
    int64_t step = args.count > 2 ? args.at[2].as.integer : 1;
    if (step == 0) jp_throw_zero_step();
    int64_t start = args.count > 1 ? args.at[0].as.integer : 0;
    return jp_box_ref(jp_range_new(start, args.at[args.count > 1].as.integer, step));
}

/* Numbers in text. */

static bool jp_is_digit(char character) {
    return character >= '0' && character <= '9';
}

/* The text in lower case, without the space around it or an `_` between two digits. It is valid
 * until more text is built. */
static const char *jp_bare_number(jp_ref string) {
    const char *at = jp_as_string(string)->bytes, *end = at + jp_as_string(string)->size;
    jp_trim(&at, &end);
    size_t start = jp_text_begin();
    for (const char *first = at; at != end; at++) {
        if (*at == '_' && at != first && at + 1 != end && jp_is_digit(at[-1]) && jp_is_digit(at[1]))
            continue;
        jp_text_byte(*at >= 'A' && *at <= 'Z' ? (char)(*at - 'A' + 'a') : *at ? *at : '?');
    }
    jp_text_byte('\0');
    jp_text_drop(start);
    return jp_text.bytes + start;
}

/* Reads text that is a few digits and nothing else, and gives whether it is. */
static bool jp_parse_digits(const jp_string *text, int64_t *integer) {
    if (text->size == 0 || text->size > JP_SAFE_DIGITS) return false;
    *integer = 0;
    for (uint32_t at = 0; at < text->size; at++) {
        if (!jp_is_digit(text->bytes[at])) return false;
        *integer = *integer * 10 + (text->bytes[at] - '0');
    }
    return true;
}

/* What a digit counts in any base, or more than that for another character. */
static int jp_digit_value(char character) {
    int letter = character | 0x20;
    if (jp_is_digit(character)) return character - '0';
    return letter >= 'a' && letter <= 'z' ? letter - 'a' + 10 : JP_LARGEST_BASE;
}

/* The base that a prefix such as `0x` names, or 0. */
static int jp_prefixed_base(const char *at, const char *end) {
    int letter = end - at >= 2 && at[0] == '0' ? at[1] | 0x20 : 0;
    return letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 0;
}

/* Whether the text is digits of this base, with no `_` but between two of them. */
static bool jp_are_digits(const char *at, const char *end, int base) {
    bool is_after_digit = false;
    for (; at != end; is_after_digit = *at++ != '_')
        if (*at == '_' ? !is_after_digit : jp_digit_value(*at) >= base) return false;
    return is_after_digit;
}

/* With a base of 0, the text says which it is in. */
static jp_value jp_parse_integer(jp_value string, int base) {
    const jp_string *text = jp_as_string(string.as.ref);
    int64_t integer = 0;
    if (base == 10 && jp_parse_digits(text, &integer)) return jp_box_integer(integer);
    const char *at = text->bytes, *end = at + text->size;
    jp_trim(&at, &end);
    int sign = at != end && *at == '-' ? -1 : 1;
    if (at != end && (*at == '-' || *at == '+')) at++;
    int radix = jp_prefixed_base(at, end);
    if (radix != 0 && (base == 0 || base == radix))
        at += 2 + (end - at > 2 && at[2] == '_');
    else /* Without a prefix, only zero itself starts with a 0. */
        radix = base != 0 ? base : at != end && *at == '0' ? 1 : 10;
    if (!jp_are_digits(at, end, radix) && base == 10)
        return jp_fail(JP_VALUE_ERROR, "%r is not an integer", string);
    if (!jp_are_digits(at, end, radix))
        return jp_fail(JP_VALUE_ERROR, "%r is not an integer in base %d", string, base);
    for (integer = 0; at != end; at++)
        if (*at != '_' && (jp_integer_multiply(integer, radix, &integer) ||
                           jp_integer_add(integer, sign * jp_digit_value(*at), &integer)))
            break;
    return jp_box_integer(integer);
}

static jp_value jp_parse_in_base(jp_value string, jp_value base) {
    if (!jp_need(base, JP_INTEGER, "the base of toInt()")) return jp_nil();
    if (base.as.integer < 0 || base.as.integer == 1 || base.as.integer > JP_LARGEST_BASE)
        return jp_fail(JP_VALUE_ERROR, "the base must be 0 or from 2 to 36, not %v", base);
    if (!jp_need(string, JP_STRING, "toInt() with a base")) return jp_nil();
    return jp_parse_integer(string, (int)base.as.integer);
}

static jp_value jp_parse_float(jp_value string) {
    const char *text = jp_bare_number(string.as.ref);
    char *end;
    double real = strtod(text, &end);
    /* strtod also reads hexadecimal, and a payload after `nan`. */
    if (end == text || *end || strpbrk(text, "x("))
        return jp_fail(JP_VALUE_ERROR, "%r is not a number", string);
    return jp_box_float(real);
}

jp_value jp_to_integer(jp_args args) {
    jp_value value = args.count > 0 ? args.at[0] : jp_box_integer(0);
    if (args.count > 1) return jp_parse_in_base(value, args.at[1]);
    if (jp_kind_of(value) == JP_STRING) return jp_parse_integer(value, 10);
    if (!jp_is_number(value))
        return jp_fail(JP_TYPE_ERROR, "a value of type %t cannot become an integer", value);
    int64_t integer = value.as.integer;
    if (value.tag == JP_FLOAT) jp_float_truncate(value.as.real, &integer);
    return jp_box_integer(integer);
}

jp_value jp_to_float(jp_args args) {
    jp_value value = args.count > 0 ? args.at[0] : jp_box_integer(0);
    if (jp_kind_of(value) == JP_STRING) return jp_parse_float(value);
    if (!jp_is_number(value))
        return jp_fail(JP_TYPE_ERROR, "a value of type %t cannot become a float", value);
    return jp_box_float(jp_number_to_float(value));
}
