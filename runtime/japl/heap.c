#include "japl/heap.h"

#include "nifc_output.h"
#include "platform/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    JP_CHUNK_BYTES = 1024 * 1024,
    /* A heap of this size goes on in chunks of this size, and asks for huge pages for them. */
    JP_HUGE_CHUNK_BYTES = 4 * NIFC_HUGE_PAGE_BYTES,
    JP_SMALL_BINS = JP_SMALL_BYTES / JP_GRAIN + 1,
    JP_FIRST_BUDGET = 256 * 1024,
    /* The room in cramped pages is left alone while they are this few, or an eighth of all. */
    JP_IDLE_PAGES = 8,
    JP_DEAD_BYTE = 0xDB
};

/* The sizes above JP_SMALL_BYTES. Each leaves little of a page unused. */
static const uint32_t jp_medium_bytes[JP_BINS - JP_SMALL_BINS] = {
    320, 376, 456, 536, 664, 760, 888, 1072, 1232, 1464, 1784, 2296};

/* Stands before an object that has memory of its own. */
typedef struct jp_large {
    uint64_t bytes;
    uint64_t index;
} jp_large;

/* A growing array of pointers. */
typedef struct jp_pointers {
    void **at;
    size_t count, capacity;
} jp_pointers;

/* How far a bin has worked through a page that has marked cells. */
typedef struct jp_sweep {
    jp_page *page;
    /* The number of the first of the 64 cells that it is at, and a bit for each that is free. */
    uint32_t first;
    uint64_t unmarked;
} jp_sweep;

jp_bin jp_bins[JP_BINS];
bool jp_collection_due;
uint8_t jp_epoch = 1;
size_t jp_marked_bytes;

static struct {
    jp_sweep sweeps[JP_BINS];
    /* For each bin, the pages that have room: in long runs, or in so short ones that allocation
     * keeps leaving its fast path. */
    jp_page *roomy[JP_BINS], *cramped[JP_BINS];
    size_t cramped_count;
    jp_page *empty;
    /* The pages of the newest chunk that were never used. */
    unsigned char *fresh, *fresh_end;
    /* `unswept` lists the pages whose marks may have changed since the last sweep. */
    jp_pointers chunks, pages, unswept;
    /* The first `old_large` have been through a collection. */
    jp_pointers large;
    size_t old_large;
    jp_pointers remembered;
    size_t budget;
    unsigned long stress_interval, stress_count;
} jp_heap;

void jp_out_of_memory(void) {
    static const char message[] = "fatal: out of memory\n";
    nifc_report(message, sizeof message - 1);
    exit(nifc_close_output(1));
}

void *jp_grow_array(void *items, size_t count, size_t *capacity, size_t item_bytes) {
    if (count < *capacity) return items;
    *capacity = 2 * count + 64;
    items = realloc(items, jp_total_bytes(0, *capacity, item_bytes));
    if (!items) jp_out_of_memory();
    return items;
}

static void jp_add_pointer(jp_pointers *array, void *pointer) {
    array->at = jp_grow_array(array->at, array->count, &array->capacity, sizeof(void *));
    array->at[array->count++] = pointer;
}

void jp_heap_start(unsigned long stress_interval) {
    jp_heap.budget = JP_FIRST_BUDGET;
    jp_heap.stress_interval = stress_interval;
}

static void jp_spend(size_t bytes) {
    if (bytes >= jp_heap.budget) jp_collection_due = true;
    jp_heap.budget -= bytes < jp_heap.budget ? bytes : jp_heap.budget;
}

/* Pages. */

static unsigned char *jp_first_cell(jp_page *page) {
    return (unsigned char *)page + JP_FIRST_CELL;
}

size_t jp_heap_pages(void) {
    return jp_heap.pages.count;
}

static void jp_push_page(jp_page **list, jp_page *page) {
    page->next = *list;
    *list = page;
}

static jp_page *jp_pop_page(jp_page **list) {
    jp_page *page = *list;
    if (page) *list = page->next;
    return page;
}

static void jp_add_chunk(void) {
    bool is_huge = jp_heap.pages.count >= JP_HUGE_CHUNK_BYTES / JP_PAGE_BYTES;
    size_t bytes = is_huge ? JP_HUGE_CHUNK_BYTES : JP_CHUNK_BYTES;
    /* C99 cannot ask for alignment, so that much more is spent on finding it. */
    size_t alignment = is_huge ? NIFC_HUGE_PAGE_BYTES : JP_PAGE_BYTES;
    unsigned char *chunk = malloc(bytes + alignment);
    if (!chunk) jp_out_of_memory();
    jp_add_pointer(&jp_heap.chunks, chunk);
    jp_heap.fresh = chunk + (alignment - (uintptr_t)chunk % alignment);
    jp_heap.fresh_end = jp_heap.fresh + bytes;
    if (is_huge) nifc_prefer_huge_pages(jp_heap.fresh, bytes);
}

