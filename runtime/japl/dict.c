#include "japl/dict.h"

#include "japl/compare.h"
#include "japl/list.h"
#include "japl/program.h"
#include "japl/sequence.h"

enum {
    JP_LEAST_ENTRIES = 4,
    JP_MOST_ENTRIES = 1 << 30,
    /* A search of an index this small waits for branches rather than memory, and most of those go
     * to collisions. So it has twice the usual slots. */
    JP_LEAST_SPARSE_ENTRIES = 32,
    JP_MOST_SPARSE_ENTRIES = 1 << 15
};

static uint32_t jp_slot_count(uint32_t capacity) {
    bool is_sparse = capacity >= JP_LEAST_SPARSE_ENTRIES && capacity <= JP_MOST_SPARSE_ENTRIES;
    return capacity << (1 + is_sparse);
}

static uint32_t *jp_slots(const jp_dict *dict) {
    return (uint32_t *)(void *)(dict->entries + dict->capacity);
}

static size_t jp_table_bytes(uint32_t capacity) {
    size_t entries = jp_total_bytes(0, capacity, sizeof(jp_entry));
    return jp_total_bytes(entries, jp_slot_count(capacity), sizeof(uint32_t));
}

NIFC_INLINE void jp_index_entry(jp_dict *dict, uint32_t number) {
    uint32_t *slots = jp_slots(dict), mask = jp_slot_count(dict->capacity) - 1;
    uint32_t hash = dict->entries[number].hash, at = hash & mask;
    /* A key that is removed and added again takes its old slot, or its search would grow. */
    while (slots[at] != 0 && (((slots[at] ^ hash) & ~mask) ||
                              dict->entries[(slots[at] & mask) - 1].key_tag != JP_ERASED))
        at = (at + 1) & mask;
    slots[at] = (hash & ~mask) | (number + 1);
}

static void jp_index_entries(jp_dict *dict) {
    memset(jp_slots(dict), 0, jp_slot_count(dict->capacity) * sizeof(uint32_t));
    for (uint32_t i = 0; i < dict->used; i++)
        if (dict->entries[i].key_tag != JP_ERASED) jp_index_entry(dict, i);
    dict->header.detail = JP_INDEXED;
}

/* Searching. */

/* Whether two values are sure to be equal, by a look at them alone. */
NIFC_INLINE bool jp_is_same(jp_value a, jp_value b) {
    if (a.tag != b.tag) return false;
    return b.tag == JP_REF ? a.as.ref == b.as.ref
                           : b.tag != JP_FLOAT && a.as.integer == b.as.integer;
}

/* Whether a key is a tuple of the very same items, which is how most are equal. */
NIFC_INLINE bool jp_is_same_tuple(jp_value key, jp_ref tuple) {
    if (jp_kind_of(key) != JP_TUPLE || jp_tuple_length(key.as.ref) != jp_tuple_length(tuple))
        return false;
    const jp_value *ours = jp_tuple_items(key.as.ref), *theirs = jp_tuple_items(tuple);
    for (int64_t i = 0; i < jp_tuple_length(tuple); i++)
        if (!jp_is_same(ours[i], theirs[i])) return false;
    return true;
}

static bool jp_has_key(const jp_entry *entry, jp_value key) {
    jp_value stored = jp_stored_key(entry);
    if (jp_is_same(stored, key)) return true;
    if (stored.tag == JP_ERASED) return false;
    bool is_tuple = jp_kind_of(key) == JP_TUPLE, exact;
    if (stored.tag >= JP_PACKED)
        return is_tuple && jp_is_same(stored, jp_pack_tuple(key.as.ref, &exact));
    return (is_tuple && jp_is_same_tuple(stored, key.as.ref)) || jp_equal_slowly(stored, key);
}

/* The search for any key, which is not packed, in any dict. */
static NIFC_NOINLINE jp_entry *jp_search(jp_dict *dict, jp_value key, uint32_t hash) {
    if (dict->used == 0) return NULL;
    if (dict->header.detail != JP_INDEXED) jp_index_entries(dict);
    const uint32_t *slots = jp_slots(dict), mask = jp_slot_count(dict->capacity) - 1;
    for (uint32_t at = hash & mask; slots[at] != 0; at = (at + 1) & mask) {
        if ((slots[at] ^ hash) & ~mask) continue;
        uint32_t number = (slots[at] & mask) - 1;
        if (jp_has_key(&dict->entries[number], key)) {
            dict->recent = number;
            return &dict->entries[number];
        }
        if (jp_failed() && jp_kind_of(key) == JP_TUPLE) break;
    }
    return NULL;
}

