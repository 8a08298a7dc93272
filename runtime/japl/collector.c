#include "japl/collector.h"

#include "japl/call.h"
#include "japl/dict.h"
#include "japl/generator.h"
#include "japl/list.h"
#include "japl/program.h"
#include "japl/sequence.h"
#include "japl/string.h"
#include "japl/text.h"

enum {
    /* Small enough to stay in the processor's cache. */
    JP_LEAST_BUDGET = 256 * 1024,
    /* How far the budget may grow in a small heap to let short-lived structures die young. */
    JP_ROOMY_BUDGET = 4 * 1024 * 1024,
    /* A major collection waits until the old objects have grown by half, and then by this many
     * times its own cost, or by this much. */
    JP_MAJOR_SLACK_FACTOR = 2,
    JP_MOST_MAJOR_SLACK = 1024 * 1024,
    /* Clearing the marks of a page costs as much as marking this many bytes. */
    JP_PAGE_COST_BYTES = 128,
    /* Once this many times the marked bytes have been allocated, marking again costs little. */
    JP_CHEAP_MAJOR_RATIO = 64,
    /* Up to this size, a written collection is scanned again, which lets its items die young. */
    JP_RESCANNED_ITEMS = 2048,
    /* So many reached objects wait for memory at a time. */
    JP_WAITING_OBJECTS = 8,
    /* A blob that survives is marked in one step, so only this part of it counts as work. */
    JP_BLOB_DISCOUNT = 8,
    /* Under stress, small programs are to try both kinds of collection and of remembering. */
    JP_STRESS_MAJOR_PERIOD = 4,
    JP_STRESS_RESCANNED_ITEMS = 2
};

jp_roots *jp_innermost_roots;
bool (*jp_close_handles)(jp_closing which);

static struct {
    /* Marked objects whose references are still to be followed: data of any depth fits. */
    jp_ref *pending;
    size_t pending_count, pending_capacity;
    /* A ring of the objects that were reached last and are not marked yet. */
    jp_ref waiting[JP_WAITING_OBJECTS];
    size_t reached;
    jp_ref **kept;
    size_t kept_count, kept_capacity;
    /* What was marked after the last major collection. */
    size_t live_bytes;
    /* The bytes of the blobs that this collection has marked. */
    size_t blob_bytes;
    /* The bytes of references that this collection has looked at. */
    size_t scanned_bytes;
    /* Those of them that cursors made it look at, which a new cursor may do every time. */
    size_t cursor_bytes;
    size_t budget;
    /* The sum of the budgets since the last major collection. */
    uint64_t spent_bytes;
    unsigned long collections;
    bool must_be_major;
} jp_gc;

void jp_keep(jp_ref *variable) {
    jp_gc.kept = jp_grow_array(jp_gc.kept, jp_gc.kept_count, &jp_gc.kept_capacity, sizeof variable);
    jp_gc.kept[jp_gc.kept_count++] = variable;
}

NIFC_INLINE void jp_mark(jp_ref object) {
    if (jp_survives(object)) return;
    size_t bytes = jp_heap_mark(object);
    jp_marked_bytes += bytes;
    if (object->kind == JP_BLOB) {
        jp_gc.blob_bytes += bytes;
        return;
    }
    if (object->kind == JP_STRING && object->detail != JP_STRING_VIEW) return;
    if (NIFC_UNLIKELY(jp_gc.pending_count == jp_gc.pending_capacity))
        jp_gc.pending = jp_grow_array(jp_gc.pending, jp_gc.pending_count, &jp_gc.pending_capacity,
                                      sizeof object);
    jp_gc.pending[jp_gc.pending_count++] = object;
}

/* An object is marked only once a few more have been reached, by when memory has delivered it. */
NIFC_INLINE void jp_reach(jp_ref object) {
    if (!object) return;
    NIFC_PREFETCH(object);
    jp_ref *place = &jp_gc.waiting[jp_gc.reached++ % JP_WAITING_OBJECTS];
    jp_ref oldest = *place;
    *place = object;
    if (oldest) jp_mark(oldest);
}

void jp_remember_item(jp_ref collection, jp_ref item) {
    int64_t size =
        collection->kind == JP_LIST ? jp_list_length(collection) : jp_as_dict(collection)->used;
    if (size > (jp_stress_interval ? JP_STRESS_RESCANNED_ITEMS : JP_RESCANNED_ITEMS))
        jp_mark(item);
    else
        jp_remember(collection);
}