static jp_page *jp_fresh_page(void) {
    if (jp_heap.fresh == jp_heap.fresh_end) jp_add_chunk();
    jp_page *page = memset(jp_heap.fresh, 0, sizeof *page);
    jp_heap.fresh += JP_PAGE_BYTES;
    jp_add_pointer(&jp_heap.pages, page);
    return page;
}

static jp_page *jp_next_page(uint32_t bin, uint32_t cell_bytes) {
    jp_page *page = jp_pop_page(&jp_heap.roomy[bin]);
    /* Before the empty ones: this bin would cramp each that another bin frees, without end. */
    if (!page && jp_heap.cramped_count > JP_IDLE_PAGES + jp_heap.pages.count / 8) {
        page = jp_pop_page(&jp_heap.cramped[bin]);
        jp_heap.cramped_count -= page != NULL;
    }
    if (!page) page = jp_pop_page(&jp_heap.empty);
    if (!page) page = jp_fresh_page();
    page->bin = bin;
    page->cell_bytes = cell_bytes;
    page->reciprocal = UINT32_MAX / cell_bytes + 1;
    page->cells = (uint16_t)((JP_PAGE_BYTES - JP_FIRST_CELL) / cell_bytes);
    jp_add_pointer(&jp_heap.unswept, page);
    jp_spend((size_t)(page->cells - page->live) * cell_bytes);
    return page;
}

NIFC_INLINE size_t jp_lowest_bit(uint64_t bits) {
#if NIFC_GNU
    return (size_t)__builtin_ctzll(bits);
#else
    size_t lowest = 0;
    for (; !(bits & 1); bits >>= 1)
        lowest++;
    return lowest;
#endif
}

/* Moves a bin on to the next run of the cells that its sweep has found free. There is one. */
NIFC_INLINE void jp_next_run(size_t index) {
    jp_sweep *sweep = &jp_heap.sweeps[index];
    size_t cell_bytes = sweep->page->cell_bytes, start = jp_lowest_bit(sweep->unmarked);
    /* Adding the lowest bit of the run carries through it, into the bit after it. */
    uint64_t carried = sweep->unmarked + (UINT64_C(1) << start);
    size_t end = carried ? jp_lowest_bit(carried) : 64;
    sweep->unmarked &= carried;
    jp_bins[index].cursor = jp_first_cell(sweep->page) + (sweep->first + start) * cell_bytes;
    jp_bins[index].limit = jp_bins[index].cursor + (end - start) * cell_bytes;
}

/* Gives a bin free cells. This is all the sweeping that a page gets. */
static void jp_refill(uint32_t index, uint32_t cell_bytes) {
    jp_sweep *sweep = &jp_heap.sweeps[index];
    while (sweep->unmarked == 0) {
        sweep->first += 64;
        if (!sweep->page || sweep->first >= sweep->page->cells) {
            jp_page *page = jp_next_page(index, cell_bytes);
            sweep->page = page->live > 0 ? page : NULL;
            sweep->first = 0;
            if (page->live == 0) {
                jp_bins[index].cursor = jp_first_cell(page);
                jp_bins[index].limit = jp_first_cell(page) + (size_t)page->cells * cell_bytes;
                return;
            }
        }
        uint32_t left = sweep->page->cells - sweep->first;
        sweep->unmarked = ~sweep->page->marks[sweep->first / 64];
        if (left < 64) sweep->unmarked &= (UINT64_C(1) << left) - 1;
    }
    jp_next_run(index);
}

static void *jp_take_cell(size_t bytes) {
    uint32_t index = (uint32_t)((bytes + JP_GRAIN - 1) / JP_GRAIN), cell_bytes = index * JP_GRAIN;
    if (bytes > JP_SMALL_BYTES) {
        index = JP_SMALL_BINS;
        while ((cell_bytes = jp_medium_bytes[index - JP_SMALL_BINS]) < bytes)
            index++;
    }
    jp_bin *bin = &jp_bins[index];
    if (bin->cursor == bin->limit) jp_refill(index, cell_bytes);
    bin->cursor += cell_bytes;
    return bin->cursor - cell_bytes;
}

/* Large objects. */

static jp_large *jp_large_of(jp_ref object) {
    return (jp_large *)(void *)object - 1;
}

size_t jp_large_bytes(jp_ref object) {
    return (size_t)jp_large_of(object)->bytes;
}

static jp_large *jp_resize_large(jp_large *large, size_t bytes) {
    large = realloc(large, jp_total_bytes(sizeof *large, bytes, 1));
    if (!large) jp_out_of_memory();
    if (bytes >= 2 * NIFC_HUGE_PAGE_BYTES) nifc_prefer_huge_pages(large, sizeof *large + bytes);
    large->bytes = bytes;
    return large;
}

static void *jp_take_large(size_t bytes) {
    jp_large *large = jp_resize_large(NULL, bytes);
    large->index = jp_heap.large.count;
    jp_add_pointer(&jp_heap.large, large);
    jp_spend(bytes);
    return large + 1;
}

