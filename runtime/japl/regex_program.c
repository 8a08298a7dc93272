#include "japl/regex_program.h"

#include "japl/case.h"
#include "japl/character.h"
#include "japl/handle.h"
#include "japl/list.h"
#include "japl/string.h"
#include "japl/unicode.h"

enum { JP_REGEX_NUMBERS_PER_INSTRUCTION = 6, JP_REGEX_LONGEST_CHARACTER = 4 };

/* The words of `first` that hold the bytes which continue a character, and those which lead one. */
enum { JP_REGEX_CONTINUING_WORD = 0x80 / 32, JP_REGEX_LEADING_WORD = 0xC0 / 32 };

jp_natural jp_regex_fold(int64_t code, int64_t flags) {
    if (!(flags & JP_REGEX_IGNORES_CASE)) return code;
    if (code < JP_ASCII_COUNT) return code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code;
    return flags & JP_REGEX_ASCII ? code : jp_fold_case((uint32_t)code);
}

static bool jp_regex_is_of_class(uint32_t code, uint32_t class_bit, bool is_ascii) {
    if (is_ascii && code >= JP_ASCII_COUNT) return false;
    if (class_bit == JP_REGEX_DIGITS) return jp_is_decimal(code);
    if (class_bit == JP_REGEX_WORDS) return code == '_' || jp_is_alnum(code);
    return is_ascii ? code == ' ' || (code >= '\t' && code <= '\r') : jp_is_space(code);
}

bool jp_regex_set_has(const jp_regex_set *set, uint32_t code) {
    uint32_t flags = set->flags;
    bool is_listed =
        jp_is_within((uint32_t)jp_regex_fold(code, flags), set->edges, set->edge_count);
    for (uint32_t bit = JP_REGEX_DIGITS; bit <= JP_REGEX_WORDS && !is_listed; bit *= 4) {
        if (!(flags & (bit | 2 * bit))) continue;
        is_listed =
            flags & (jp_regex_is_of_class(code, bit, flags & JP_REGEX_ASCII) ? bit : 2 * bit);
    }
    return flags & JP_REGEX_NEGATED ? !is_listed : is_listed;
}

static int32_t jp_regex_number(jp_ref list, int64_t index) {
    return (int32_t)jp_unbox_integer(jp_list_get(list, index));
}

static size_t jp_regex_count_sets(jp_ref sets) {
    size_t count = 0;
    for (int64_t at = 0; at < jp_list_length(sets); at += 2 + jp_regex_number(sets, at + 1))
        count++;
    return count;
}

static void jp_regex_load_sets(jp_regex *regex, jp_ref sets, uint32_t *edges) {
    jp_regex_set *set = regex->sets;
    for (int64_t at = 0; at < jp_list_length(sets); set++) {
        set->flags = (uint32_t)jp_regex_number(sets, at++);
        set->edge_count = (uint32_t)jp_regex_number(sets, at++);
        set->edges = edges;
        for (uint32_t i = 0; i < set->edge_count; i++)
            *edges++ = (uint32_t)jp_regex_number(sets, at++);
        for (uint32_t byte = 0; byte < (regex->is_bytes ? 256u : JP_ASCII_COUNT); byte++)
            set->has_byte[byte] = jp_regex_set_has(set, byte);
    }
}

static bool jp_regex_is_look(const jp_regex_instruction *it) {
    return it->operation >= JP_REGEX_LOOK && it->operation <= JP_REGEX_NEGATIVE_LOOK;
}

static void jp_regex_load_code(jp_regex *regex, jp_ref code) {
    jp_regex_instruction *it = regex->code;
    int32_t memo_bits = 0;
    for (int64_t at = 0; at < jp_list_length(code); it++) {
        it->operation = (jp_regex_operation)jp_regex_number(code, at++);
        it->x = jp_regex_number(code, at++);
        it->y = jp_regex_number(code, at++);
        it->memo = jp_regex_number(code, at++) ? memo_bits : -1;
        it->regions = jp_regex_number(code, at++);
        it->loops = jp_regex_number(code, at++);
        if (it->memo >= 0) memo_bits += (it->regions + 1) * (it->loops + 1);
        if (jp_regex_is_look(it)) regex->reach_back += JP_REGEX_LONGEST_CHARACTER * (uint32_t)it->y;
    }
    regex->memo_row_bytes = (uint32_t)memo_bits / 8 + 1;
}

static void jp_regex_allow(jp_regex_instruction *it, int byte) {
    it->first[byte / 32] |= UINT32_C(1) << byte % 32;
}

/* Sets the bits for what an instruction takes itself. In a string, no instruction that starts a
 * character allows a byte that continues one, so a search for an allowed byte ends between two. */
