#include "platform/stack.h"

#include <string.h>
#include <sys/resource.h>

enum {
    /* What `ulimit -s unlimited` counts as, so that runaway recursion ends before memory does. */
    NIFC_UNLIMITED_STACK = 128 * 1024 * 1024,
    NIFC_USUAL_STACK = 8 * 1024 * 1024,
    NIFC_LARGEST_STACK = 1024 * 1024 * 1024,
    /* Above the environment lie the path of the executable and the rest of a page. */
    NIFC_ABOVE_ENVIRONMENT = 8 * 1024
};

static size_t nifc_stack_limit(void) {
    struct rlimit stack, memory;
    size_t limit = NIFC_UNLIMITED_STACK;
    if (getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur != RLIM_INFINITY)
        limit = stack.rlim_cur < NIFC_LARGEST_STACK ? (size_t)stack.rlim_cur : NIFC_LARGEST_STACK;
#if defined(RLIMIT_AS)
    /* A stack beyond the usual must leave most of `ulimit -v` to the heap. */
    if (getrlimit(RLIMIT_AS, &memory) == 0)
        while (limit / 2 >= NIFC_USUAL_STACK && (rlim_t)limit > memory.rlim_cur / 16)
            limit /= 2;
#else
    (void)memory;
#endif
    return limit;
}

/* How far above `here` the last of some strings ends, of those that lie within `limit`. */
static size_t nifc_reach_of(char **strings, uintptr_t here, size_t limit) {
    size_t reach = 0;
    for (; strings && *strings; strings++) {
        size_t distance = (uintptr_t)*strings + strlen(*strings) - here;
        if (distance < limit && distance > reach) reach = distance;
    }
    return reach;
}

/* The limit includes the arguments and the environment, which lie at the top of the stack. */
size_t nifc_stack_room(char **arguments) {
    extern char **environ;
    size_t limit = nifc_stack_limit();
    uintptr_t here = NIFC_FRAME_ADDRESS(limit);
    size_t of_arguments = nifc_reach_of(arguments, here, limit);
    size_t of_environment = nifc_reach_of(environ, here, limit);
    size_t used = of_arguments > of_environment ? of_arguments : of_environment;
    used += NIFC_ABOVE_ENVIRONMENT;
    return limit > used ? limit - used : 0;
}
