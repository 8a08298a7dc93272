/* NURL's run-time checks, raw memory and owners. An `at` is the "file:line" of the call. */
#ifndef NURL_CORE_H
#define NURL_CORE_H

#include "nurl/streams.h"

#include "nurl/lengths.h"

#include <stdlib.h>
#include <string.h>

/* The function pointers that the C library takes, for casts in foreign calls. */
NURL_KNOWN typedef void (*nurl_c_action)(void);
NURL_KNOWN typedef void (*nurl_c_handler)(int);
NURL_KNOWN typedef int (*nurl_c_comparison)(const void *, const void *);

/* Each prints `at` and its cause, and exits with 101. */
NIFC_COLD NIFC_NORETURN void nurl_stop(const char *cause, const char *at);
NIFC_COLD NIFC_NORETURN void nurl_stop_index(int64_t length, int64_t index, const char *at);
NIFC_COLD NIFC_NORETURN void nurl_stop_with_errno(const char *cause, const char *at);

/* The message of a panic for an index. It lasts until the next call. */
NURL_BUILTIN NIFC_COLD char *nurl_index_message(int64_t index, int64_t length);

NURL_FORCE_INLINE NURL_PURE char *nurl_or_empty(const char *text) {
    return (char *)(text ? text : "");
}

NURL_FORCE_INLINE NURL_STOPS int64_t nurl_index(int64_t length, int64_t index, const char *at) {
    if (NIFC_UNLIKELY((uint64_t)index >= (uint64_t)length)) nurl_stop_index(length, index, at);
    return index;
}

NURL_FORCE_INLINE NURL_STOPS int64_t nurl_divisor(int64_t divisor, const char *at) {
    if (NIFC_UNLIKELY(divisor == 0)) nurl_stop("division by zero", at);
    return divisor;
}

NURL_INLINE_BUILTIN NURL_EXITS void nurl_exit(int64_t code) {
    exit(nurl_close_streams((int)(code & 255)));
}

void nurl_start(int count, char **arguments);
NURL_BUILTIN NURL_PURE NURL_READS_ARGUMENTS int64_t nurl_argc(void);
NURL_BUILTIN NURL_STOPS NURL_READS_ARGUMENTS char *nurl_argv(int64_t index, const char *at);

/* Hides from the C compiler what a pointer points to. */
NURL_API NURL_PURE void *nurl_opaque(void *pointer);

/* Raw memory is `malloc`'s, so the program may free any of it with `free`. */

NIFC_INLINE char *nurl_allocated(void *memory, const char *at) {
    if (NIFC_UNLIKELY(!memory)) nurl_stop("out of memory: allocation failed", at);
    return memory;
}

/* At least 1, because the C library may give null for 0. */
NIFC_INLINE size_t nurl_size(int64_t size, const char *at) {
    if (NIFC_UNLIKELY((uint64_t)size > SIZE_MAX / 2)) nurl_allocated(NULL, at);
    return size ? (size_t)size : 1;
}

NURL_INLINE_BUILTIN NURL_STOPS NURL_RAW char *nurl_alloc(int64_t size, const char *at) {
    return nurl_allocated(malloc(nurl_size(size, at)), at);
}

NURL_INLINE_BUILTIN NURL_STOPS NURL_RAW char *nurl_zalloc(int64_t size, const char *at) {
    return nurl_allocated(calloc(nurl_size(size, at), 1), at);
}

NURL_INLINE_BUILTIN NURL_STOPS NURL_RAW char *nurl_realloc(NURL_FREED char *memory, int64_t size,
                                                           const char *at) {
    return nurl_allocated(realloc(memory, nurl_size(size, at)), at);
}

NURL_INLINE_BUILTIN void nurl_free(NURL_FREED char *memory) {
    free(memory);
}

/* A new string of the first `length` bytes of `source`. */
char *nurl_new_string(const char *source, size_t length, const char *at);

/* The same for all of `text`, or null for null. */
NURL_BUILTIN NURL_STOPS char *nurl_copy_text(NURL_RAW const char *text, const char *at);

NURL_INLINE_BUILTIN void nurl_memcpy(NURL_WRITTEN char *to, NURL_RAW const char *from,
                                     int64_t size) {
    if (size > 0) memmove(to, from, (size_t)size);
}

NURL_INLINE_BUILTIN void nurl_memset(NURL_WRITTEN char *to, int64_t byte, int64_t size) {
    if (size > 0) memset(to, (int)(byte & 255), (size_t)size);
}

NURL_INLINE_BUILTIN NURL_PURE int64_t nurl_peek(NURL_RAW const char *words, int64_t index) {
    int64_t word;
    memcpy(&word, words + index * 8, 8);
    return word;
}

NURL_INLINE_BUILTIN void nurl_poke(NURL_WRITTEN char *words, int64_t index,
                                   NURL_STORED int64_t word) {
    memcpy(words + index * 8, &word, 8);
}