static void jp_regex_seed_first(const jp_regex *regex, jp_regex_instruction *it) {
    switch (it->operation) {
    case JP_REGEX_BYTE:
        jp_regex_allow(it, it->x);
        break;
    case JP_REGEX_SET:
    case JP_REGEX_RUN:
    case JP_REGEX_POSSESSIVE_RUN:
        for (int byte = 0; byte < 256; byte++)
            if (regex->sets[it->x].has_byte[byte]) jp_regex_allow(it, byte);
        if (!regex->is_bytes)
            it->first[JP_REGEX_LEADING_WORD] = it->first[JP_REGEX_LEADING_WORD + 1] = UINT32_MAX;
        break;
    case JP_REGEX_ANCHOR:
        if (it->x == JP_REGEX_LAST_LINE_END || it->x == JP_REGEX_LINE_END) jp_regex_allow(it, '\n');
        break;
    case JP_REGEX_LEAVE:
    case JP_REGEX_ACCEPT:
        memset(it->first, 0xFF, sizeof it->first);
        if (!regex->is_bytes)
            it->first[JP_REGEX_CONTINUING_WORD] = it->first[JP_REGEX_CONTINUING_WORD + 1] = 0;
        break;
    default:
        break;
    }
}

/* Gives whether that added a bit. */
static bool jp_regex_inherit(jp_regex_instruction *it, const jp_regex_instruction *next) {
    uint32_t added = 0;
    for (int word = 0; word < 8; word++) {
        added |= next->first[word] & ~it->first[word];
        it->first[word] |= next->first[word];
    }
    return added != 0;
}

/* Adds the bits of the instructions that may follow with nothing taken. */
static bool jp_regex_spread_first(const jp_regex_instruction *code, jp_regex_instruction *it) {
    bool has_grown;
    switch (it->operation) {
    case JP_REGEX_SPLIT:
        has_grown = jp_regex_inherit(it, code + it->x);
        return jp_regex_inherit(it, code + it->y) || has_grown;
    case JP_REGEX_EXIT_IF_EMPTY:
        has_grown = jp_regex_inherit(it, code + it->x);
        return jp_regex_inherit(it, it + 1) || has_grown;
    case JP_REGEX_JUMP:
    case JP_REGEX_LOOK:
    case JP_REGEX_CAPTURING_LOOK:
    case JP_REGEX_NEGATIVE_LOOK:
        return jp_regex_inherit(it, code + it->x);
    case JP_REGEX_ANCHOR:
        if (it->x == JP_REGEX_TEXT_END || it->x == JP_REGEX_LAST_LINE_END ||
            it->x == JP_REGEX_LINE_END)
            return false;
        return jp_regex_inherit(it, it + 1);
    case JP_REGEX_RUN:
    case JP_REGEX_POSSESSIVE_RUN:
    case JP_REGEX_SAVE:
    case JP_REGEX_ATOMIC:
        return jp_regex_inherit(it, it + 1);
    default:
        return false;
    }
}

static void jp_regex_find_starts(jp_regex *regex, size_t length) {
    for (size_t i = 0; i < length; i++)
        jp_regex_seed_first(regex, &regex->code[i]);
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (size_t i = length; i-- > 0;)
            has_grown |= jp_regex_spread_first(regex->code, &regex->code[i]);
    }
    const jp_regex_instruction *start = regex->code;
    while (start->operation == JP_REGEX_SAVE)
        start++;
    regex->first_byte = start->operation == JP_REGEX_BYTE ? start->x : -1;
    regex->is_anchored = start->operation == JP_REGEX_ANCHOR && start->x == JP_REGEX_TEXT_START;
}

jp_handle_ref jp_regex_load(jp_list_ref code, jp_list_ref sets, int64_t groups, bool is_bytes) {
    static const jp_handle_type type = {"pattern", NULL};
    size_t length = (size_t)jp_list_length(code) / JP_REGEX_NUMBERS_PER_INSTRUCTION;
    size_t set_count = jp_regex_count_sets(sets), group_slots = 2 * ((size_t)groups + 1);
    /* Each loop with a slot has several instructions. */
    size_t slot_count = group_slots + length;
    jp_ref handle =
        jp_handle_new(&type, sizeof(jp_regex) + set_count * sizeof(jp_regex_set) +
                                 length * sizeof(jp_regex_instruction) +
                                 (slot_count + (size_t)jp_list_length(sets)) * sizeof(uint32_t));
    jp_regex *regex = jp_handle_data(handle);
    regex->sets = (void *)(regex + 1);
    regex->code = (void *)(regex->sets + set_count);
    regex->slots = (void *)(regex->code + length);
    regex->group_slots = (uint32_t)group_slots;
    regex->is_bytes = is_bytes;
    jp_regex_load_sets(regex, sets, regex->slots + slot_count);
    jp_regex_load_code(regex, code);
    jp_regex_find_starts(regex, length);
    return handle;
}
