/* Lists. The items are stored flat, in the way that the header's `detail` names. */
#ifndef JP_LIST_H
#define JP_LIST_H

#include "japl/collector.h"
#include "japl/error.h"

typedef struct jp_list {
    jp_object header;
    /* Straight after the list until it outgrows that room, and then a blob. */
    unsigned char *items;
    /* Not int64_t, so that a C compiler knows that storing an integer item leaves them alone. */
    long long length, capacity;
    /* How far into the blob the items start, in bytes, which makes both ends cheap to change. */
    size_t skipped;
} jp_list;

/* Up to this many bytes of items are allocated with the list. */
enum { JP_INLINE_ITEM_BYTES = 216 };

/* Up to this many copies of an item, a loop beats calls of memcpy. */
enum { JP_STORED_ONE_BY_ONE = 32 };

NIFC_INLINE jp_list *jp_as_list(jp_ref object) {
    return (jp_list *)(void *)object;
}

NIFC_INLINE bool jp_list_is_inline(const jp_list *list) {
    return list->items == (const unsigned char *)(list + 1);
}

NIFC_INLINE jp_ref jp_list_blob(const jp_list *list) {
    return jp_list_is_inline(list) ? NULL : jp_blob_header(list->items - list->skipped);
}

NIFC_INLINE jp_storage jp_list_storage(jp_ref list) {
    return (jp_storage)list->detail;
}

/* Makes room for at least `capacity` items. */
void jp_list_reserve(jp_ref list, int64_t capacity);
/* During a collection: gives up a blob that the list has come to use little of. */
void jp_list_trim(jp_list *list);
void jp_list_restore(jp_ref list, jp_storage storage);
NIFC_COLD void jp_throw_index(jp_kind kind, int64_t index, int64_t length);
NIFC_COLD void jp_throw_empty_pop(void);

/* An empty list. */
JP_INLINE JP_ALLOCATES jp_ref jp_list_new(jp_storage storage, int64_t capacity) {
    size_t each = jp_storage_size(storage);
    size_t room = (uint64_t)capacity <= JP_INLINE_ITEM_BYTES / each ? (size_t)capacity : 0;
    jp_list *list = jp_as_list(jp_new(sizeof *list + room * each, JP_LIST, JP_LIST));
    list->header.detail = (uint8_t)storage;
    list->items = (unsigned char *)(list + 1);
    list->length = 0;
    list->skipped = 0;
    list->capacity = (long long)room;
    if ((int64_t)room < capacity) jp_list_reserve(&list->header, capacity);
    return &list->header;
}

/* A list whose items the caller stores before the next safepoint. */
JP_INLINE JP_ALLOCATES jp_ref jp_list_sized(jp_storage storage, int64_t length) {
    jp_ref list = jp_list_new(storage, length);
    jp_as_list(list)->length = length;
    return list;
}

/* Copies the first `size` of `total` bytes over the rest, doubling what is there each time. */
void jp_repeat_bytes(void *bytes, size_t size, size_t total);

/* `[item] * count`. The item fits. */
JP_INLINE JP_ALLOCATES jp_ref jp_list_filled(jp_storage storage, jp_value item, int64_t count) {
    jp_ref list = jp_list_sized(storage, count > 0 ? count : 0);
    unsigned char *items = jp_as_list(list)->items;
    size_t each = jp_storage_size(storage), stored = 0;
    for (; (int64_t)stored < count && stored < JP_STORED_ONE_BY_ONE; stored++)
        jp_store(storage, items + stored * each, item);
    if ((int64_t)stored < count) jp_repeat_bytes(items, stored * each, (size_t)count * each);
    return list;
}

/* A list of `length` items from a table that has the same storage. */
JP_API JP_ALLOCATES jp_ref jp_list_from_table(jp_storage storage, int64_t length,
                                              const void *table);

/* Gives a new list the storage that inference chose for it. Its items fit. */
JP_INLINE JP_ALLOCATES void jp_list_adopt(jp_ref list, jp_storage storage) {
    if (list && list->kind == JP_LIST && list->detail != storage) jp_list_restore(list, storage);
}

JP_INLINE JP_PURE JP_MEASURES int64_t jp_list_length(jp_ref list) {
    return jp_as_list(list)->length;
}

JP_INLINE JP_PURE jp_value *jp_list_values(jp_ref list) {
    return (jp_value *)(void *)jp_as_list(list)->items;
}

JP_INLINE JP_PURE jp_ref *jp_list_refs(jp_ref list) {
    return (jp_ref *)(void *)jp_as_list(list)->items;
}

JP_INLINE JP_PURE bool *jp_list_booleans(jp_ref list) {
    return (bool *)(void *)jp_as_list(list)->items;
}

JP_INLINE JP_PURE int64_t *jp_list_integers(jp_ref list) {
    return (int64_t *)(void *)jp_as_list(list)->items;
}

JP_INLINE JP_PURE double *jp_list_floats(jp_ref list) {
    return (double *)(void *)jp_as_list(list)->items;
}

JP_INLINE JP_PURE jp_number *jp_list_numbers(jp_ref list) {
    return (jp_number *)(void *)jp_as_list(list)->items;
}

/* Finds the place of an index, which counts from the end if it is negative. */
JP_INLINE JP_CHECKS bool jp_locate(jp_kind kind, int64_t length, int64_t index, int64_t *place) {
    *place = index;
    if (NIFC_LIKELY((uint64_t)index < (uint64_t)length)) return false;
    if (index < 0 && (*place += length) >= 0) return false;
    jp_throw_index(kind, index, length);
    return true;
}

/* The same for an index that is not negative, and so is its own place. */
JP_INLINE JP_CHECKS bool jp_check_index(jp_kind kind, int64_t length, int64_t index) {
    if (NIFC_LIKELY(index < length)) return false;
    jp_throw_index(kind, index, length);
    return true;
}

/* Adds a place at the end, which the caller fills. */
JP_INLINE JP_ALLOCATES_LITTLE int64_t jp_list_lengthen(jp_ref list) {
    int64_t length = jp_list_length(list);
    if (NIFC_UNLIKELY(length == jp_as_list(list)->capacity)) jp_list_reserve(list, length + 1);
    jp_as_list(list)->length = length + 1;
    return length;
}

/* Takes off the last place, which the caller reads. */
JP_INLINE JP_CHECKS bool jp_list_shorten(jp_ref list, int64_t *place) {
    *place = jp_list_length(list) - 1;
    if (NIFC_UNLIKELY(*place < 0)) {
        jp_throw_empty_pop();
        return true;
    }
    jp_as_list(list)->length = *place;
    return false;
}

/* From here on the storage is whichever the list has. It widens for a value that does not fit,
 * which inference rules out for every list that typed code has seen. */

NIFC_INLINE unsigned char *jp_list_place(jp_ref list, int64_t index) {
    return jp_as_list(list)->items + (size_t)index * jp_storage_size(jp_list_storage(list));
}

NIFC_INLINE jp_value jp_list_get(jp_ref list, int64_t index) {
    return jp_load(jp_list_storage(list), jp_list_place(list, index));
}

void jp_list_set(jp_ref list, int64_t index, jp_value value);
void jp_list_push(jp_ref list, jp_value value);
JP_API JP_ALLOCATES void jp_list_push_all(jp_ref list, jp_ref more);
void jp_list_insert_at(jp_ref list, int64_t index, jp_value value);
JP_API void jp_list_remove_at(jp_ref list, int64_t index);
/* A new list of `count` items from `start` on. */
jp_ref jp_list_copy(jp_ref list, int64_t start, int64_t count);

#endif