NIFC_INLINE bool jp_was_found_last(const jp_dict *dict, jp_value stored) {
    return dict->recent < dict->used &&
           jp_is_same(jp_stored_key(&dict->entries[dict->recent]), stored);
}

/* The same for a key that an entry would have as `stored`. It looks only at the first entry with
 * the hash, which nearly always settles it, and so saves no registers for calls. */
NIFC_FORCE_INLINE jp_entry *jp_search_quickly(jp_dict *dict, jp_value key, jp_value stored,
                                              uint32_t hash, bool is_string) {
    if (NIFC_UNLIKELY(dict->header.detail != JP_INDEXED || dict->used == 0))
        return jp_search(dict, key, hash);
    const uint32_t *slots = jp_slots(dict), mask = jp_slot_count(dict->capacity) - 1;
    for (uint32_t at = hash & mask; slots[at] != 0; at = (at + 1) & mask) {
        if ((slots[at] ^ hash) & ~mask) continue;
        uint32_t number = (slots[at] & mask) - 1;
        jp_value found = jp_stored_key(&dict->entries[number]);
        if (is_string ? !jp_equal_string(found, key.as.ref) : !jp_is_same(found, stored))
            return jp_search(dict, key, hash);
        dict->recent = number;
        return &dict->entries[number];
    }
    return NULL;
}

jp_entry *jp_dict_search_integer(jp_ref object, int64_t integer) {
    jp_dict *dict = jp_as_dict(object);
    jp_value key = jp_box_integer(integer);
    if (jp_was_found_last(dict, key)) return &dict->entries[dict->recent];
    return jp_search_quickly(dict, key, key, jp_integer_hash(integer), false);
}

/* Helps the next `jp_dict_guess`. No program can tell equal strings apart, so a literal takes the
 * place of a key that was computed. */
NIFC_INLINE jp_entry *jp_found_string(const jp_dict *dict, jp_entry *entry, jp_ref key) {
    jp_string *text = jp_as_string(key);
    if (!entry || text->size != text->length) return entry;
    text->index = dict->recent;
    if (key->flags & JP_STATIC) entry->key.ref = key;
    return entry;
}

jp_entry *jp_dict_search_string(jp_ref object, jp_ref string) {
    jp_dict *dict = jp_as_dict(object);
    jp_value key = jp_box_ref(string);
    /* An equal string that was just found has the same hash, and that is kept in both. */
    uint32_t hash = jp_string_hash(string);
    if (dict->recent < dict->used && dict->entries[dict->recent].hash == hash &&
        jp_equal_string(jp_stored_key(&dict->entries[dict->recent]), string))
        return jp_found_string(dict, &dict->entries[dict->recent], string);
    return jp_found_string(dict, jp_search_quickly(dict, key, key, hash, true), string);
}

/* The hash under which a dict has a key. It may raise. */
static uint32_t jp_key_hash(jp_value key) {
    if (jp_kind_of(key) != JP_TUPLE) return jp_hash(key);
    bool exact;
    jp_value packed = jp_pack_tuple(key.as.ref, &exact);
    return jp_is_nil(packed) ? jp_tuple_hash(key.as.ref) : jp_integer_hash(packed.as.integer);
}

static jp_entry *jp_search_any(jp_dict *dict, jp_value key) {
    if (jp_was_found_last(dict, key)) return &dict->entries[dict->recent];
    uint32_t hash = jp_key_hash(key);
    return jp_failed() ? NULL : jp_search(dict, key, hash);
}

jp_entry *jp_dict_find_tuple(jp_ref object, jp_ref tuple) {
    jp_dict *dict = jp_as_dict(object);
    jp_value packed;
    if (!jp_pack_quickly(tuple, &packed)) return jp_search_any(dict, jp_box_ref(tuple));
    if (jp_was_found_last(dict, packed)) return &dict->entries[dict->recent];
    uint32_t hash = jp_integer_hash(packed.as.integer);
    return jp_search_quickly(dict, jp_box_ref(tuple), packed, hash, false);
}

jp_entry *jp_dict_find(jp_ref dict, jp_value key) {
    if (key.tag == JP_INTEGER) return jp_dict_find_integer(dict, key.as.integer);
    if (jp_kind_of(key) == JP_STRING) return jp_dict_find_string(dict, key.as.ref);
    if (jp_kind_of(key) == JP_TUPLE) return jp_dict_find_tuple(dict, key.as.ref);
    return jp_search_any(jp_as_dict(dict), key);
}

