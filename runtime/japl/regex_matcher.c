#include "japl/regex_matcher.h"

#include "japl/string.h"

#include <stdlib.h>

enum {
    JP_REGEX_FREE_STEPS = 1000,
    JP_REGEX_STEPS_PER_BYTE = 32,
    JP_REGEX_LEAST_MEMO_ROWS = 64,
    JP_REGEX_KEPT_FRAMES = 1 << 16
};

/* What backtracking does when it takes a frame off the stack. */
typedef enum jp_regex_frame_kind {
    /* Goes on with the instruction `index` at the position `at`. */
    JP_REGEX_RETRY,
    /* The same after a run, which may give back characters down to the position `extra`. */
    JP_REGEX_GIVE_BACK,
    /* Puts `at` back in the slot `index`. */
    JP_REGEX_UNDO,
    /* Fails the region that the instruction `index` started at `at`. */
    JP_REGEX_REGION,
    /* Notes in the memo that the choice with the bit `index` at `at` left `extra` regions. */
    JP_REGEX_OUTCOME
} jp_regex_frame_kind;

typedef struct jp_regex_frame {
    unsigned kind : 3, index : 29;
    uint32_t at, extra;
} jp_regex_frame;

/* Matching never calls the program, so all searches share one stack. */
static struct {
    jp_regex_frame *frames;
    size_t count, capacity;
} jp_regex_stack;

/* An instruction and a position. A step that fails leaves `it` NULL. */
typedef struct jp_regex_thread {
    const jp_regex_instruction *it;
    uint32_t at;
} jp_regex_thread;

NIFC_INLINE void jp_regex_push(jp_regex_frame_kind kind, ptrdiff_t index, uint32_t at,
                               uint32_t extra) {
    jp_regex_frame frame = {(unsigned)kind, (unsigned)index, at, extra};
    if (NIFC_UNLIKELY(jp_regex_stack.count == jp_regex_stack.capacity))
        jp_regex_stack.frames = jp_grow_array(jp_regex_stack.frames, jp_regex_stack.count,
                                              &jp_regex_stack.capacity, sizeof frame);
    jp_regex_stack.frames[jp_regex_stack.count++] = frame;
}

/* The memo. */

/* Makes room up to `at`, and drops the rows that no later attempt can reach. */
static void jp_regex_grow_memo(jp_regex_search *search, uint32_t at) {
    size_t row = search->regex->memo_row_bytes;
    uint32_t back = search->regex->reach_back;
    uint32_t start = search->start > back ? search->start - back : 0;
    uint64_t end = (uint64_t)at + (at - start) + JP_REGEX_LEAST_MEMO_ROWS;
    if (end > search->end) end = search->end + 1;
    unsigned char *memo = calloc((size_t)(end - start), row);
    if (!memo) jp_out_of_memory();
    if (start < search->memo_end)
        memcpy(memo, search->memo + (start - search->memo_start) * row,
               (search->memo_end - start) * row);
    free(search->memo);
    search->memo = memo;
    search->memo_start = start;
    search->memo_end = (uint32_t)end;
}

static unsigned char *jp_regex_row(jp_regex_search *search, uint32_t at) {
    if (at >= search->memo_end) jp_regex_grow_memo(search, at);
    return search->memo + (size_t)(at - search->memo_start) * search->regex->memo_row_bytes;
}

static void jp_regex_note(jp_regex_search *search, uint32_t bit, uint32_t at) {
    jp_regex_row(search, at)[bit / 8] |= (unsigned char)(1 << bit % 8);
}

/* Whether the memo is in use, given that the steps have run out. */
static bool jp_regex_needs_memo(jp_regex_search *search, uint32_t at) {
    if (search->memo || at <= search->furthest) return true;
    search->steps_left += (int64_t)(at - search->furthest) * JP_REGEX_STEPS_PER_BYTE;
    search->furthest = at;
    return search->steps_left < 0;
}

/* Gives -1 if a choice is new at this position. Otherwise it failed, after leaving as many regions
 * as the result says. Outside regions a choice can be noted at once, for the search would be over
 * if it had not failed. */
static int jp_regex_recall(jp_regex_search *search, const jp_regex_instruction *it, uint32_t at) {
    /* What follows also depends on which loops have taken nothing yet in their present round. */
    const uint32_t *round_starts = search->regex->slots + search->regex->group_slots;
    int32_t empty = 0;
    while (empty < it->loops && round_starts[it->loops - 1 - empty] == at)
        empty++;
    int32_t first = it->memo + empty * (it->regions + 1);
    const unsigned char *row = jp_regex_row(search, at);
    for (int32_t bit = first; bit <= first + it->regions; bit++)
        if (row[bit / 8] >> bit % 8 & 1) return bit - first;
    if (it->regions == 0)
        jp_regex_note(search, (uint32_t)first, at);
    else
        jp_regex_push(JP_REGEX_OUTCOME, first, at, 0);
    return -1;
}

