#include "nurl/literals.h"

/* Each copy starts with a pointer to the one before, so that a leak checker can reach them all. */
void *nurl_literal_copies;

char *nurl_writable_literal(char **latest, const char *literal, size_t size, const char *at) {
    if (*latest && memcmp(*latest, literal, size) == 0) return *latest;
    char *copy = nurl_noted_alloc((int64_t)(sizeof(void *) + size), at);
    memcpy(copy, &nurl_literal_copies, sizeof(void *));
    nurl_literal_copies = copy;
    *latest = memcpy(copy + sizeof(void *), literal, size);
    return *latest;
}