/* Adding. */

static uint32_t jp_capacity_for(uint32_t count) {
    uint32_t capacity = JP_LEAST_ENTRIES;
    for (; capacity < count; capacity *= 2)
        if (capacity == JP_MOST_ENTRIES) jp_out_of_memory();
    return capacity;
}

/* Closes the gaps that removed entries left, and leaves room for half as many again. */
static void jp_rebuild(jp_dict *dict) {
    uint32_t capacity = jp_capacity_for(dict->count + dict->count / 2), kept = 0;
    const jp_entry *old = dict->entries;
    bool moves = !old || capacity < dict->capacity || (jp_blob_header(old)->flags & JP_WALKED);
    if (moves) dict->entries = jp_blob_new(jp_table_bytes(capacity));
    for (uint32_t i = 0; i < dict->used; i++)
        if (old[i].key_tag != JP_ERASED) dict->entries[kept++] = old[i];
    if (!moves && capacity > dict->capacity)
        dict->entries =
            jp_blob_grow(dict->entries, kept * sizeof(jp_entry), jp_table_bytes(capacity));
    bool is_in_sequence = dict->header.detail == JP_IN_SEQUENCE && kept == dict->used;
    dict->capacity = capacity;
    dict->used = kept;
    if (!is_in_sequence) jp_index_entries(dict);
    jp_item_written(&dict->header, jp_blob_header(dict->entries));
}

jp_ref jp_dict_of_fields(uint32_t count) {
    jp_dict *dict = jp_as_dict(jp_dict_new(JP_DICT));
    dict->header.detail = JP_NOT_INDEXED;
    dict->capacity = jp_capacity_for(count);
    dict->entries = jp_blob_new(jp_table_bytes(dict->capacity));
    dict->used = dict->count = count;
    return &dict->header;
}

static bool jp_continues_sequence(const jp_dict *dict, jp_value key) {
    return dict->header.detail == JP_IN_SEQUENCE && key.tag == JP_INTEGER &&
           (dict->used == 0 ||
            (uint64_t)key.as.integer - (uint64_t)dict->entries->key.integer == dict->used);
}

static jp_entry *jp_add_entry(jp_dict *dict, jp_value key, uint32_t hash) {
    if (dict->used == dict->capacity) jp_rebuild(dict);
    if (dict->header.detail != JP_INDEXED && !jp_continues_sequence(dict, key))
        jp_index_entries(dict);
    jp_entry *entry = &dict->entries[dict->used];
    entry->key = key.as;
    entry->key_tag = (uint8_t)key.tag;
    entry->value = jp_nil().as;
    entry->value_tag = JP_REF;
    entry->hash = hash;
    dict->recent = dict->used++;
    dict->count++;
    if (dict->header.detail == JP_INDEXED) jp_index_entry(dict, dict->recent);
    jp_item_written(&dict->header, jp_object_in(key));
    return entry;
}

jp_entry *jp_dict_add_integer(jp_ref dict, int64_t key) {
    jp_entry *entry = dict->detail == JP_IN_SEQUENCE ? NULL : jp_dict_search_integer(dict, key);
    if (entry) return entry;
    return jp_add_entry(jp_as_dict(dict), jp_box_integer(key), jp_integer_hash(key));
}

jp_entry *jp_dict_add_string(jp_ref object, jp_ref key) {
    jp_dict *dict = jp_as_dict(object);
    jp_entry *entry = jp_dict_search_string(object, key);
    if (entry) return entry;
    return jp_found_string(dict, jp_add_entry(dict, jp_box_ref(key), jp_string_hash(key)), key);
}

jp_entry *jp_dict_claim_tuple(jp_ref dict, jp_ref tuple) {
    jp_entry *entry = jp_dict_find_tuple(dict, tuple);
    if (entry || jp_failed()) return entry;
    bool exact = true;
    jp_value packed;
    if (!jp_pack_quickly(tuple, &packed)) packed = jp_pack_tuple(tuple, &exact);
    if (jp_is_nil(packed) || !exact || jp_the_program->tells_tuples_apart)
        return jp_add_entry(jp_as_dict(dict), jp_box_ref(tuple), jp_key_hash(jp_box_ref(tuple)));
    return jp_add_entry(jp_as_dict(dict), packed, jp_integer_hash(packed.as.integer));
}