/* Regions. */

/* Drops the choices of the innermost region, and gives its frame. */
static jp_regex_frame jp_regex_cut(jp_regex_search *search) {
    jp_regex_frame *top = jp_regex_stack.frames + jp_regex_stack.count, *kept = top - 1;
    while (kept->kind != JP_REGEX_REGION)
        kept--;
    jp_regex_frame region = *kept;
    jp_regex_operation operation = search->regex->code[region.index].operation;
    for (jp_regex_frame *frame = kept + 1; frame != top; frame++) {
        if (frame->kind == JP_REGEX_UNDO) *kept++ = *frame;
        if (frame->kind != JP_REGEX_OUTCOME) continue;
        /* A look-around holds whatever follows it. One that captures must run again to do so. */
        frame->extra++;
        if (operation == JP_REGEX_ATOMIC)
            *kept++ = *frame;
        else if (operation != JP_REGEX_CAPTURING_LOOK)
            jp_regex_note(search, frame->index + frame->extra, frame->at);
    }
    jp_regex_stack.count = (size_t)(kept - jp_regex_stack.frames);
    return region;
}

/* Gives whether the region was a look-around. */
static bool jp_regex_leave(jp_regex_search *search, jp_regex_thread *thread) {
    jp_regex_frame region = jp_regex_cut(search);
    const jp_regex_instruction *code = search->regex->code, *opener = code + region.index;
    thread->it = opener->operation == JP_REGEX_NEGATIVE_LOOK ? NULL : code + opener->x;
    if (opener->operation == JP_REGEX_ATOMIC) return false;
    thread->at = region.at;
    return true;
}

static void jp_regex_enter(const jp_regex_search *search, const jp_regex_instruction *opener,
                           uint32_t at, jp_regex_thread *thread) {
    jp_regex_push(JP_REGEX_REGION, opener - search->regex->code, at, 0);
    int32_t back = opener->y;
    while (back > 0 && at > 0) {
        char byte = (char)search->text[--at];
        back -= search->regex->is_bytes || !jp_continues_character(byte);
    }
    thread->it = back > 0 ? NULL : opener + 1;
    thread->at = at;
}

static void jp_regex_replay(jp_regex_search *search, int regions, jp_regex_thread *thread) {
    while (regions-- > 0)
        if (jp_regex_leave(search, thread)) return;
    thread->it = NULL;
}

/* Counts a choice as a step. If the memo knows it, repeats what came of it and gives true. */
NIFC_INLINE bool jp_regex_is_replayed(jp_regex_search *search, const jp_regex_instruction *it,
                                      uint32_t at, jp_regex_thread *thread) {
    if (NIFC_LIKELY(--search->steps_left >= 0)) return false;
    if (it->memo < 0 || !jp_regex_needs_memo(search, at)) return false;
    int regions = jp_regex_recall(search, it, at);
    if (regions >= 0) jp_regex_replay(search, regions, thread);
    return regions >= 0;
}

/* Characters. */

static uint32_t jp_regex_long_member_size(const jp_regex_search *search, jp_regex_set *set,
                                          uint32_t at) {
    const char *start = (const char *)search->text + at, *end = start;
    if (search->regex->is_bytes) return 0;
    uint32_t code = jp_read_character(&end);
    uint32_t *recent = &set->recent[code % JP_REGEX_RECENT_CHARACTERS];
    if (*recent / 2 != code) *recent = 2 * code + jp_regex_set_has(set, code);
    return *recent % 2 ? (uint32_t)(end - start) : 0;
}

/* The size of the character at a position if it is in a set, or else 0. */
NIFC_INLINE uint32_t jp_regex_member_size(const jp_regex_search *search, jp_regex_set *set,
                                          uint32_t at) {
    if (at == search->end) return 0;
    if (set->has_byte[search->text[at]]) return 1;
    return search->text[at] < JP_ASCII_COUNT ? 0 : jp_regex_long_member_size(search, set, at);
}

NIFC_INLINE bool jp_regex_may_go_on(const jp_regex_search *search, const jp_regex_instruction *it,
                                    uint32_t at) {
    return at == search->end || jp_regex_may_begin(it, search->text[at]);
}

static bool jp_regex_is_word_edge(const jp_regex_search *search, jp_regex_set *word, uint32_t at) {
    bool starts_word = jp_regex_member_size(search, word, at) != 0;
    if (at-- == 0) return starts_word;
    while (!search->regex->is_bytes && jp_continues_character((char)search->text[at]))
        at--;
    return starts_word != (jp_regex_member_size(search, word, at) != 0);
}