static void jp_reach_refs(const void *first, size_t count) {
    const jp_ref *refs = first;
    jp_gc.scanned_bytes += count * sizeof *refs;
    for (size_t i = 0; i < count; i++)
        jp_reach(refs[i]);
}

static void jp_reach_values(const void *first, size_t count) {
    const jp_value *values = first;
    jp_gc.scanned_bytes += count * sizeof *values;
    for (size_t i = 0; i < count; i++)
        jp_reach(jp_object_in(values[i]));
}

NIFC_INLINE void jp_reach_place(jp_storage storage, const void *place) {
    jp_reach(storage == JP_AS_REF ? *(const jp_ref *)place
                                  : jp_object_in(*(const jp_value *)place));
}

/* Lists shrink here, so that taking an item off one needs no test. */
static void jp_scan_list(jp_list *list) {
    if (!jp_list_is_inline(list)) jp_list_trim(list);
    jp_reach(jp_list_blob(list));
    if (list->header.detail == JP_AS_REF) jp_reach_refs(list->items, (size_t)list->length);
    if (list->header.detail == JP_AS_VALUE) jp_reach_values(list->items, (size_t)list->length);
}

static void jp_scan_dict(const jp_dict *dict) {
    if (!dict->entries) return;
    jp_reach(jp_blob_header(dict->entries));
    jp_gc.scanned_bytes += dict->used * sizeof(jp_entry);
    for (const jp_entry *entry = dict->entries; entry != dict->entries + dict->used; entry++) {
        if (entry->key_tag == JP_REF) jp_reach(entry->key.ref);
        if (entry->value_tag == JP_REF) jp_reach(entry->value.ref);
    }
}

/* A cursor gains no keys, so it needs no barrier. */
static void jp_scan_cursor(const jp_cursor *cursor) {
    jp_reach(cursor->dict);
    if (!cursor->entries) return;
    jp_reach(jp_blob_header(cursor->entries));
    for (uint32_t i = cursor->next > 0 ? cursor->next - 1 : 0; i < cursor->end; i++) {
        const jp_entry *entry = &cursor->entries[i];
        if (jp_cursor_sees(cursor, entry)) jp_reach(jp_object_in(jp_former_key(entry)));
        jp_gc.cursor_bytes += sizeof(jp_ref);
    }
}

static void jp_scan_generator(const jp_generator *generator) {
    jp_reach(jp_object_in(generator->value));
    jp_reach(generator->caller);
    /* A running body has its own roots, and what it saved last time is out of date. */
    if (generator->status == JP_RUNNING || generator->status == JP_FINISHED) return;
    const jp_value *saved = (const jp_value *)(const void *)(generator + 1);
    jp_reach_values(saved, generator->saved_values);
    jp_reach_refs(saved + generator->saved_values, generator->saved_refs);
}

NIFC_INLINE void jp_scan(jp_ref object) {
    object->flags |= JP_WATCHED;
    if (object->shape >= JP_FIRST_SHAPE && object->kind != JP_CLASS) {
        const jp_shape *shape = jp_shape_of(object);
        /* Last to first, so that the first is followed next, in the order of allocation. */
        for (uint32_t i = shape->traced_count; i-- > 0;)
            jp_reach_place(shape->fields[i].storage, (char *)object + shape->fields[i].offset);
        return;
    }
    switch (object->kind) {
    case JP_STRING:
    case JP_BYTES:
        jp_reach(jp_string_owner(object));
        break;
    case JP_BYTE_ARRAY:
        jp_reach(jp_blob_header(jp_as_string(object)->bytes));
        break;
    case JP_LIST:
        jp_scan_list(jp_as_list(object));
        break;
    case JP_TUPLE:
        jp_reach_values(jp_tuple_items(object), (size_t)jp_tuple_length(object));
        break;
    case JP_DICT:
    case JP_SET:
        jp_scan_dict(jp_as_dict(object));
        break;
    case JP_CURSOR:
        jp_scan_cursor(jp_as_cursor(object));
        break;
    case JP_GENERATOR:
    case JP_COROUTINE:
        jp_scan_generator(jp_as_generator(object));
        break;
    default:
        jp_reach_refs(object + 1, object->detail);
    }
}

