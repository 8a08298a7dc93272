/* Dicts and sets: entries in the order of insertion, followed by a hash index over them. */
#ifndef JP_DICT_H
#define JP_DICT_H

#include "japl/collector.h"
#include "japl/error.h"
#include "japl/packed.h"
#include "japl/string.h"

/* The tag of the key, and of the value, of an entry that was removed. */
enum { JP_ERASED = 0xFF };

/* The `detail` of a dict: how a key is found. */
enum {
    /* The keys are integers that count up, so each is its own index. */
    JP_IN_SEQUENCE,
    JP_INDEXED,
    /* The first search makes the index. */
    JP_NOT_INDEXED
};

/* An entry that is removed keeps its key for the cursors that began earlier, with the tag in
 * `erased_key_tag`. Its `value` is how many entries were removed before it, and its `hash` how many
 * in a row from this one on are known to be. */
typedef struct jp_entry {
    jp_payload key, value;
    uint32_t hash;
    uint8_t key_tag, value_tag, erased_key_tag;
} jp_entry;

typedef struct jp_dict {
    jp_object header;
    /* A blob, or NULL. After `capacity` entries come at least twice as many slots, probed in a row.
     * A slot is 0, or holds an entry's number from 1 under the bits of its hash that the mask
     * leaves. */
    jp_entry *entries;
    uint32_t capacity;
    /* The entries with those that were removed, and without. */
    uint32_t used, count;
    /* The entry found last. A test is usually followed by a read or a write of the same key. */
    uint32_t recent;
} jp_dict;

NIFC_INLINE jp_dict *jp_as_dict(jp_ref object) {
    return (jp_dict *)(void *)object;
}

/* `kind` is JP_DICT or JP_SET. */
JP_INLINE JP_ALLOCATES_LITTLE jp_ref jp_dict_new(jp_kind kind) {
    jp_dict *dict = jp_as_dict(jp_new(sizeof *dict, kind, kind));
    dict->entries = NULL;
    dict->capacity = dict->used = dict->count = dict->recent = 0;
    return &dict->header;
}

JP_INLINE JP_PURE JP_MEASURES int64_t jp_dict_length(jp_ref dict) {
    return jp_as_dict(dict)->count;
}

/* The key as the entry has it, which may be packed. */
NIFC_INLINE jp_value jp_stored_key(const jp_entry *entry) {
    jp_value key = {{0}, entry->key_tag};
    key.as = entry->key;
    return key;
}

/* The key of an entry that is not removed. It may be a new object. */
NIFC_INLINE jp_value jp_entry_key(const jp_entry *entry) {
    return jp_unpacked(jp_stored_key(entry));
}

JP_INLINE JP_PURE jp_value jp_entry_value(const jp_entry *entry) {
    jp_value value = {{0}, entry->value_tag};
    value.as = entry->value;
    return value;
}

JP_INLINE void jp_dict_set_value(jp_ref dict, jp_entry *entry, jp_value value) {
    entry->value = value.as;
    entry->value_tag = (uint8_t)value.tag;
    jp_item_written(dict, jp_object_in(value));
}

jp_entry *jp_dict_search_integer(jp_ref dict, int64_t key);
jp_entry *jp_dict_add_integer(jp_ref dict, int64_t key);
jp_entry *jp_dict_search_string(jp_ref dict, jp_ref key);
jp_entry *jp_dict_add_string(jp_ref dict, jp_ref key);

/* The entry for an integer if the keys are in sequence and it is among them, or NULL. */
NIFC_INLINE jp_entry *jp_dict_count_to(jp_ref object, int64_t key) {
    const jp_dict *dict = jp_as_dict(object);
    if (object->detail != JP_IN_SEQUENCE || dict->used == 0) return NULL;
    uint64_t number = (uint64_t)key - (uint64_t)dict->entries->key.integer;
    if (number >= dict->used || dict->entries[number].key_tag == JP_ERASED) return NULL;
    return &dict->entries[number];
}

/* The entry that has this very string where the string was found last, or NULL. Dicts that serve as
 * records have their keys in one order, so a literal finds its field in each with no search. */
NIFC_INLINE jp_entry *jp_dict_guess(jp_ref object, jp_ref key) {
    const jp_dict *dict = jp_as_dict(object);
    uint32_t guess = jp_as_string(key)->index;
    if (guess >= dict->used) return NULL;
    jp_entry *entry = &dict->entries[guess];
    return entry->key_tag == JP_REF && entry->key.ref == key ? entry : NULL;
}

/* The entry for a key, or NULL. It is valid until the dict changes. */
JP_API JP_RAISES jp_entry *jp_dict_find(jp_ref dict, jp_value key);
JP_API JP_RAISES jp_entry *jp_dict_find_tuple(jp_ref dict, jp_ref key);