static bool jp_regex_anchor_holds(const jp_regex_search *search, const jp_regex_instruction *it,
                                  uint32_t at) {
    switch ((jp_regex_anchor)it->x) {
    case JP_REGEX_TEXT_START:
        return at == 0;
    case JP_REGEX_TEXT_END:
        return at == search->end;
    case JP_REGEX_LAST_LINE_END:
        return at == search->end || (at + 1 == search->end && search->text[at] == '\n');
    case JP_REGEX_LINE_START:
        return at == 0 || search->text[at - 1] == '\n';
    case JP_REGEX_LINE_END:
        return at == search->end || search->text[at] == '\n';
    default:
        /* As in Python, an empty text has neither. */
        return search->end > 0 && jp_regex_is_word_edge(search, search->regex->sets + it->y, at) ==
                                      (it->x == JP_REGEX_WORD_EDGE);
    }
}

/* Runs. */

/* Each position of a run without a limit is a choice. The run stops short of one that has been
 * tried, where a possessive one would only come to an end that has failed. */
static uint32_t jp_regex_run_with_memo(jp_regex_search *search, const jp_regex_instruction *it,
                                       uint32_t at) {
    for (uint32_t size; (size = jp_regex_member_size(search, search->regex->sets + it->x, at));
         at += size)
        if (jp_regex_recall(search, it, at + size) >= 0)
            return it->operation == JP_REGEX_RUN ? at : JP_REGEX_UNSET;
    return at;
}

/* Gives where a run ends, or JP_REGEX_UNSET. */
NIFC_INLINE uint32_t jp_regex_run_end(jp_regex_search *search, const jp_regex_instruction *it,
                                      uint32_t at) {
    jp_regex_set *set = search->regex->sets + it->x;
    const unsigned char *text = search->text;
    uint32_t start = at, end = search->end, size;
    if (it->y >= 0) {
        for (int32_t left = it->y; left > 0 && (size = jp_regex_member_size(search, set, at));
             left--)
            at += size;
    } else if (NIFC_UNLIKELY(search->memo != NULL)) {
        return jp_regex_run_with_memo(search, it, at);
    } else {
        do {
            while (at != end && set->has_byte[text[at]])
                at++;
            at += size = jp_regex_member_size(search, set, at);
        } while (size != 0);
    }
    search->steps_left -= at - start;
    return at;
}

/* Gives the last position from `low` to `at` that is worth going on from with `next`. */
NIFC_INLINE uint32_t jp_regex_give_back(const jp_regex_search *search,
                                        const jp_regex_instruction *next, uint32_t low,
                                        uint32_t at) {
    while (at > low && !jp_regex_may_go_on(search, next, at))
        at--;
    if (at > low) jp_regex_push(JP_REGEX_GIVE_BACK, next - search->regex->code, at - 1, low);
    return at;
}

/* The search. */

/* Finds the latest choice that is still open, unless there is none. */
static bool jp_regex_backtrack(jp_regex_search *search, jp_regex_thread *thread) {
    const jp_regex_instruction *code = search->regex->code;
    while (jp_regex_stack.count > 0) {
        jp_regex_frame frame = jp_regex_stack.frames[--jp_regex_stack.count];
        thread->at = frame.at;
        switch ((jp_regex_frame_kind)frame.kind) {
        case JP_REGEX_RETRY:
            thread->it = code + frame.index;
            return true;
        case JP_REGEX_GIVE_BACK:
            thread->it = code + frame.index;
            thread->at = jp_regex_give_back(search, thread->it, frame.extra, frame.at);
            return true;
        case JP_REGEX_UNDO:
            search->regex->slots[frame.index] = frame.at;
            break;
        case JP_REGEX_REGION:
            if (code[frame.index].operation != JP_REGEX_NEGATIVE_LOOK) break;
            thread->it = code + code[frame.index].x;
            return true;
        case JP_REGEX_OUTCOME:
            jp_regex_note(search, frame.index + frame.extra, frame.at);
            break;
        }
    }
    return false;
}

/* Runs a thread, in variables that can be registers. Gives true if it is accepted, and false if it
 * fails or if another function has moved it. */
