#include "japl/case.h"

#include "japl/case_table.h"
#include "japl/text.h"
#include "japl/unicode.h"

#define JP_COUNT(array) (sizeof(array) / sizeof *(array))

enum { JP_CAPITAL_SIGMA = 0x3A3, JP_FINAL_SIGMA = 0x3C2 };

typedef struct jp_case {
    char first_ascii;
    const jp_case_run *runs;
    size_t run_count;
    const jp_case_expansion *expansions;
    size_t expansion_count;
} jp_case;

static const jp_case jp_to_upper = {'a', jp_upper_runs, JP_COUNT(jp_upper_runs),
                                    jp_upper_expansions, JP_COUNT(jp_upper_expansions)};
static const jp_case jp_to_lower = {'A', jp_lower_runs, JP_COUNT(jp_lower_runs),
                                    jp_lower_expansions, JP_COUNT(jp_lower_expansions)};

/* The last run that starts at or before a code point, or the first. */
static const jp_case_run *jp_run_near(uint32_t code, const jp_case *mapping) {
    const jp_case_run *run = mapping->runs;
    for (size_t count = mapping->run_count; count > 1; count -= count / 2)
        if (run[count / 2].first <= code) run += count / 2;
    return run;
}

/* Gives false if the table does not have the code point. */
static bool jp_text_expanded(uint32_t code, const jp_case_expansion *table, size_t count) {
    for (size_t i = 0; i < count && table[i].code <= code; i++) {
        if (table[i].code != code) continue;
        for (int part = 0; part < 3 && table[i].mapped[part]; part++)
            jp_text_character(table[i].mapped[part]);
        return true;
    }
    return false;
}

/* Gives the code point itself unless it maps to a single other one. */
static uint32_t jp_map_simply(uint32_t code, const jp_case *mapping) {
    const jp_case_run *run = jp_run_near(code, mapping);
    if (code < run->first || code > run->last || (code - run->first) % run->stride) return code;
    return (uint32_t)((int32_t)code + run->offset);
}

uint32_t jp_fold_case(uint32_t code) {
    /* These are related only through mappings to several code points. */
    static const uint32_t twins[][2] = {
        {0x130, 'i'}, {0x1FD3, 0x390}, {0x1FE3, 0x3B0}, {0xFB05, 0xFB06}};
    for (size_t i = 0; i < JP_COUNT(twins); i++)
        if (code == twins[i][0]) return twins[i][1];
    return jp_map_simply(jp_map_simply(code, &jp_to_upper), &jp_to_lower);
}

static void jp_text_mapped(uint32_t code, const jp_case *mapping) {
    uint32_t mapped = jp_map_simply(code, mapping);
    if (mapped != code) {
        jp_text_character(mapped);
        return;
    }
    if (!jp_text_expanded(code, mapping->expansions, mapping->expansion_count))
        jp_text_character(code);
}

static bool jp_is_cased(uint32_t code) {
    return code < JP_ASCII_COUNT ? (code | 0x20) - 'a' < 26 : JP_IS_IN(code, jp_cased_edges);
}

static bool jp_is_case_ignorable(uint32_t code) {
    return JP_IS_IN(code, jp_ignorable_edges);
}

static bool jp_word_goes_on(const char *at, const char *end) {
    while (at != end) {
        uint32_t code = jp_read_character(&at);
        if (!jp_is_case_ignorable(code)) return jp_is_cased(code);
    }
    return false;
}

static bool jp_word_has_begun(const char *first, const char *at) {
    while (at != first) {
        const char *character = --at;
        if (jp_continues_character(*character)) continue;
        uint32_t code = jp_read_character(&character);
        if (!jp_is_case_ignorable(code)) return jp_is_cased(code);
    }
    return false;
}

/* Adds the ASCII that stands at `at`, and gives its end. */
static const char *jp_text_mapped_ascii(const char *at, const char *end, char first_letter) {
    if (jp_text.capacity - jp_text.size <= (size_t)(end - at)) jp_text_grow((size_t)(end - at));
    char *out = jp_text.bytes + jp_text.size;
    for (; at != end && (unsigned char)*at < JP_ASCII_COUNT; at++)
        *out++ = (char)(*at ^ ((unsigned)(*at - first_letter) < 26) << 5);
    jp_text.size = (size_t)(out - jp_text.bytes);
    return at;
}

/* Adds the character at `*at`, and steps over it. */
static void jp_text_next_mapped(const jp_string *string, const char **at, const jp_case *mapping) {
    const char *character = *at;
    uint32_t code = jp_read_character(at);
    if (code == JP_CAPITAL_SIGMA && mapping == &jp_to_lower &&
        jp_word_has_begun(string->bytes, character) &&
        !jp_word_goes_on(*at, string->bytes + string->size))
        jp_text_character(JP_FINAL_SIGMA);
    else
        jp_text_mapped(code, mapping);
}

static jp_ref jp_map_case(const jp_string *string, const jp_case *mapping) {
    const char *at = string->bytes, *end = at + string->size;
    size_t start = jp_text_begin();
    while ((at = jp_text_mapped_ascii(at, end, mapping->first_ascii)) != end)
        jp_text_next_mapped(string, &at, mapping);
    return jp_text_end(start);
}

jp_ref jp_string_upper(jp_ref string) {
    return jp_map_case(jp_as_string(string), &jp_to_upper);
}

jp_ref jp_string_lower(jp_ref string) {
    return jp_map_case(jp_as_string(string), &jp_to_lower);
}

jp_ref jp_string_title(jp_ref string, bool each_word) {
    const jp_string *text = jp_as_string(string);
    size_t start = jp_text_begin();
    bool starts_word = true;
    for (const char *at = text->bytes, *end = at + text->size; at != end;) {
        const char *character = at;
        uint32_t code = jp_read_character(&at);
        if (!starts_word)
            jp_text_next_mapped(text, &character, &jp_to_lower);
        else if (!jp_text_expanded(code, jp_title_exceptions, JP_COUNT(jp_title_exceptions)))
            jp_text_mapped(code, &jp_to_upper);
        starts_word = each_word && !jp_is_cased(code);
    }
    return jp_text_end(start);
}

bool jp_has_only_case(jp_ref string, bool upper) {
    const jp_string *text = jp_as_string(string);
    bool has_any = false;
    for (const char *at = text->bytes, *end = at + text->size; at != end;) {
        uint32_t code = jp_read_character(&at);
        if (!jp_is_cased(code)) continue;
        bool has_it = code < JP_ASCII_COUNT ? (code < 'a') == upper
                      : upper               ? JP_IS_IN(code, jp_upper_edges)
                                            : JP_IS_IN(code, jp_lower_edges);
        if (!has_it) return false;
        has_any = true;
    }
    return has_any;
}
