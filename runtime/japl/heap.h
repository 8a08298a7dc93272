/* Allocation. Objects never move, and allocating never collects: it only makes a collection due,
 * which generated code runs at its next safepoint. So a runtime function needs no roots unless it
 * calls back into the program. */
#ifndef JP_HEAP_H
#define JP_HEAP_H

#include "japl/value.h"

enum {
    JP_GRAIN = 8,
    /* Up to here every multiple of the grain has a bin, which the inline path serves. */
    JP_SMALL_BYTES = 256,
    JP_BINS = JP_SMALL_BYTES / JP_GRAIN + 13,
    JP_PAGE_BYTES = 16 * 1024
};

/* The run of free cells that objects of one size are taken from. */
typedef struct jp_bin {
    unsigned char *cursor;
    unsigned char *limit;
} jp_bin;

/* The start of a page, which is aligned to its size and holds cells of one bin. */
typedef struct jp_page {
    struct jp_page *next;
    uint32_t bin;
    uint32_t cell_bytes;
    /* 2^32 / cell_bytes, rounded up, which turns a cell's offset into its number. */
    uint32_t reciprocal;
    /* How many cells it has, and how many of them are marked. */
    uint16_t cells, live;
    /* A bit for each marked cell, to find free runs without reading them. */
    uint64_t marks[JP_PAGE_BYTES / JP_GRAIN / 64];
} jp_page;

enum { JP_FIRST_CELL = (sizeof(jp_page) + JP_GRAIN - 1) / JP_GRAIN * JP_GRAIN };

extern jp_bin jp_bins[JP_BINS];
extern bool jp_collection_due;
/* An object is marked when its mark equals this, which is never 0. */
extern uint8_t jp_epoch;
/* The size of all marked objects. */
extern size_t jp_marked_bytes;

NIFC_NORETURN void jp_out_of_memory(void);
/* Makes room for one more item in an array from malloc, which it gives back. */
void *jp_grow_array(void *items, size_t count, size_t *capacity, size_t item_bytes);
/* `fixed + count * each`, or the end of the program if that is more than there can be. */
NIFC_INLINE size_t jp_total_bytes(size_t fixed, uint64_t count, size_t each) {
    bool is_small = (fixed | count | each) < (uint64_t)1 << (4 * sizeof(size_t) - 2);
    if (!is_small && each != 0 && (fixed > SIZE_MAX / 2 || count > (SIZE_MAX / 2 - fixed) / each))
        jp_out_of_memory();
    return fixed + (size_t)count * each;
}

jp_ref jp_allocate_slowly(size_t bytes, jp_kind kind, uint32_t shape);
NIFC_NOINLINE void jp_remember(jp_ref owner);

/* Takes the next cell of a bin that has one. */
NIFC_INLINE jp_ref jp_bump(size_t grains, jp_kind kind, uint32_t shape) {
    jp_ref object = (jp_ref)(void *)jp_bins[grains].cursor;
    jp_object header = {(uint8_t)kind, 0, 0, 0, shape};
    jp_bins[grains].cursor += grains * JP_GRAIN;
    *object = header;
    return object;
}

/* Only the header is set. */
JP_INLINE JP_ALLOCATES_LITTLE jp_ref jp_new(size_t bytes, jp_kind kind, uint32_t shape) {
    size_t grains = (bytes + JP_GRAIN - 1) / JP_GRAIN;
    if (NIFC_LIKELY(bytes <= JP_SMALL_BYTES && jp_bins[grains].cursor != jp_bins[grains].limit))
        return jp_bump(grains, kind, shape);
    return jp_allocate_slowly(bytes, kind, shape);
}

/* One of the runtime's own objects, whose first fields are `refs` references, all nil. */
NIFC_INLINE void *jp_new_record(size_t bytes, jp_kind kind, int refs) {
    jp_ref record = jp_new(bytes, kind, kind);
    record->detail = (uint8_t)refs;
    while (refs-- > 0)
        ((jp_ref *)(void *)(record + 1))[refs] = NULL;
    return record;
}

/* Follows every store of a reference into an object that may have met a collection. */
JP_INLINE void jp_written(jp_ref owner) {
    if (NIFC_UNLIKELY(owner->flags & JP_WATCHED)) jp_remember(owner);
}

/* Raw bytes that live as long as the collector reaches `jp_blob_header` of them. */
void *jp_blob_new(size_t bytes);
/* A blob with memory of its own, the only kind that can be made during a collection. */
void *jp_blob_alone(size_t bytes);
/* Enlarges a blob that has one owner, keeping its first `kept` bytes. */
void *jp_blob_grow(void *blob, size_t kept, size_t bytes);

NIFC_INLINE jp_ref jp_blob_header(const void *blob) {
    return (jp_ref)(uintptr_t)blob - 1;
}

/* What the collector needs of the heap. */

/* With an interval, every object is allocated alone and overwritten when it dies. */
void jp_heap_start(unsigned long stress_interval);
/* Forgets all marks, so that the next trace decides about every object. */
void jp_heap_unmark(void);
size_t jp_large_bytes(jp_ref object);
size_t jp_heap_pages(void);
/* Frees what is not marked. The next collection is due after `budget` more bytes. */
void jp_heap_sweep(size_t budget);
/* Gives each object that was written since the last collection, then NULL. */
jp_ref jp_next_remembered(void);

/* Marks an object in the heap and gives its size. */
NIFC_INLINE size_t jp_heap_mark(jp_ref object) {
    object->mark = jp_epoch;
    if (object->flags & JP_LARGE) return jp_large_bytes(object);
    jp_page *page = (jp_page *)((uintptr_t)object & ~(uintptr_t)(JP_PAGE_BYTES - 1));
    uint64_t offset = (uintptr_t)object % JP_PAGE_BYTES - JP_FIRST_CELL;
    size_t cell = (size_t)(offset * page->reciprocal >> 32);
    page->marks[cell / 64] |= UINT64_C(1) << cell % 64;
    page->live++;
    return page->cell_bytes;
}

#endif
