#include "japl/list.h"

#include "japl/show.h"

#include <string.h>

enum {
    JP_LEAST_CAPACITY = 4,
    /* A shorter list moves its items to insert one, and keeps no room before them. */
    JP_LEAST_TWO_ENDED = 32,
    /* A list may have this many times the room that it uses, and so many bytes more. */
    JP_MOST_ROOM_FACTOR = 4,
    JP_SPARE_BYTES = 256
};

static size_t jp_item_bytes(jp_ref list) {
    return jp_storage_size(jp_list_storage(list));
}

void jp_throw_index(jp_kind kind, int64_t index, int64_t length) {
    jp_value given = jp_box_integer(index), name = jp_box_ref(jp_kind_name(kind));
    jp_fail(JP_INDEX_ERROR, "index %v is out of range for a %v of length %v", given, name,
            jp_box_integer(length));
}

void jp_throw_empty_pop(void) {
    jp_fail(JP_INDEX_ERROR, "pop from an empty list");
}

void jp_list_reserve(jp_ref object, int64_t capacity) {
    jp_list *list = jp_as_list(object);
    if (capacity <= list->capacity) return;
    if (capacity < 2 * list->length) capacity = 2 * list->length;
    if (capacity < JP_LEAST_CAPACITY) capacity = JP_LEAST_CAPACITY;
    size_t bytes = jp_total_bytes(0, (uint64_t)capacity, jp_item_bytes(object));
    size_t kept = (size_t)list->length * jp_item_bytes(object);
    if (jp_list_is_inline(list) || list->skipped != 0)
        list->items = memcpy(jp_blob_new(bytes), list->items, kept);
    else
        list->items = jp_blob_grow(list->items, kept, bytes);
    list->skipped = 0;
    list->capacity = capacity;
    jp_item_written(object, jp_list_blob(list));
}

void jp_list_trim(jp_list *list) {
    size_t each = jp_item_bytes(&list->header), used = (size_t)list->length * each;
    size_t room = list->skipped + (size_t)list->capacity * each;
    if (room <= JP_SPARE_BYTES || (room - JP_SPARE_BYTES) / JP_MOST_ROOM_FACTOR <= used) return;
    if (used == 0)
        list->items = (unsigned char *)(list + 1);
    else
        list->items = memcpy(jp_blob_alone(2 * used), list->items, used);
    list->skipped = 0;
    list->capacity = 2 * list->length;
}

void jp_repeat_bytes(void *bytes, size_t size, size_t total) {
    for (; size < total; size *= 2)
        memcpy((char *)bytes + size, bytes, size < total - size ? size : total - size);
}

jp_ref jp_list_from_table(jp_storage storage, int64_t length, const void *table) {
    jp_ref list = jp_list_sized(storage, length);
    memcpy(jp_as_list(list)->items, table, (size_t)length * jp_storage_size(storage));
    return list;
}

void jp_list_restore(jp_ref object, jp_storage storage) {
    jp_list *list = jp_as_list(object);
    size_t each = jp_storage_size(storage);
    unsigned char *items = (unsigned char *)(list + 1);
    if (list->length > 0) items = jp_blob_new(jp_total_bytes(0, (uint64_t)list->length, each));
    for (int64_t i = 0; i < list->length; i++)
        jp_store(storage, items + (size_t)i * each, jp_list_get(object, i));
    list->header.detail = (uint8_t)storage;
    list->items = items;
    list->skipped = 0;
    list->capacity = list->length;
    jp_written(object);
}

static void jp_list_admit(jp_ref list, jp_value value) {
    if (!jp_fits(jp_list_storage(list), value)) jp_list_restore(list, JP_AS_VALUE);
    jp_item_written(list, jp_object_in(value));
}

void jp_list_set(jp_ref list, int64_t index, jp_value value) {
    jp_list_admit(list, value);
    jp_store(jp_list_storage(list), jp_list_place(list, index), value);
}

void jp_list_push(jp_ref list, jp_value value) {
    jp_list_admit(list, value);
    int64_t index = jp_list_lengthen(list);
    jp_store(jp_list_storage(list), jp_list_place(list, index), value);
}

void jp_list_push_all(jp_ref list, jp_ref more) {
    int64_t length = jp_list_length(list), count = jp_list_length(more);
    jp_list_reserve(list, length + count);
    if (jp_list_storage(list) != jp_list_storage(more)) {
        for (int64_t i = 0; i < count; i++)
            jp_list_push(list, jp_list_get(more, i));
        return;
    }
    memcpy(jp_list_place(list, length), jp_as_list(more)->items,
           (size_t)count * jp_item_bytes(list));
    jp_as_list(list)->length += count;
    for (int64_t i = 0;
         jp_list_storage(list) <= JP_AS_REF && (list->flags & JP_WATCHED) && i < count; i++)
        jp_item_written(list, jp_object_in(jp_list_get(list, length + i)));
}

/* Keeps room at the end too, or adding to both ends in turn would move the items every time. */
static void jp_make_room_in_front(jp_list *list) {
    if (list->capacity > 2 * list->length) list->capacity = 2 * list->length;
    size_t each = jp_item_bytes(&list->header);
    list->skipped = (size_t)(list->length / 2) * each;
    unsigned char *blob =
        jp_blob_new(jp_total_bytes(list->skipped, (uint64_t)list->capacity, each));
    list->items = memcpy(blob + list->skipped, list->items, (size_t)list->length * each);
    jp_item_written(&list->header, jp_blob_header(blob));
}

void jp_list_insert_at(jp_ref object, int64_t index, jp_value value) {
    jp_list_admit(object, value);
    jp_list *list = jp_as_list(object);
    size_t each = jp_item_bytes(object);
    if (index < list->length / 2 && list->length >= JP_LEAST_TWO_ENDED) {
        if (list->skipped == 0) jp_make_room_in_front(list);
        list->items = memmove(list->items - each, list->items, (size_t)index * each);
        list->skipped -= each;
        list->capacity++;
        list->length++;
    } else {
        size_t after = (size_t)(jp_list_lengthen(object) - index) * each;
        memmove(jp_list_place(object, index + 1), jp_list_place(object, index), after);
    }
    jp_store(jp_list_storage(object), jp_list_place(object, index), value);
}

void jp_list_remove_at(jp_ref object, int64_t index) {
    jp_list *list = jp_as_list(object);
    size_t each = jp_item_bytes(object), after = (size_t)(--list->length - index);
    if ((size_t)index >= after || jp_list_is_inline(list)) {
        memmove(jp_list_place(object, index), jp_list_place(object, index + 1), after * each);
        return;
    }
    if (index > 0) memmove(list->items + each, list->items, (size_t)index * each);
    list->items += each;
    list->skipped += each;
    list->capacity--;
}

jp_ref jp_list_copy(jp_ref list, int64_t start, int64_t count) {
    return jp_list_from_table(jp_list_storage(list), count, jp_list_place(list, start));
}
