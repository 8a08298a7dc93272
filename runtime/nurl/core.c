#include "nurl/core.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

#define NURL_STOP_CODE 101

void nurl_stop(const char *cause, const char *at) {
    nurl_report_error(cause, at);
    /* No exit handler runs: a stop drops nothing, and a leak checker would report that. */
    _Exit(nurl_close_streams(NURL_STOP_CODE));
}

void nurl_stop_with_errno(const char *cause, const char *at) {
    char explained[256];
    snprintf(explained, sizeof explained, "%s: %s", cause, strerror(errno));
    nurl_stop(explained, at);
}

void nurl_stop_index(int64_t length, int64_t index, const char *at) {
    char cause[128];
    snprintf(cause, sizeof cause,
             "slice index out of range: the index is %" PRId64 " but the length is %" PRId64, index,
             length);
    nurl_stop(cause, at);
}

char *nurl_index_message(int64_t index, int64_t length) {
    static char message[128];
    snprintf(message, sizeof message,
             "index out of bounds: the index is %" PRId64 " but the length is %" PRId64, index,
             length);
    return message;
}

static int nurl_argument_count;
static char **nurl_arguments;

void nurl_start(int count, char **arguments) {
    nurl_argument_count = count;
    nurl_arguments = arguments;
}

int64_t nurl_argc(void) {
    return nurl_argument_count;
}

char *nurl_argv(int64_t index, const char *at) {
    const char *argument = index >= 0 && index < nurl_argument_count ? nurl_arguments[index] : "";
    return nurl_new_string(argument, strlen(argument), at);
}

void *nurl_opaque(void *pointer) {
    return pointer;
}

char *nurl_new_string(const char *source, size_t length, const char *at) {
    char *text = nurl_allocated(malloc(length + 1), at);
    memcpy(text, source, length);
    text[length] = '\0';
    return text;
}

char *nurl_copy_text(const char *text, const char *at) {
    if (!text) return NULL;
    size_t length = strlen(text);
    return nurl_note_allocation(nurl_new_string(text, length, at), length + 1);
}

/* No record is kept where that would hide a use after its end from the sanitizer. */
#if defined(__SANITIZE_ADDRESS__)
#define NURL_MOST_SPARE_OWNERS 0
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define NURL_MOST_SPARE_OWNERS 0
#endif
#endif
#ifndef NURL_MOST_SPARE_OWNERS
#define NURL_MOST_SPARE_OWNERS 1024
#endif

/* No string in such a block is long, so reusing one leaves every remembered length true. */
#define NURL_LARGEST_SPARE_BLOCK NURL_LONG_STRING

nurl_owner *nurl_spare_owners;
int nurl_spare_owner_count;

void *nurl_adopt(nurl_owner **place, void *allocation, size_t capacity, const char *at) {
    static const nurl_owner blank = {1, NULL, 0, NULL, NULL, 0, false, NULL, NULL};
    if (!place) return nurl_note_allocation(allocation, capacity);
    nurl_owner *owner = nurl_spare_owners;
    if (owner) {
        nurl_spare_owners = owner->next;
        nurl_spare_owner_count--;
        free(owner->allocation);
    } else {
        owner = (void *)nurl_alloc(sizeof *owner, at);
    }
    *owner = blank;
    owner->allocation = allocation;
    owner->capacity = capacity;
    *place = owner;
    return nurl_note_allocation(allocation, capacity);
}

void *nurl_own_new_block(nurl_owner **place, size_t size, const char *at) {
    return nurl_adopt(place, nurl_allocated(malloc(size), at), size, at);
}

void nurl_add_parts(nurl_owner *owner, int64_t count, int64_t size, const char *at) {
    owner->parts = nurl_zalloc(count * size, at);
    owner->part_count = (size_t)count;
}

NIFC_FORCE_INLINE void nurl_retire(nurl_owner *owner) {
    bool is_full = nurl_spare_owner_count == NURL_MOST_SPARE_OWNERS;
    if (NIFC_UNLIKELY(is_full || owner->is_handed_over ||
                      owner->capacity > NURL_LARGEST_SPARE_BLOCK)) {
        if (!owner->is_handed_over) free(owner->allocation);
        free(owner->parts);
        free(owner);
        return;
    }
    owner->next = nurl_spare_owners;
    nurl_spare_owners = owner;
    nurl_spare_owner_count++;
}

/* A long chain of closures or slices would exhaust the stack, so past this depth the rest waits. */
#define NURL_DEEPEST_FINISH 256

static int nurl_finish_depth;
static nurl_owner *nurl_waiting_owners;

static NIFC_NOINLINE void nurl_finish(nurl_owner *owner) {
    if (nurl_finish_depth == NURL_DEEPEST_FINISH) {
        owner->next = nurl_waiting_owners;
        nurl_waiting_owners = owner;
        return;
    }
    nurl_finish_depth++;
    while (owner) {
        owner->finish(owner);
        if (owner->parts) free(owner->parts);
        owner->finish = NULL;
        owner->parts = NULL;
        nurl_retire(owner);
        owner = nurl_finish_depth == 1 ? nurl_waiting_owners : NULL;
        if (owner) nurl_waiting_owners = owner->next;
    }
    nurl_finish_depth--;
}

void nurl_destroy(nurl_owner *owner) {
    if (owner->finish && !owner->is_handed_over) {
        nurl_finish(owner);
    } else {
        nurl_retire(owner);
    }
}
