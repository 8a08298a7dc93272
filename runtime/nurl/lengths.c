/* The spans do not overlap, and stand in a splay tree, so those in use are near its root. */
#include "nurl/lengths.h"

#include <stdlib.h>

typedef struct nurl_span_node nurl_span_node;
struct nurl_span_node {
    nurl_span span;
    /* The subtrees of lower and of higher addresses. */
    nurl_span_node *sides[2];
};

nurl_span nurl_latest_span, nurl_span_bounds;
static nurl_span_node *nurl_span_root;
static const nurl_span nurl_no_span = {0, 0};

#define NURL_OVERLAPS (-1)

/* The side of `node` that the addresses from `start` to `end` are on. */
static int nurl_side_of(const nurl_span_node *node, uintptr_t start, uintptr_t end) {
    return end <= node->span.start ? 0 : start >= node->span.end ? 1 : NURL_OVERLAPS;
}

/* Gives `tree` a root that overlaps these addresses or, if none does, is next to them. */
static nurl_span_node *nurl_splay(nurl_span_node *tree, uintptr_t start, uintptr_t end) {
    nurl_span_node *passed[2] = {NULL, NULL}, **hooks[2];
    hooks[0] = &passed[0];
    hooks[1] = &passed[1];
    int side;
    while ((side = nurl_side_of(tree, start, end)) != NURL_OVERLAPS && tree->sides[side]) {
        nurl_span_node *child = tree->sides[side];
        if (nurl_side_of(child, start, end) == side) {
            tree->sides[side] = child->sides[!side];
            child->sides[!side] = tree;
            tree = child;
            if (!tree->sides[side]) break;
        }
        *hooks[!side] = tree;
        hooks[!side] = &tree->sides[side];
        tree = tree->sides[side];
    }
    for (side = 0; side < 2; side++) {
        *hooks[side] = tree->sides[side];
        tree->sides[side] = passed[side];
    }
    return tree;
}

/* Whether a span overlaps these addresses. If so, it is the root's. */
static bool nurl_find_span(uintptr_t start, uintptr_t end) {
    if (!nurl_span_root) return false;
    if (nurl_side_of(nurl_span_root, start, end) == NURL_OVERLAPS) return true;
    nurl_span_root = nurl_splay(nurl_span_root, start, end);
    return nurl_side_of(nurl_span_root, start, end) == NURL_OVERLAPS;
}

static nurl_span nurl_take_root_span(void) {
    nurl_span_node *root = nurl_span_root;
    nurl_span span = root->span;
    nurl_span_root = root->sides[1];
    if (root->sides[0]) {
        nurl_span_root = nurl_splay(root->sides[0], span.start, span.end);
        nurl_span_root->sides[1] = root->sides[1];
    }
    free(root);
    if (!nurl_span_root) nurl_span_bounds = nurl_no_span;
    return span;
}

static void nurl_widen_span(nurl_span *span, nurl_span other) {
    if (other.start < span->start) span->start = other.start;
    if (other.end > span->end) span->end = other.end;
}

/* Adds a span that overlaps no other, if it is long and there is memory for it. */
static bool nurl_add_span(nurl_span span) {
    bool is_long = span.end > span.start && span.end - span.start >= NURL_LONG_STRING;
    nurl_span_node *node = is_long ? malloc(sizeof *node) : NULL;
    if (!node) return false;
    node->span = span;
    node->sides[0] = node->sides[1] = NULL;
    if (nurl_span_root) {
        nurl_span_node *neighbour = nurl_splay(nurl_span_root, span.start, span.end);
        int side = span.start > neighbour->span.start;
        node->sides[side] = neighbour->sides[side];
        node->sides[!side] = neighbour;
        neighbour->sides[side] = NULL;
        nurl_widen_span(&nurl_span_bounds, span);
    } else {
        nurl_span_bounds = span;
    }
    nurl_span_root = node;
    return true;
}

void nurl_remember_span(uintptr_t start, size_t size) {
    nurl_span span;
    span.start = start;
    span.end = start + size;
    nurl_latest_span = span;
    while (nurl_find_span(span.start, span.end)) {
        nurl_span known = nurl_span_root->span;
        if (known.start <= span.start && span.end <= known.end) return;
        nurl_widen_span(&span, nurl_take_root_span());
    }
    if (!nurl_add_span(span)) nurl_latest_span = nurl_no_span;
}

void nurl_forget_span(uintptr_t start, size_t size) {
    while (size > 0 && nurl_find_span(start, start + size)) {
        nurl_span before = nurl_take_root_span(), after = before;
        before.end = start;
        after.start = start + size;
        nurl_add_span(before);
        nurl_add_span(after);
        nurl_latest_span = nurl_no_span;
    }
}

void nurl_forget_lengths(void) {
    while (nurl_span_root)
        nurl_take_root_span();
    nurl_latest_span = nurl_no_span;
}

size_t nurl_measure(const char *text, size_t limit) {
    uintptr_t start = (uintptr_t)text;
    /* The steps double, so that the scan goes little further than to the next known span. */
    size_t length = 0, step = NURL_LONG_STRING;
    while (length < limit && text[length]) {
        if (nurl_find_span(start + length, start + length + 1)) {
            length = (size_t)(nurl_span_root->span.end - start);
            continue;
        }
        if (step > limit - length) step = limit - length;
        const char *zero = memchr(text + length, '\0', step);
        length = zero ? (size_t)(zero - text) : length + step;
        step *= 2;
    }
    nurl_note_length(text, length);
    return length < limit ? length : limit;
}
