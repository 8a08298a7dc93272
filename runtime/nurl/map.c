/* Open addressing with linear probing, at most half full. A slot without a key is empty. */
#include "nurl/map.h"

typedef struct {
    char *key;
    size_t hash;
    int64_t value;
} nurl_map_slot;

typedef struct {
    nurl_map_slot *slots;
    size_t mask, count;
} nurl_map;

static nurl_map *nurl_map_of(int64_t handle) {
    return (nurl_map *)(uintptr_t)handle;
}

/* FNV-1a, with the high half folded into the bits that choose the slot. */
static size_t nurl_map_hash(const char *key) {
    uint64_t hash = UINT64_C(14695981039346656037);
    for (; *key; key++)
        hash = (hash ^ (unsigned char)*key) * UINT64_C(1099511628211);
    return (size_t)(hash ^ hash >> 32);
}

/* The slot that has `key`, or the empty one where it belongs. */
static nurl_map_slot *nurl_map_probe(const nurl_map *map, const char *key, size_t hash) {
    for (size_t index = hash;; index++) {
        nurl_map_slot *slot = &map->slots[index & map->mask];
        if (!slot->key || (slot->hash == hash && strcmp(slot->key, key) == 0)) return slot;
    }
}

static nurl_map_slot *nurl_map_find(int64_t handle, const char *key) {
    return nurl_map_probe(nurl_map_of(handle), key, nurl_map_hash(key));
}

static void nurl_map_resize(nurl_map *map, size_t capacity, const char *at) {
    nurl_map old = *map;
    map->slots = (void *)nurl_allocated(calloc(capacity, sizeof *map->slots), at);
    map->mask = capacity - 1;
    for (size_t index = 0; old.slots && index <= old.mask; index++) {
        nurl_map_slot slot = old.slots[index];
        if (slot.key) *nurl_map_probe(map, slot.key, slot.hash) = slot;
    }
    free(old.slots);
}

int64_t nurl_map_new(const char *at) {
    nurl_map *map = (void *)nurl_zalloc(sizeof *map, at);
    nurl_map_resize(map, 16, at);
    return (int64_t)(uintptr_t)map;
}

void nurl_map_free(int64_t handle) {
    nurl_map *map = nurl_map_of(handle);
    if (!map) return;
    for (size_t index = 0; index <= map->mask; index++)
        free(map->slots[index].key);
    free(map->slots);
    free(map);
}

void nurl_map_put(int64_t handle, const char *key, int64_t value, const char *at) {
    nurl_map *map = nurl_map_of(handle);
    size_t hash = nurl_map_hash(key);
    nurl_map_slot *slot = nurl_map_probe(map, key, hash);
    slot->value = value;
    if (slot->key) return;
    slot->key = nurl_new_string(key, strlen(key), at);
    slot->hash = hash;
    if (++map->count > map->mask / 2) nurl_map_resize(map, (map->mask + 1) * 2, at);
}

int64_t nurl_map_get(int64_t handle, const char *key) {
    const nurl_map_slot *slot = nurl_map_find(handle, key);
    return slot->key ? slot->value : 0;
}

int64_t nurl_map_has(int64_t handle, const char *key) {
    return nurl_map_find(handle, key)->key != NULL;
}

void nurl_map_del(int64_t handle, const char *key) {
    nurl_map *map = nurl_map_of(handle);
    size_t gap = (size_t)(nurl_map_find(handle, key) - map->slots);
    if (!map->slots[gap].key) return;
    free(map->slots[gap].key);
    map->count--;
    /* Each later entry of the run moves into the gap, unless that would put it before its home. */
    for (size_t next = (gap + 1) & map->mask; map->slots[next].key; next = (next + 1) & map->mask) {
        if (((next - map->slots[next].hash) & map->mask) >= ((next - gap) & map->mask)) {
            map->slots[gap] = map->slots[next];
            gap = next;
        }
    }
    map->slots[gap].key = NULL;
}

int64_t nurl_map_size(int64_t handle) {
    return (int64_t)nurl_map_of(handle)->count;
}
