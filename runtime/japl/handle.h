/* Native objects that the collector owns, such as open files. */
#ifndef JP_HANDLE_H
#define JP_HANDLE_H

#include "japl/primitive.h"

typedef struct jp_handle_type {
    const char *name;
    /* NULL, or runs once: when the handle is collected, or at exit. It does not allocate in the
     * heap. Giving false makes the program's exit code 1. */
    bool (*close)(void *data);
} jp_handle_type;

/* Its data follows it. */
typedef union jp_handle {
    struct {
        jp_object header;
        const jp_handle_type *type;
    } head;
    double alignment;
} jp_handle;

/* A handle with `bytes` of zeros as its data, which never moves and holds no jp_ref. */
jp_ref jp_handle_new(const jp_handle_type *type, size_t bytes);

NIFC_INLINE const jp_handle_type *jp_handle_type_of(jp_ref handle) {
    return ((jp_handle *)(void *)handle)->head.type;
}

NIFC_INLINE void *jp_handle_data(jp_ref handle) {
    return (jp_handle *)(void *)handle + 1;
}

#endif