jp_entry *jp_dict_claim(jp_ref dict, jp_value key) {
    if (key.tag == JP_INTEGER) return jp_dict_claim_integer(dict, key.as.integer);
    if (jp_kind_of(key) == JP_STRING) return jp_dict_claim_string(dict, key.as.ref);
    if (jp_kind_of(key) == JP_TUPLE) return jp_dict_claim_tuple(dict, key.as.ref);
    jp_entry *entry = jp_search_any(jp_as_dict(dict), key);
    return entry || jp_failed() ? entry : jp_add_entry(jp_as_dict(dict), key, jp_hash(key));
}

void jp_throw_key(jp_value key) {
    jp_fail(JP_KEY_ERROR, "%r", key);
}

void jp_dict_erase(jp_ref object, jp_entry *entry) {
    jp_dict *dict = jp_as_dict(object);
    entry->erased_key_tag = entry->key_tag;
    entry->key_tag = entry->value_tag = JP_ERASED;
    entry->value.integer = dict->used - dict->count;
    entry->hash = 1;
    /* Otherwise a walk over a dict that was once large would never get cheaper. */
    if (--dict->count < dict->used / 8) jp_rebuild(dict);
}

/* The number of the first entry from `first` on that is not removed, or `used`. */
static uint32_t jp_skip_erased(const jp_dict *dict, uint32_t first) {
    uint32_t at = first;
    while (at < dict->used && dict->entries[at].key_tag == JP_ERASED)
        at += dict->entries[at].hash;
    if (at != first) dict->entries[first].hash = at - first;
    return at;
}

jp_entry *jp_dict_next(jp_ref object, const jp_entry *entry) {
    const jp_dict *dict = jp_as_dict(object);
    uint32_t at = jp_skip_erased(dict, entry ? (uint32_t)(entry - dict->entries) + 1 : 0);
    return at < dict->used ? &dict->entries[at] : NULL;
}

jp_ref jp_cursor_new(jp_ref object) {
    const jp_dict *dict = jp_as_dict(object);
    jp_cursor *cursor = jp_as_cursor(jp_new(sizeof *cursor, JP_CURSOR, JP_CURSOR));
    cursor->dict = object;
    cursor->entries = dict->entries;
    cursor->next = 0;
    cursor->end = dict->used;
    cursor->erased = dict->used - dict->count;
    if (dict->entries) jp_blob_header(dict->entries)->flags |= JP_WALKED;
    return &cursor->header;
}

void jp_cursor_skip_erased(jp_cursor *cursor) {
    const jp_dict *dict = jp_as_dict(cursor->dict);
    if (dict->entries == cursor->entries && dict->used - dict->count == cursor->erased)
        cursor->next = jp_skip_erased(dict, cursor->next);
    while (cursor->next < cursor->end && !jp_cursor_sees(cursor, &cursor->entries[cursor->next]))
        cursor->next++;
}

jp_ref jp_dict_copy(jp_ref object) {
    const jp_dict *dict = jp_as_dict(object);
    jp_dict *copy = jp_as_dict(jp_dict_new((jp_kind)object->kind));
    if (dict->count == 0) return &copy->header;
    size_t bytes = jp_table_bytes(dict->capacity);
    copy->entries = memcpy(jp_blob_new(bytes), dict->entries, bytes);
    copy->header.detail = object->detail;
    copy->capacity = dict->capacity;
    copy->used = dict->used;
    copy->count = dict->count;
    return &copy->header;
}

void jp_dict_fill(jp_ref dict, jp_ref list) {
    for (int64_t i = 0; i < jp_list_length(list); i++) {
        jp_entry *entry = jp_dict_claim(dict, jp_list_get(list, i));
        if (!entry) return;
        if (dict->kind == JP_DICT) jp_dict_set_value(dict, entry, jp_list_get(list, ++i));
    }
}

jp_ref jp_dict_keys(jp_ref object, jp_storage storage) {
    const jp_dict *dict = jp_as_dict(object);
    jp_ref keys = jp_list_sized(storage, dict->count);
    unsigned char *place = jp_as_list(keys)->items;
    for (uint32_t i = 0; i < dict->used; i++) {
        if (dict->entries[i].key_tag == JP_ERASED) continue;
        jp_store(storage, place, jp_entry_key(&dict->entries[i]));
        place += jp_storage_size(storage);
    }
    return keys;
}