static NIFC_NOINLINE jp_ref jp_allocate_anywhere(size_t bytes, jp_kind kind, uint32_t shape) {
    bool stressed = jp_heap.stress_interval != 0;
    bool alone = stressed || bytes > jp_medium_bytes[JP_BINS - JP_SMALL_BINS - 1];
    if (stressed && ++jp_heap.stress_count % jp_heap.stress_interval == 0) jp_collection_due = true;
    jp_ref object = alone ? jp_take_large(bytes) : jp_take_cell(bytes);
    jp_object header = {(uint8_t)kind, 0, alone ? JP_LARGE : 0, 0, shape};
    *object = header;
    return object;
}

/* Among old objects the runs are short, so the step to the next is kept free of calls. */
jp_ref jp_allocate_slowly(size_t bytes, jp_kind kind, uint32_t shape) {
    size_t grains = (bytes + JP_GRAIN - 1) / JP_GRAIN;
    if (bytes > JP_SMALL_BYTES || jp_heap.sweeps[grains].unmarked == 0)
        return jp_allocate_anywhere(bytes, kind, shape);
    jp_next_run(grains);
    return jp_bump(grains, kind, shape);
}

void *jp_blob_new(size_t bytes) {
    return jp_new(sizeof(jp_object) + bytes, JP_BLOB, JP_BLOB) + 1;
}

void *jp_blob_alone(size_t bytes) {
    jp_ref blob = jp_take_large(sizeof *blob + bytes);
    jp_object header = {JP_BLOB, 0, JP_LARGE, 0, JP_BLOB};
    *blob = header;
    return blob + 1;
}

void *jp_blob_grow(void *blob, size_t kept, size_t bytes) {
    jp_ref header = jp_blob_header(blob);
    if (!(header->flags & JP_LARGE)) return memcpy(jp_blob_new(bytes), blob, kept);
    size_t before = jp_large_bytes(header), after = sizeof(jp_object) + bytes;
    if (header->mark == jp_epoch) jp_marked_bytes += after - before;
    jp_large *large = jp_resize_large(jp_large_of(header), after);
    jp_heap.large.at[large->index] = large;
    jp_spend(after - before);
    return (jp_ref)(void *)(large + 1) + 1;
}

/* Collection. */

void jp_remember(jp_ref owner) {
    owner->flags &= (uint8_t)~JP_WATCHED;
    jp_add_pointer(&jp_heap.remembered, owner);
}

jp_ref jp_next_remembered(void) {
    return jp_heap.remembered.count ? jp_heap.remembered.at[--jp_heap.remembered.count] : NULL;
}

void jp_heap_unmark(void) {
    jp_epoch = jp_epoch == 1 ? 2 : 1;
    jp_heap.remembered.count = jp_heap.unswept.count = jp_heap.old_large = 0;
    jp_heap.cramped_count = jp_marked_bytes = 0;
    jp_heap.empty = NULL;
    for (int bin = 0; bin < JP_BINS; bin++)
        jp_heap.roomy[bin] = jp_heap.cramped[bin] = NULL;
    for (size_t i = 0; i < jp_heap.pages.count; i++) {
        jp_page *page = jp_heap.pages.at[i];
        page->live = 0;
        memset(page->marks, 0, sizeof page->marks);
        jp_add_pointer(&jp_heap.unswept, page);
    }
}

/* Volatile, or the C compiler would drop stores that come just before `free`. */
static void jp_overwrite(volatile unsigned char *bytes, size_t count) {
    while (count-- > 0)
        bytes[count] = JP_DEAD_BYTE;
}

static void jp_sweep_large(void) {
    size_t kept = jp_heap.old_large;
    for (size_t i = kept; i < jp_heap.large.count; i++) {
        jp_large *large = jp_heap.large.at[i];
        unsigned char *object = (unsigned char *)(large + 1);
        if (((jp_ref)(void *)object)->mark == jp_epoch) {
            large->index = kept;
            jp_heap.large.at[kept++] = large;
            continue;
        }
        if (jp_heap.stress_interval) jp_overwrite(object, (size_t)large->bytes);
        free(large);
    }
    jp_heap.large.count = jp_heap.old_large = kept;
}

void jp_heap_sweep(size_t budget) {
    for (int bin = 0; bin < JP_BINS; bin++) {
        jp_bins[bin].cursor = jp_bins[bin].limit = NULL;
        jp_heap.sweeps[bin].page = NULL;
        jp_heap.sweeps[bin].unmarked = 0;
    }
    while (jp_heap.unswept.count > 0) {
        jp_page *page = jp_heap.unswept.at[--jp_heap.unswept.count];
        if (page->live == 0) {
            jp_push_page(&jp_heap.empty, page);
        } else if (page->live <= page->cells / 16) {
            jp_push_page(&jp_heap.roomy[page->bin], page);
        } else if (page->live <= page->cells * 3 / 4) {
            jp_push_page(&jp_heap.cramped[page->bin], page);
            jp_heap.cramped_count++;
        }
    }
    jp_sweep_large();
    jp_heap.budget = budget;
    jp_collection_due = false;
}
