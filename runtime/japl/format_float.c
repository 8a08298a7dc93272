#include "japl/format_float.h"

#include "japl/text.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    JP_USUAL_PRECISION = 6,
    /* Up to here, the digits after the point fit in an integer. */
    JP_QUICK_PRECISION = 18,
    /* After this many digits, every float has only zeros. */
    JP_EXACT_PRECISION = DBL_MANT_DIG - DBL_MIN_EXP,
    JP_LONGEST_PRINTED = DBL_MAX_10_EXP + JP_EXACT_PRECISION + 16
};

/* Rounds in exact fixed point, and gives false if the number is too large or too small for that. A
 * multiple of 5 and a move of the point make one of 10, so the fraction stays within 64 bits. */
static bool jp_text_quickly_fixed(double real, int precision) {
    enum { FRACTION_BITS = DBL_MANT_DIG - 1, BIAS = DBL_MAX_EXP - 1 };
    uint64_t bits, hidden = UINT64_C(1) << FRACTION_BITS;
    memcpy(&bits, &real, sizeof bits);
    int point = real == 0 ? 0 : BIAS + FRACTION_BITS - (int)(bits >> FRACTION_BITS);
    if (point < 0 || point > 63) return false;
    uint64_t fraction = real == 0 ? 0 : (bits & (hidden - 1)) | hidden;
    uint64_t whole = fraction >> point, places = 0, unit = 1;
    fraction -= whole << point;
    for (int i = 0; i < precision; i++) {
        places *= 10;
        unit *= 10;
        if (point == 0) continue;
        uint64_t digit = (fraction *= 5) >> --point;
        fraction -= digit << point;
        places += digit;
    }
    uint64_t is_odd = (precision > 0 ? places : whole) & 1;
    if (point > 0 && fraction + is_odd > UINT64_C(1) << (point - 1) && ++places == unit) {
        places = 0;
        whole++;
    }
    jp_text_integer((int64_t)whole);
    if (precision == 0) return true;
    /* The 1 of the unit keeps the zeros that lead, and makes room for the point. */
    size_t at = jp_text.size;
    jp_text_integer((int64_t)(unit + places));
    jp_text.bytes[at] = '.';
    return true;
}

static void jp_text_zeros(int64_t count) {
    if (count > 0) jp_text_insert(jp_text.size, "0", 1, (uint64_t)count);
}

static void jp_text_to_places(double real, int64_t precision) {
    if (precision <= JP_QUICK_PRECISION && jp_text_quickly_fixed(real, (int)precision)) return;
    char printed[JP_LONGEST_PRINTED];
    int exact = precision < JP_EXACT_PRECISION ? (int)precision : JP_EXACT_PRECISION;
    snprintf(printed, sizeof printed, "%.*f", exact, real);
    jp_text_c(printed);
    jp_text_zeros(precision - exact);
}

/* Adds one digit, and `precision` more after a point. Gives the exponent. */
static int jp_text_mantissa(double real, int64_t precision) {
    char printed[JP_LONGEST_PRINTED];
    int exact = precision < JP_EXACT_PRECISION ? (int)precision : JP_EXACT_PRECISION;
    snprintf(printed, sizeof printed, "%.*e", exact, real);
    size_t size = strcspn(printed, "e");
    jp_text_bytes(printed, size);
    jp_text_zeros(precision - exact);
    return atoi(printed + size + 1);
}

static void jp_text_exponent(int exponent, bool is_upper) {
    jp_text_byte(is_upper ? 'E' : 'e');
    jp_text_byte(exponent < 0 ? '-' : '+');
    if (abs(exponent) < 10) jp_text_byte('0');
    jp_text_integer(abs(exponent));
}

static bool jp_text_has(size_t start, char character) {
    return memchr(jp_text.bytes + start, character, jp_text.size - start) != NULL;
}

/* The types `g` and `G`, and no type with a precision, which keeps a digit after the point. */
static void jp_text_general(double real, int64_t digits, const jp_specifier *spec) {
    size_t start = jp_text_begin();
    int exponent = jp_text_mantissa(real, digits - 1);
    bool is_positional = exponent >= -4 && exponent < (spec->type ? digits : digits - 1);
    if (is_positional) {
        jp_text_drop(start);
        jp_text_to_places(real, digits - 1 - exponent);
    }
    if (!jp_text_has(start, '.')) jp_text_byte('.');
    if (!spec->is_alternate) {
        while (jp_text.bytes[jp_text.size - 1] == '0')
            jp_text.size--;
        bool ends_in_point = jp_text.bytes[jp_text.size - 1] == '.';
        if (ends_in_point && is_positional && !spec->type)
            jp_text_byte('0');
        else if (ends_in_point)
            jp_text.size--;
    }
    if (!is_positional) jp_text_exponent(exponent, spec->type == 'G');
}

static void jp_text_shortest(double real, bool needs_point) {
    size_t start = jp_text_begin();
    jp_text_float(real);
    /* Only one digit with an exponent has no point. */
    if (needs_point && !jp_text_has(start, '.')) jp_text_insert(start + 1, ".", 1, 1);
}

void jp_text_magnitude(double real, const jp_specifier *spec) {
    char type = spec->type;
    bool is_upper = type == 'E' || type == 'F' || type == 'G';
    int64_t precision = spec->precision < 0 ? JP_USUAL_PRECISION : spec->precision;
    if (type == '%') real *= 100;
    if (real != real) {
        jp_text_c(is_upper ? "NAN" : "nan");
    } else if (real > DBL_MAX) {
        jp_text_c(is_upper ? "INF" : "inf");
    } else if (type == 'f' || type == 'F' || type == '%') {
        jp_text_to_places(real, precision);
        if (precision == 0 && spec->is_alternate) jp_text_byte('.');
    } else if (type == 'e' || type == 'E') {
        int exponent = jp_text_mantissa(real, precision);
        if (precision == 0 && spec->is_alternate) jp_text_byte('.');
        jp_text_exponent(exponent, is_upper);
    } else if (type || spec->precision >= 0) {
        jp_text_general(real, precision > 0 ? precision : 1, spec);
    } else {
        jp_text_shortest(real, spec->is_alternate);
    }
    if (type == '%') jp_text_byte('%');
}

bool jp_text_is_zero(size_t start) {
    size_t at = start;
    while (at < jp_text.size && (jp_text.bytes[at] == '0' || jp_text.bytes[at] == '.'))
        at++;
    return at > start && (at == jp_text.size || (unsigned)(jp_text.bytes[at] - '0') > 9);
}