static void jp_reach_roots(void) {
    for (const jp_roots *roots = jp_innermost_roots; roots; roots = roots->outer)
        jp_reach_refs(roots + 1, roots->count);
    jp_reach_values(jp_stack, (size_t)(jp_stack_top - jp_stack));
    jp_reach_refs(jp_classes, jp_the_program->shape_count);
    for (size_t i = 0; i < jp_gc.kept_count; i++)
        jp_reach(*jp_gc.kept[i]);
    for (uint32_t i = 0; i < jp_the_program->root_count; i++)
        jp_reach_place(jp_the_program->roots[i].storage, jp_the_program->roots[i].place);
}

/* Marks all that can be reached from the objects that have been. */
static void jp_mark_all(void) {
    do {
        while (jp_gc.pending_count > 0)
            jp_scan(jp_gc.pending[--jp_gc.pending_count]);
        for (size_t i = 0; i < JP_WAITING_OBJECTS; i++) {
            if (jp_gc.waiting[i]) jp_mark(jp_gc.waiting[i]);
            jp_gc.waiting[i] = NULL;
        }
    } while (jp_gc.pending_count > 0);
}

static size_t jp_larger(size_t a, size_t b) {
    return a > b ? a : b;
}

/* The budget doubles while much survives, and shrinks slowly while little does. It is never less
 * than what has to be scanned again each time, which keeps the total cost linear. */
static size_t jp_next_budget(size_t survived, size_t rescanned) {
    size_t budget = jp_larger(jp_gc.budget, JP_LEAST_BUDGET);
    if (survived > budget / 8) budget *= 2;
    if (survived < budget / 64) budget -= budget / 8;
    size_t most = jp_larger(JP_ROOMY_BUDGET, jp_gc.live_bytes / 4);
    jp_gc.budget = jp_larger(budget < most ? budget : most, JP_LEAST_BUDGET);
    jp_gc.spent_bytes += jp_gc.budget;
    return jp_larger(jp_gc.budget, rescanned);
}

static bool jp_major_is_due(void) {
    if (jp_gc.must_be_major) return true;
    if (jp_stress_interval && jp_gc.collections % JP_STRESS_MAJOR_PERIOD == 0) return true;
    size_t live = jp_gc.live_bytes, promoted = jp_marked_bytes - live;
    /* In a tiny heap a major collection costs little more than a minor one. */
    size_t slack = JP_MAJOR_SLACK_FACTOR * (live + jp_heap_pages() * JP_PAGE_COST_BYTES);
    if (slack > JP_MOST_MAJOR_SLACK) slack = JP_MOST_MAJOR_SLACK;
    if (promoted > live / 2 + slack) return true;
    /* Old cells that have died break up the free runs, even where they take little room. */
    return promoted > live / 2 && jp_gc.spent_bytes / JP_CHEAP_MAJOR_RATIO > jp_marked_bytes;
}

void jp_collect(jp_ref kept) {
    jp_gc.collections++;
    bool major = jp_major_is_due();
    jp_gc.must_be_major = false;
    if (major) {
        jp_heap_unmark();
        jp_gc.pending_count = 0;
    }
    size_t before = jp_marked_bytes;
    jp_gc.blob_bytes = jp_gc.scanned_bytes = jp_gc.cursor_bytes = 0;
    jp_reach(kept);
    jp_reach_roots();
    for (jp_ref written; (written = jp_next_remembered()) != NULL;)
        jp_scan(written);
    size_t rescanned = jp_gc.scanned_bytes;
    jp_mark_all();
    if (major) {
        jp_gc.live_bytes = jp_marked_bytes;
        jp_gc.spent_bytes = 0;
        jp_text_trim();
    }
    if (jp_close_handles) jp_close_handles(major ? JP_CLOSE_DEAD : JP_CLOSE_YOUNG);
    rescanned += jp_gc.cursor_bytes + jp_sweep_string_indexes();
    size_t survived = jp_marked_bytes - before - jp_gc.blob_bytes;
    jp_heap_sweep(jp_next_budget(survived + jp_gc.blob_bytes / JP_BLOB_DISCOUNT, rescanned));
}

void jp_request_major(void) {
    jp_gc.must_be_major = jp_collection_due = true;
}

void jp_collect_all(void) {
    jp_request_major();
    jp_collect(NULL);
}