/* Their twins for a program that measures strings. See nurl/lengths.h. */

NURL_INLINE NURL_STOPS char *nurl_noted_alloc(int64_t size, const char *at) {
    return nurl_note_allocation(nurl_alloc(size, at), (size_t)size);
}

NURL_INLINE NURL_STOPS char *nurl_noted_zalloc(int64_t size, const char *at) {
    return nurl_note_allocation(nurl_zalloc(size, at), (size_t)size);
}

NURL_INLINE NURL_STOPS char *nurl_noted_realloc(char *memory, int64_t size, const char *at) {
    return nurl_note_allocation(nurl_realloc(memory, size, at), (size_t)size);
}

NURL_INLINE void nurl_noted_memcpy(char *to, const char *from, int64_t size) {
    nurl_memcpy(to, from, size);
    if (size > 0) nurl_note_write(to, (size_t)size);
}

NURL_INLINE void nurl_noted_memset(char *to, int64_t byte, int64_t size) {
    nurl_memset(to, byte, size);
    if (size > 0) nurl_note_write(to, (size_t)size);
}

NURL_INLINE void nurl_noted_poke(char *words, int64_t index, int64_t word) {
    nurl_poke(words, index, word);
    nurl_note_write(words + index * 8, 8);
}

/* An owner counts the references to one allocation. It is a record of its own, so that the
 * allocation stays a plain block which the program may take over and free at any time. */
typedef struct nurl_owner nurl_owner;
/* Drops what the allocation holds. */
typedef void (*nurl_finisher)(nurl_owner *);
struct nurl_owner {
    size_t references;
    void *allocation;
    size_t capacity;
    nurl_finisher finish;
    /* The owners of a slice's elements. */
    void *parts;
    size_t part_count;
    bool is_handed_over;
    /* The owner that this one is a loan of, if any. See nurl/loans.h. */
    nurl_owner *lender;
    /* The next record that is spare, or that waits for its `finish`. */
    nurl_owner *next;
};

/* Spare records keep their small blocks, so most strings and closures need no `malloc`. */
extern nurl_owner *nurl_spare_owners;
extern int nurl_spare_owner_count;

/* Each puts the first reference to an allocation in `*place`, and gives the allocation. With
 * a null `place` the caller owns the allocation, and no record is made. */
void *nurl_adopt(nurl_owner **place, void *allocation, size_t capacity, const char *at);
NIFC_NOINLINE void *nurl_own_new_block(nurl_owner **place, size_t size, const char *at);

NIFC_INLINE void *nurl_own(nurl_owner **place, size_t size, const char *at) {
    nurl_owner *owner = nurl_spare_owners;
    if (NIFC_UNLIKELY(!place || !owner || owner->capacity < size))
        return nurl_own_new_block(place, size, at);
    nurl_spare_owners = owner->next;
    nurl_spare_owner_count--;
    owner->references = 1;
    *place = owner;
    return owner->allocation;
}

NURL_INLINE NURL_STOPS void *nurl_own_copy(nurl_owner **place, const void *source, size_t size,
                                           nurl_finisher finish, const char *at) {
    void *copy = nurl_own(place, size, at);
    (*place)->finish = finish;
    return memcpy(copy, source, size);
}

/* For a value that has a `drop` method, whose owner only counts. */
NURL_INLINE NURL_STOPS void nurl_begin(nurl_owner **place, const char *at) {
    nurl_adopt(place, NULL, 0, at);
}

NURL_API NURL_STOPS void nurl_add_parts(nurl_owner *owner, int64_t count, int64_t size,
                                        const char *at);
NIFC_NOINLINE void nurl_destroy(nurl_owner *owner);

NURL_INLINE void nurl_retain(nurl_owner *owner) {
    if (owner) owner->references++;
}

NURL_INLINE NURL_REENTERS void nurl_drop(nurl_owner **place) {
    nurl_owner *owner = *place;
    if (!owner) return;
    *place = NULL;
    if (--owner->references == 0) nurl_destroy(owner);
}

/* Drops a reference, and tells whether it was the last to a value that is still the compiler's. */
NURL_INLINE NURL_REENTERS bool nurl_expire(nurl_owner **place) {
    bool is_due = *place && (*place)->references == 1 && !(*place)->is_handed_over;
    nurl_drop(place);
    return is_due;
}

NURL_INLINE void nurl_hand_over(nurl_owner *owner) {
    if (owner && !owner->lender) owner->is_handed_over = true;
}

NURL_INLINE NURL_PURE void *nurl_allocation(const nurl_owner *owner) {
    return owner->allocation;
}

NURL_INLINE NURL_PURE void *nurl_parts(const nurl_owner *owner) {
    return owner->parts;
}

NURL_INLINE NURL_PURE int64_t nurl_part_count(const nurl_owner *owner) {
    return (int64_t)owner->part_count;
}

#endif