NIFC_INLINE bool jp_regex_follow(jp_regex_search *search, jp_regex_thread *thread) {
    const jp_regex *regex = search->regex;
    const jp_regex_instruction *code = regex->code, *it = thread->it;
    uint32_t at = thread->at, size, end;
    for (;;) {
        switch (it->operation) {
        case JP_REGEX_BYTE:
            if (at == search->end || search->text[at] != it->x) goto fail;
            at++;
            it++;
            break;
        case JP_REGEX_SET:
            if (!(size = jp_regex_member_size(search, regex->sets + it->x, at))) goto fail;
            at += size;
            it++;
            break;
        case JP_REGEX_RUN:
        case JP_REGEX_POSSESSIVE_RUN:
            if (jp_regex_is_replayed(search, it, at, thread)) return false;
            if ((end = jp_regex_run_end(search, it, at)) == JP_REGEX_UNSET) goto fail;
            at = it->operation == JP_REGEX_RUN ? jp_regex_give_back(search, it + 1, at, end) : end;
            it++;
            break;
        case JP_REGEX_SPLIT:
            if (jp_regex_is_replayed(search, it, at, thread)) return false;
            if (!jp_regex_may_go_on(search, code + it->x, at)) {
                it = code + it->y;
                break;
            }
            if (jp_regex_may_go_on(search, code + it->y, at))
                jp_regex_push(JP_REGEX_RETRY, it->y, at, 0);
            it = code + it->x;
            break;
        case JP_REGEX_JUMP:
            it = code + it->x;
            break;
        case JP_REGEX_SAVE:
            jp_regex_push(JP_REGEX_UNDO, it->x, regex->slots[it->x], 0);
            regex->slots[it->x] = at;
            it++;
            break;
        case JP_REGEX_EXIT_IF_EMPTY:
            it = regex->slots[it->y] == at ? code + it->x : it + 1;
            break;
        case JP_REGEX_ANCHOR:
            if (!jp_regex_anchor_holds(search, it, at)) goto fail;
            it++;
            break;
        case JP_REGEX_ACCEPT:
            if (at < search->least_end) goto fail;
            thread->at = at;
            return true;
        case JP_REGEX_LEAVE:
            thread->at = at;
            jp_regex_leave(search, thread);
            return false;
        default:
            jp_regex_enter(search, it, at, thread);
            return false;
        }
    }
fail:
    thread->it = NULL;
    return false;
}

static uint32_t jp_regex_last_group(const jp_regex *regex) {
    for (size_t i = jp_regex_stack.count; i-- > 0;) {
        const jp_regex_frame *frame = &jp_regex_stack.frames[i];
        uint32_t slot = frame->index;
        if (frame->kind == JP_REGEX_UNDO && slot < regex->group_slots && slot % 2) return slot / 2;
    }
    return 0;
}

static bool jp_regex_attempt(jp_regex_search *search) {
    const jp_regex *regex = search->regex;
    jp_regex_thread thread = {regex->code, search->start};
    while (!jp_regex_follow(search, &thread))
        if (!thread.it && !jp_regex_backtrack(search, &thread)) return false;
    regex->slots[0] = search->start;
    regex->slots[1] = thread.at;
    search->last_group = regex->group_slots > 2 ? jp_regex_last_group(regex) : 0;
    jp_regex_stack.count = 0;
    return true;
}

/* The first position from `at` on where a match may begin, or the end. */
static uint32_t jp_regex_next_start(const jp_regex_search *search, uint32_t at) {
    if (search->regex->first_byte >= 0) {
        const unsigned char *found =
            memchr(search->text + at, search->regex->first_byte, search->end - at);
        return found ? (uint32_t)(found - search->text) : search->end;
    }
    while (!jp_regex_may_go_on(search, search->regex->code, at))
        at++;
    return at;
}

void jp_regex_begin(jp_regex_search *search, uint32_t start, uint32_t end) {
    search->start = search->least_end = search->furthest = start;
    search->end = end;
    search->steps_left = JP_REGEX_FREE_STEPS;
    search->memo = NULL;
    search->memo_start = search->memo_end = 0;
}

bool jp_regex_run(jp_regex_search *search, bool is_anchored) {
    for (uint32_t slot = 0; slot < search->regex->group_slots; slot++)
        search->regex->slots[slot] = JP_REGEX_UNSET;
    is_anchored |= search->regex->is_anchored;
    for (;; search->start++) {
        if (!is_anchored) search->start = jp_regex_next_start(search, search->start);
        if (jp_regex_attempt(search)) return true;
        if (is_anchored || search->start == search->end) return false;
    }
}

/* The memo stays, or all the matches together could take quadratic time. Whatever it says of later
 * positions did fail, but the choices where the match ended may have led to it. */
void jp_regex_advance(jp_regex_search *search) {
    uint32_t end = search->regex->slots[1];
    search->least_end = end == search->start ? end + 1 : end;
    search->start = end;
    if (search->memo) memset(jp_regex_row(search, end), 0, search->regex->memo_row_bytes);
}

void jp_regex_finish(jp_regex_search *search) {
    if (search->memo) free(search->memo);
    search->memo = NULL;
    if (jp_regex_stack.capacity <= JP_REGEX_KEPT_FRAMES) return;
    free(jp_regex_stack.frames);
    jp_regex_stack.frames = NULL;
    jp_regex_stack.capacity = 0;
}
