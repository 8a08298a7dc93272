/* Dicts and sets: entries in the order of insertion, followed by a hash index over them. */
#ifndef JP_DICT_H
#define JP_DICT_H

#include "japl/collector.h"
#include "japl/error.h"
#include "japl/string.h"

/* The tag of the key, and of the value, of an entry that was removed. */
enum { JP_ERASED = 0xFF };

typedef struct jp_entry {
    jp_payload key, value;
    uint32_t hash;
    uint8_t key_tag, value_tag;
} jp_entry;

typedef struct jp_dict {
    jp_object header;
    /* A blob, or NULL. After `capacity` entries come twice as many slots, probed in a row. A slot
     * is 0, or holds an entry's number from 1 under the bits of its hash that the mask leaves. */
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

JP_INLINE JP_PURE int64_t jp_dict_length(jp_ref dict) {
    return jp_as_dict(dict)->count;
}

NIFC_INLINE jp_value jp_entry_key(const jp_entry *entry) {
    jp_value key = {{0}, entry->key_tag};
    key.as = entry->key;
    return key;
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

/* The entry for a key, or NULL. It is valid until the dict changes. */
JP_API JP_RAISES jp_entry *jp_dict_find(jp_ref dict, jp_value key);
JP_API jp_entry *jp_dict_find_integer(jp_ref dict, int64_t key);
JP_API jp_entry *jp_dict_find_string(jp_ref dict, jp_ref key);
JP_API JP_RAISES jp_entry *jp_dict_find_tuple(jp_ref dict, jp_ref key);

/* The entry for a key, which is added with the value nil if there is none. */
JP_API JP_RAISES JP_ALLOCATES_LITTLE jp_entry *jp_dict_claim(jp_ref dict, jp_value key);
JP_API JP_ALLOCATES_LITTLE jp_entry *jp_dict_claim_integer(jp_ref dict, int64_t key);
JP_API JP_ALLOCATES_LITTLE jp_entry *jp_dict_claim_string(jp_ref dict, jp_ref key);
JP_API JP_RAISES JP_ALLOCATES_LITTLE jp_entry *jp_dict_claim_tuple(jp_ref dict, jp_ref key);

JP_API JP_THROWS void jp_throw_key(jp_value key);
void jp_dict_erase(jp_ref dict, jp_entry *entry);
/* The entry after `entry`, the first for NULL, or NULL at the end. */
jp_entry *jp_dict_next(jp_ref dict, const jp_entry *entry);
jp_ref jp_dict_copy(jp_ref dict);
/* Adds the items of a list to a set, or its keys and values in turn to a dict. */
JP_API JP_RAISES JP_ALLOCATES void jp_dict_fill(jp_ref dict, jp_ref list);
/* A list of the keys. */
JP_API JP_ALLOCATES jp_ref jp_dict_keys(jp_ref dict, jp_storage storage);

#endif
