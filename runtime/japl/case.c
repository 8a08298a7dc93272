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

static void jp_text_mapped(uint32_t code, const jp_case *mapping) {
    const jp_case_run *run = jp_run_near(code, mapping);
    if (code >= run->first && code <= run->last && (code - run->first) % run->stride == 0) {
        jp_text_character((uint32_t)((int32_t)code + run->offset));
        return;
    }
    for (size_t i = 0; i < mapping->expansion_count && mapping->expansions[i].code <= code; i++) {
        if (mapping->expansions[i].code != code) continue;
        for (int part = 0; part < 3 && mapping->expansions[i].mapped[part]; part++)
            jp_text_character(mapping->expansions[i].mapped[part]);
        return;
    }
    jp_text_character(code);
}

static bool jp_is_cased(uint32_t code) {
    return jp_is_within(code, jp_cased_edges, JP_COUNT(jp_cased_edges));
}

static bool jp_is_case_ignorable(uint32_t code) {
    return jp_is_within(code, jp_ignorable_edges, JP_COUNT(jp_ignorable_edges));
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

static jp_value jp_map_case(const jp_string *string, const jp_case *mapping) {
    const char *at = string->bytes, *end = at + string->size;
    size_t start = jp_text_begin();
    while ((at = jp_text_mapped_ascii(at, end, mapping->first_ascii)) != end) {
        const char *character = at;
        uint32_t code = jp_read_character(&at);
        if (code == JP_CAPITAL_SIGMA && mapping == &jp_to_lower &&
            jp_word_has_begun(string->bytes, character) && !jp_word_goes_on(at, end))
            jp_text_character(JP_FINAL_SIGMA);
        else
            jp_text_mapped(code, mapping);
    }
    return jp_box_ref(jp_text_end(start));
}

jp_value jp_string_upper(jp_args args) {
    return jp_map_case(jp_as_string(args.at[0].as.ref), &jp_to_upper);
}

jp_value jp_string_lower(jp_args args) {
    return jp_map_case(jp_as_string(args.at[0].as.ref), &jp_to_lower);
}
