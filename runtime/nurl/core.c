#include "nurl/core.h"

#include <inttypes.h>
#include <stdio.h>

#define NURL_STOP_CODE 101

void nurl_stop(const char *cause, const char *at) {
    fflush(stdout);
    fprintf(stderr, "%s: error: %s\n", at, cause);
    /* No exit handler runs: a stop drops nothing, and a leak checker would report that. */
    fflush(NULL);
    _Exit(NURL_STOP_CODE);
}

void nurl_stop_index(int64_t length, int64_t index, const char *at) {
    char cause[128];
    snprintf(cause, sizeof cause,
             "slice index out of range: the index is %" PRId64 " but the length is %" PRId64, index,
             length);
    nurl_stop(cause, at);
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

/* Unused records are kept for reuse, except where that would hide a misuse from the sanitizer. */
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

static nurl_owner *nurl_spare_owners;
static int nurl_spare_owner_count;

nurl_owner *nurl_adopt(void *allocation, void (*finish)(nurl_owner *), const char *at) {
    nurl_owner *owner = nurl_spare_owners;
    if (owner) {
        nurl_spare_owners = owner->allocation;
        nurl_spare_owner_count--;
    } else {
        owner = (void *)nurl_alloc(sizeof *owner, at);
    }
    owner->references = 1;
    owner->allocation = allocation;
    owner->finish = finish;
    owner->parts = NULL;
    owner->is_handed_over = false;
    return owner;
}

void nurl_add_parts(nurl_owner *owner, int64_t count, int64_t size, const char *at) {
    owner->parts = nurl_zalloc(count * size, at);
    owner->part_count = (size_t)count;
}

static void nurl_free_owner(nurl_owner *owner) {
    if (!owner->is_handed_over) free(owner->allocation);
    if (owner->parts) free(owner->parts);
    if (nurl_spare_owner_count == NURL_MOST_SPARE_OWNERS) {
        free(owner);
        return;
    }
    owner->allocation = nurl_spare_owners;
    nurl_spare_owners = owner;
    nurl_spare_owner_count++;
}

/* A long chain of closures or slices would exhaust the stack, so past this depth the rest waits. */
#define NURL_DEEPEST_FINISH 256

typedef struct nurl_waiting {
    nurl_owner *owner;
    struct nurl_waiting *next;
} nurl_waiting;

static int nurl_finish_depth;
static nurl_waiting *nurl_waiting_owners;

static void nurl_finish(nurl_owner *owner) {
    nurl_finish_depth++;
    owner->finish(owner);
    nurl_finish_depth--;
    nurl_free_owner(owner);
}

void nurl_destroy(nurl_owner *owner) {
    nurl_waiting *waiting;
    if (!owner->finish || owner->is_handed_over) {
        nurl_free_owner(owner);
    } else if (nurl_finish_depth >= NURL_DEEPEST_FINISH && (waiting = malloc(sizeof *waiting))) {
        waiting->owner = owner;
        waiting->next = nurl_waiting_owners;
        nurl_waiting_owners = waiting;
    } else {
        nurl_finish(owner);
        while (nurl_finish_depth == 0 && (waiting = nurl_waiting_owners)) {
            nurl_waiting_owners = waiting->next;
            nurl_finish(waiting->owner);
            free(waiting);
        }
    }
}
