#include "japl/text.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { JP_MOST_DIGITS = 17, JP_LEAST_PLAIN_EXPONENT = -4, JP_MOST_PLAIN_EXPONENT = 15 };

enum { JP_KEPT_TEXT_BYTES = 1024 * 1024 };

#define JP_LEAST_FIXED (1.0 / 2048)
#define JP_MOST_FIXED 9007199254740992.0

jp_scratch jp_text;

void jp_text_grow(size_t more) {
    jp_text.capacity = jp_total_bytes(more + 256, jp_text.size, 2);
    jp_text.bytes = realloc(jp_text.bytes, jp_text.capacity);
    if (!jp_text.bytes) jp_out_of_memory();
}

void jp_text_trim(void) {
    if (jp_text.capacity > JP_KEPT_TEXT_BYTES && jp_text.size < jp_text.capacity / 4)
        jp_text_grow(0);
}

size_t jp_text_begin(void) {
    return jp_text.size;
}

void jp_text_bytes(const char *bytes, size_t size) {
    if (jp_text.capacity - jp_text.size <= size) jp_text_grow(size);
    jp_copy_bytes(jp_text.bytes + jp_text.size, bytes, size);
    jp_text.size += size;
}

void jp_text_insert(size_t offset, const char *bytes, size_t size, uint64_t times) {
    size_t total = jp_total_bytes(0, times, size);
    if ((uint64_t)total > UINT32_MAX) jp_out_of_memory();
    if (jp_text.capacity - jp_text.size <= total) jp_text_grow(total);
    char *gap = jp_text.bytes + offset;
    memmove(gap + total, gap, jp_text.size - offset);
    if (size == 1) memset(gap, *bytes, total);
    for (size_t at = 0; size > 1 && at < total; at += size)
        memcpy(gap + at, bytes, size);
    jp_text.size += total;
}

void jp_text_c(const char *text) {
    jp_text_bytes(text, strlen(text));
}

void jp_text_character(uint32_t code) {
    char bytes[4];
    jp_text_bytes(bytes, jp_write_character(code, bytes));
}

void jp_text_string(jp_ref string) {
    jp_text_bytes(jp_as_string(string)->bytes, jp_as_string(string)->size);
}

void jp_text_boolean(bool truth) {
    jp_text_c(truth ? "true" : "false");
}

void jp_text_integer(int64_t integer) {
    char digits[20], *first = digits + sizeof digits;
    uint64_t rest = integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
    do
        *--first = (char)('0' + rest % 10);
    while ((rest /= 10) != 0);
    if (integer < 0) *--first = '-';
    jp_text_bytes(first, (size_t)(digits + sizeof digits - first));
}

/* Whether a number in the form of %e reads back as `real`, perhaps with its last digit raised.
 * Below a power of two floats lie closer, so the nearest digits can miss where the next ones hit.
 */
static bool jp_reads_back(char *printed, double real) {
    double read = strtod(printed, NULL);
    char *last = strchr(printed, 'e') - 1;
    int exponent;
    if (read >= real || *last == '9' || frexp(real, &exponent) != 0.5) return read == real;
    ++*last;
    return strtod(printed, NULL) == real;
}

/* Gives the digits of a positive number, without trailing zeros, and the exponent of the first.
 * Any DBL_DIG digits survive a round trip, so no shorter form is missed by starting there. */
static int jp_shortest_digits(double real, char digits[JP_MOST_DIGITS + 1]) {
    char printed[JP_MOST_DIGITS + 16];
    int count = real < DBL_MIN ? 1 : DBL_DIG;
    do
        snprintf(printed, sizeof printed, "%.*e", count - 1, real);
    while (!jp_reads_back(printed, real) && ++count <= JP_MOST_DIGITS);
    const char *at = printed;
    for (count = 0; *at != 'e'; at++)
        if (*at >= '0' && *at <= '9') digits[count++] = *at;
    while (count > 1 && digits[count - 1] == '0')
        count--;
    digits[count] = '\0';
    return atoi(at + 1);
}

static void jp_text_scientific(const char *digits, int exponent) {
    jp_text_byte(*digits++);
    if (*digits) jp_text_byte('.');
    jp_text_c(digits);
    jp_text_c(exponent < 0 ? "e-" : "e+");
    if (abs(exponent) < 10) jp_text_byte('0');
    jp_text_integer(abs(exponent));
}

static void jp_text_positional(const char *digits, int exponent) {
    if (exponent < 0) jp_text_byte('0');
    for (int place = exponent; place >= 0; place--)
        jp_text_byte(*digits ? *digits++ : '0');
    jp_text_byte('.');
    for (int place = -1; place > exponent; place--)
        jp_text_byte('0');
    jp_text_c(*digits ? digits : "0");
}

/* Writes a number between JP_LEAST_FIXED and JP_MOST_FIXED in exact fixed point. Digits are added
 * until they are nearer to it than to its neighbours. A multiple of 5 and a move of the point make
 * one of 10, with which the fraction stays within 64 bits. */
static void jp_text_fixed(double real) {
    int exponent;
    frexp(real, &exponent);
    int64_t whole = (int64_t)real;
    int point = DBL_MANT_DIG - exponent + 1;
    uint64_t fraction = (uint64_t)(int64_t)ldexp(real - (double)whole, point), half_gap = 1;
    jp_text_integer(whole);
    jp_text_byte('.');
    for (bool is_done = false; !is_done;) {
        uint64_t one = UINT64_C(1) << --point, digit = fraction * 5 >> point;
        fraction = fraction * 5 & (one - 1);
        half_gap *= 5;
        bool may_fall = fraction < half_gap, may_rise = one - fraction < half_gap;
        bool is_nearer_above = fraction + digit % 2 > one - fraction;
        jp_text_byte((char)('0' + digit + (may_rise && (!may_fall || is_nearer_above))));
        is_done = may_fall || may_rise;
    }
}

void jp_text_float(double real) {
    if (real != real) {
        jp_text_c("nan");
        return;
    }
    if (copysign(1, real) < 0) jp_text_byte('-');
    real = fabs(real);
    if (real > DBL_MAX) {
        jp_text_c("inf");
    } else if (real == 0) {
        jp_text_c("0.0");
    } else if (real >= JP_LEAST_FIXED && real < JP_MOST_FIXED) {
        jp_text_fixed(real);
    } else {
        char digits[JP_MOST_DIGITS + 1];
        int exponent = jp_shortest_digits(real, digits);
        if (exponent < JP_LEAST_PLAIN_EXPONENT || exponent > JP_MOST_PLAIN_EXPONENT)
            jp_text_scientific(digits, exponent);
        else
            jp_text_positional(digits, exponent);
    }
}

jp_ref jp_text_end(size_t start) {
    return jp_text_end_after(jp_empty_string(), start);
}

jp_ref jp_text_end_after(jp_ref first, size_t start) {
    size_t size = jp_text.size - start;
    if (size == 0) return first;
    const char *bytes = jp_text.bytes + start;
    jp_text_drop(start);
    if (jp_as_string(first)->size == 0) return jp_string_new(bytes, size);
    return jp_string_extend(first, bytes, size, jp_count_characters(bytes, size));
}
