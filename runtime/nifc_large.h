/* For values that are too large for the stack. nifc copies this text into the C that needs it. */
#include "nifc_program.h"

/* No header is included, since the program may have its own use for the names in it. */
#if NIFC_GNU
#define NIFC_LIBC(function) __builtin_##function
#else
#define NIFC_LIBC(function) (function)
void(abort)(void);
void *(calloc)(size_t, size_t);
void(free)(void *);
void *(memcpy)(void *, const void *, size_t);
void *(memset)(void *, int, size_t);
#endif

NIFC_INLINE void nifc_zero(void *place, size_t size) {
    NIFC_LIBC(memset)(place, 0, size);
}

NIFC_INLINE void nifc_copy(void *place, const void *value, size_t size) {
    NIFC_LIBC(memcpy)(place, value, size);
}

/* Zeroed room for a value. The address of its block stands just before it. */
NIFC_INLINE void *nifc_allocate(size_t size, size_t alignment) {
    char *block = NIFC_LIBC(calloc)(1, sizeof block + alignment + size), *room;
    if (!block) NIFC_LIBC(abort)();
    room = block + sizeof block;
    room += (0 - (uintptr_t)room) & (alignment - 1);
    nifc_copy(room - sizeof block, &block, sizeof block);
    return room;
}

NIFC_INLINE void nifc_release(void *room) {
    char *block;
    nifc_copy(&block, (char *)room - sizeof block, sizeof block);
    NIFC_LIBC(free)(block);
}

/* For a result, which C copies after the last statement of its function: the next one frees it. */
NIFC_INLINE void nifc_release_later(void *room) {
    static NIFC_THREAD_LOCAL void *previous;
    if (previous) nifc_release(previous);
    previous = room;
}
