#include "japl/format.h"

#include "japl/format_float.h"
#include "japl/show.h"
#include "japl/span.h"
#include "japl/text.h"

#include <math.h>

static bool jp_is_one_of(char character, const char *choices) {
    for (; *choices; choices++)
        if (*choices == character) return true;
    return false;
}

/* Steps over the next character and gives it if it is one of the choices, and else gives 0. */
NIFC_INLINE char jp_accept(jp_span *text, const char *choices) {
    return text->at != text->end && jp_is_one_of(*text->at, choices) ? *text->at++ : '\0';
}

/* Gives -1 if there are no digits. A number that is too large stays above INT32_MAX. */
NIFC_INLINE int64_t jp_accept_number(jp_span *text) {
    int64_t number = -1;
    for (; text->at != text->end && *text->at >= '0' && *text->at <= '9'; text->at++)
        if (number <= INT32_MAX) number = (number < 0 ? 0 : number * 10) + (*text->at - '0');
    return number;
}

/* Gives what is wrong with it, or NULL. It is not empty. */
static const char *jp_read_specifier(jp_ref spec, jp_specifier *read) {
    jp_span text = jp_span_of(spec), after_fill = text;
    jp_next_code(spec, &after_fill.at);
    read->fill = text.at;
    read->fill_size = (size_t)(after_fill.at - text.at);
    bool has_fill = (read->align = jp_accept(&after_fill, "<>^=")) != 0;
    if (has_fill)
        text = after_fill;
    else
        read->align = jp_accept(&text, "<>^=");
    read->sign = jp_accept(&text, "+- ");
    read->drops_negative_zero = jp_accept(&text, "z");
    read->is_alternate = jp_accept(&text, "#");
    read->pads_with_zeros = !has_fill && jp_accept(&text, "0");
    if (!has_fill) {
        read->fill = read->pads_with_zeros ? "0" : " ";
        read->fill_size = 1;
    }
    read->width = jp_accept_number(&text);
    read->grouping = jp_accept(&text, ",_");
    bool has_point = jp_accept(&text, ".");
    read->precision = has_point ? jp_accept_number(&text) : -1;
    read->type = jp_accept(&text, "fdsxXbocegEFG%");
    if (has_point && read->precision < 0) return "a precision must follow the '.'";
    if (read->width > INT32_MAX || read->precision > INT32_MAX)
        return "a number in it is too large";
    if (text.at == text.end) return NULL;
    return "it must be [[fill]align][sign][z][#][0][width][,][.precision][type]";
}

/* Fills the text from `start` on, which has `length` characters, up to the width. `=` puts the fill
 * at `digits`. */
static void jp_pad(const jp_specifier *spec, char align, size_t start, size_t digits,
                   size_t length) {
    if (spec->width <= (int64_t)length) return;
    uint64_t margin = (uint64_t)spec->width - length;
    uint64_t before = align == '<' ? 0 : align == '^' ? margin / 2 : margin;
    if (before > 0)
        jp_text_insert(align == '=' ? digits : start, spec->fill, spec->fill_size, before);
    if (before < margin) jp_text_insert(jp_text.size, spec->fill, spec->fill_size, margin - before);
}

/* Separates each `group` of the `count` digits at `digits`, counting from the last. */
static void jp_group_digits(size_t digits, size_t count, size_t group, char separator) {
    size_t separators = (count - 1) / group;
    jp_text_insert(digits + count, &separator, 1, separators);
    char *from = jp_text.bytes + digits + count, *to = from + separators;
    for (size_t moved = 1; to != from; moved++) {
        *--to = *--from;
        if (moved % group == 0) *--to = separator;
    }
}

/* Lays out the number from `start` on. Its whole part is the `count` digits at `digits`. */
static void jp_lay_out_number(const jp_specifier *spec, size_t start, size_t digits, size_t count) {
    char align = spec->align ? spec->align : spec->pads_with_zeros ? '=' : '>';
    if (spec->grouping && count > 0) {
        size_t group = jp_is_one_of(spec->type, "boxX") ? 4 : 3;
        int64_t room = spec->width - (int64_t)(jp_text.size - start - count);
        /* Zeros that fill are grouped too. */
        if (align == '=' && *spec->fill == '0' && room > 0) {
            size_t wanted = (size_t)room - ((size_t)room - 1) / (group + 1);
            if (wanted > count) jp_text_insert(digits, "0", 1, wanted - count);
            if (wanted > count) count = wanted;
        }
        jp_group_digits(digits, count, group, spec->grouping);
    }
    jp_pad(spec, align, start, digits, spec->type == 'c' ? 1 : jp_text.size - start);
}

static void jp_text_sign(const jp_specifier *spec, bool is_negative) {
    if (is_negative || (spec->sign && spec->sign != '-'))
        jp_text_byte(is_negative ? '-' : spec->sign);
}

