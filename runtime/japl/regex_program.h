/* Compiled regular expressions. library/re/tree.jpl writes the code, and regex.c runs it. */
#ifndef JP_REGEX_PROGRAM_H
#define JP_REGEX_PROGRAM_H

#include "japl/primitive.h"

/* The numbers in these three enums are also in library/re/code.jpl. */
typedef enum jp_regex_operation {
    /* Takes the byte `x`. */
    JP_REGEX_BYTE,
    /* Takes a character of the set `x`. */
    JP_REGEX_SET,
    /* Takes up to `y` characters of the set `x`, or any number if `y` is negative, and gives them
     * back one by one. */
    JP_REGEX_RUN,
    /* The same, but gives none back. */
    JP_REGEX_POSSESSIVE_RUN,
    /* Goes on at `x`, and if that fails at `y`. */
    JP_REGEX_SPLIT,
    JP_REGEX_JUMP,
    /* Puts the position in the slot `x`. Each group has two slots. Each depth of loops whose body
     * can be empty has one after those, for the start of the present round. */
    JP_REGEX_SAVE,
    /* Leaves a loop for `x` if the position is still that in the slot `y`. */
    JP_REGEX_EXIT_IF_EMPTY,
    /* These four start a region, whose choices are dropped when it reaches its JP_REGEX_LEAVE.
     * Matching goes on at `x`. The look-arounds begin `y` characters back. */
    JP_REGEX_ATOMIC,
    JP_REGEX_LOOK,
    JP_REGEX_CAPTURING_LOOK,
    JP_REGEX_NEGATIVE_LOOK,
    JP_REGEX_LEAVE,
    /* Tests the jp_regex_anchor `x`. A word is made of the set `y`. */
    JP_REGEX_ANCHOR,
    JP_REGEX_ACCEPT
} jp_regex_operation;

typedef enum jp_regex_anchor {
    JP_REGEX_TEXT_START,
    JP_REGEX_TEXT_END,
    /* The end, or a line break that is the last character. */
    JP_REGEX_LAST_LINE_END,
    JP_REGEX_LINE_START,
    JP_REGEX_LINE_END,
    JP_REGEX_WORD_EDGE,
    JP_REGEX_NO_WORD_EDGE
} jp_regex_anchor;

/* The flags of a set. Twice the bit of a class stands for its complement. */
enum {
    JP_REGEX_DIGITS = 1,
    JP_REGEX_SPACES = 4,
    JP_REGEX_WORDS = 16,
    JP_REGEX_NEGATED = 64,
    JP_REGEX_IGNORES_CASE = 128,
    /* Classes and case know only ASCII. */
    JP_REGEX_ASCII = 256
};

enum { JP_REGEX_RECENT_CHARACTERS = 64 };

typedef struct jp_regex_set {
    /* Whether each byte is a member. In a string, false for the parts of a longer character. */
    bool has_byte[256];
    /* Longer characters that were looked up lately: twice the code point, and 1 for a member. */
    uint32_t recent[JP_REGEX_RECENT_CHARACTERS];
    uint32_t flags, edge_count;
    /* As `jp_is_within` takes them. */
    const uint32_t *edges;
} jp_regex_set;

typedef struct jp_regex_instruction {
    jp_regex_operation operation;
    int32_t x, y;
    /* For a choice: its first bit in a row of the memo, or -1, and how many regions and how many
     * loops with a slot it is in. It has `(regions + 1) * (loops + 1)` bits. */
    int32_t memo, regions, loops;
    /* A bit for each byte with which matching from here may begin. */
    uint32_t first[8];
} jp_regex_instruction;

typedef struct jp_regex {
    jp_regex_instruction *code;
    jp_regex_set *sets;
    uint32_t *slots;
    /* Counts the two of group 0. */
    uint32_t group_slots;
    uint32_t memo_row_bytes;
    /* The most bytes that look-behinds can go back from where a match starts. */
    uint32_t reach_back;
    /* The byte that every match begins with, or -1. */
    int first_byte;
    bool is_bytes, is_anchored;
} jp_regex;

NIFC_INLINE bool jp_regex_may_begin(const jp_regex_instruction *instruction, unsigned char byte) {
    return instruction->first[byte / 32] >> byte % 32 & 1;
}

bool jp_regex_set_has(const jp_regex_set *set, uint32_t code);

/* `code` has six numbers for each instruction. `sets` has for each its flags, its number of edges
 * and the edges. */
JP_PRIMITIVE JP_ALLOCATES jp_handle_ref jp_regex_load(jp_list_ref code, jp_list_ref sets,
                                                      int64_t groups, bool is_bytes);
/* The character that stands for all the cases of `code` in a set with these flags. */
JP_PRIMITIVE JP_PURE jp_natural jp_regex_fold(int64_t code, int64_t flags);

#endif