JP_INLINE jp_entry *jp_dict_find_integer(jp_ref dict, int64_t key) {
    return dict->detail == JP_IN_SEQUENCE ? jp_dict_count_to(dict, key)
                                          : jp_dict_search_integer(dict, key);
}

JP_INLINE jp_entry *jp_dict_find_string(jp_ref dict, jp_ref key) {
    jp_entry *entry = jp_dict_guess(dict, key);
    return entry ? entry : jp_dict_search_string(dict, key);
}

/* The entry for a key, which is added with the value nil if there is none. */
JP_API JP_RAISES JP_ALLOCATES_LITTLE jp_entry *jp_dict_claim(jp_ref dict, jp_value key);
JP_API JP_RAISES JP_ALLOCATES_LITTLE jp_entry *jp_dict_claim_tuple(jp_ref dict, jp_ref key);

JP_INLINE JP_ALLOCATES_LITTLE jp_entry *jp_dict_claim_integer(jp_ref dict, int64_t key) {
    jp_entry *entry = jp_dict_count_to(dict, key);
    return entry ? entry : jp_dict_add_integer(dict, key);
}

JP_INLINE JP_ALLOCATES_LITTLE jp_entry *jp_dict_claim_string(jp_ref dict, jp_ref key) {
    jp_entry *entry = jp_dict_guess(dict, key);
    return entry ? entry : jp_dict_add_string(dict, key);
}

/* A dict of `count` different strings, each of whose entries the caller sets before anything else.
 * Its index waits for the first search, which most records never need. */
JP_API JP_ALLOCATES_LITTLE jp_ref jp_dict_of_fields(uint32_t count);

JP_INLINE void jp_dict_set_field(jp_ref dict, uint32_t number, jp_ref key, jp_value value) {
    jp_entry *entry = &jp_as_dict(dict)->entries[number];
    entry->key.ref = key;
    entry->value = value.as;
    entry->hash = jp_string_hash(key);
    entry->key_tag = JP_REF;
    entry->value_tag = (uint8_t)value.tag;
}

JP_API JP_THROWS void jp_throw_key(jp_value key);
void jp_dict_erase(jp_ref dict, jp_entry *entry);
/* The entry after `entry`, the first for NULL, or NULL at the end. */
jp_entry *jp_dict_next(jp_ref dict, const jp_entry *entry);
jp_ref jp_dict_copy(jp_ref dict);
/* Adds the items of a list to a set, or its keys and values in turn to a dict. */
JP_API JP_RAISES JP_ALLOCATES void jp_dict_fill(jp_ref dict, jp_ref list);
/* A list of the keys. */
JP_API JP_ALLOCATES jp_ref jp_dict_keys(jp_ref dict, jp_storage storage);

/* Walks the keys that a dict or a set had when the cursor was made, and copies none of them: the
 * dict only adds to entries that are JP_WALKED, or marks them removed, until it leaves them. */
typedef struct jp_cursor {
    jp_object header;
    jp_ref dict;
    const jp_entry *entries;
    /* The entry after the present one, and the one after the last. */
    uint32_t next, end;
    /* How many of the entries had been removed when it began. */
    uint32_t erased;
} jp_cursor;

NIFC_INLINE jp_cursor *jp_as_cursor(jp_ref object) {
    return (jp_cursor *)(void *)object;
}

NIFC_INLINE bool jp_cursor_sees(const jp_cursor *cursor, const jp_entry *entry) {
    return entry->key_tag != JP_ERASED || entry->value.integer >= cursor->erased;
}

/* The stored key of an entry, even of one that is removed. */
NIFC_INLINE jp_value jp_former_key(const jp_entry *entry) {
    jp_value key = jp_stored_key(entry);
    if (key.tag == JP_ERASED) key.tag = entry->erased_key_tag;
    return key;
}

JP_API JP_ALLOCATES_LITTLE jp_ref jp_cursor_new(jp_ref dict);
void jp_cursor_skip_erased(jp_cursor *cursor);

/* Moves to the next key, unless there is none. */
JP_INLINE bool jp_cursor_advance(jp_ref object) {
    jp_cursor *cursor = jp_as_cursor(object);
    if (cursor->next < cursor->end && cursor->entries[cursor->next].key_tag == JP_ERASED)
        jp_cursor_skip_erased(cursor);
    if (cursor->next >= cursor->end) return false;
    cursor->next++;
    return true;
}

JP_INLINE JP_ALLOCATES_LITTLE jp_value jp_cursor_key(jp_ref object) {
    const jp_cursor *cursor = jp_as_cursor(object);
    return jp_unpacked(jp_former_key(&cursor->entries[cursor->next - 1]));
}

/* The dict has not changed since the cursor was made. */
JP_INLINE JP_PURE jp_value jp_cursor_value(jp_ref cursor) {
    return jp_entry_value(&jp_as_cursor(cursor)->entries[jp_as_cursor(cursor)->next - 1]);
}

#endif