static const char *jp_text_formatted_float(double real, const jp_specifier *spec) {
    if (spec->type && !jp_is_one_of(spec->type, "feEFgG%")) return "its type is not for floats";
    size_t start = jp_text_begin();
    bool is_negative = real == real && copysign(1, real) < 0;
    jp_text_sign(spec, is_negative);
    size_t digits = jp_text.size, count = 0;
    jp_text_magnitude(fabs(real), spec);
    if (is_negative && spec->drops_negative_zero && jp_text_is_zero(digits)) {
        jp_text_drop(start);
        return jp_text_formatted_float(0, spec);
    }
    while (spec->grouping && digits + count < jp_text.size &&
           (unsigned)(jp_text.bytes[digits + count] - '0') < 10)
        count++;
    jp_lay_out_number(spec, start, digits, count);
    return NULL;
}

static const char *jp_text_formatted_character(int64_t code, const jp_specifier *spec) {
    if (spec->sign || spec->is_alternate || spec->grouping)
        return "'c' takes only a fill and a width";
    if (code < 0 || code > 0x10FFFF) {
        jp_fail(JP_OVERFLOW_ERROR, "%v is not a code point", jp_box_integer(code));
        return NULL;
    }
    size_t start = jp_text_begin();
    jp_text_character((uint32_t)code);
    jp_lay_out_number(spec, start, start, 0);
    return NULL;
}

static const char *jp_text_formatted_integer(int64_t integer, const jp_specifier *spec) {
    char type = spec->type ? spec->type : 'd';
    if (type == 's') return "its type is not for integers";
    if (!jp_is_one_of(type, "dxXboc")) return jp_text_formatted_float((double)integer, spec);
    if (spec->precision >= 0) return "an integer takes no precision";
    if (spec->drops_negative_zero) return "an integer takes no 'z'";
    if (type == 'c') return jp_text_formatted_character(integer, spec);
    if (type != 'd' && spec->grouping == ',') return "only decimal digits are grouped with ','";

    char written[64], *first = written + sizeof written;
    const char *symbols = type == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
    unsigned bits = type == 'b' ? 1 : type == 'o' ? 3 : 4;
    uint64_t rest = integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
    do {
        *--first = symbols[type == 'd' ? rest % 10 : rest & ((1u << bits) - 1)];
        rest = type == 'd' ? rest / 10 : rest >> bits;
    } while (rest != 0);

    size_t start = jp_text_begin(), count = (size_t)(written + sizeof written - first);
    jp_text_sign(spec, integer < 0);
    if (spec->is_alternate && type != 'd') {
        jp_text_byte('0');
        jp_text_byte(type);
    }
    jp_text_bytes(first, count);
    jp_lay_out_number(spec, start, jp_text.size - count, count);
    return NULL;
}

static bool jp_suits_text(const jp_specifier *spec) {
    return (!spec->type || spec->type == 's') && !spec->sign && !spec->grouping &&
           !spec->is_alternate && !spec->drops_negative_zero && spec->align != '=';
}

static const char *jp_text_formatted_string(jp_ref string, const jp_specifier *spec) {
    if (!jp_suits_text(spec)) return "it is for numbers";
    size_t start = jp_text_begin(), length = (size_t)jp_string_length(string);
    if (spec->precision >= 0 && (uint64_t)spec->precision < length)
        length = (size_t)spec->precision;
    jp_text_bytes(jp_as_string(string)->bytes, jp_string_offset(string, length));
    jp_pad(spec, spec->align ? spec->align : '<', start, start, length);
    return NULL;
}

jp_ref jp_format_plain(jp_value value, jp_ref spec) {
    static jp_string truths[] = {JP_ASCII("false"), JP_ASCII("true")};
    if (jp_string_length(spec) == 0) return jp_shown(value);
    jp_specifier read;
    const char *fault = jp_read_specifier(spec, &read);
    jp_kind kind = jp_kind_of(value);
    bool is_word = kind == JP_BOOLEAN && (fault || jp_suits_text(&read));
    if (!is_word && kind != JP_STRING && !jp_is_number(value))
        return jp_fail(JP_TYPE_ERROR, "a value of type %t cannot be formatted with %r", value,
                       jp_box_ref(spec))
            .as.ref;
    size_t start = jp_text_begin();
    if (!fault && kind == JP_INTEGER)
        fault = jp_text_formatted_integer(value.as.integer, &read);
    else if (!fault && kind == JP_FLOAT)
        fault = jp_text_formatted_float(value.as.real, &read);
    else if (!fault)
        fault = jp_text_formatted_string(
            is_word ? &truths[jp_unbox_boolean(value)].header : value.as.ref, &read);
    if (!fault) return jp_text_end(start);
    return jp_fail(JP_VALUE_ERROR, "a value of type %t cannot be formatted with %r: %s", value,
                   jp_box_ref(spec), fault)
        .as.ref;
}

jp_ref jp_format(jp_value value, jp_ref spec) {
    return jp_format_plain(value, spec);
}
