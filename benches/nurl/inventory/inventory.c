#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *bytes;
    size_t length, capacity;
} String;

typedef struct {
    String *items;
    size_t length, capacity;
} Strings;

typedef struct {
    uint64_t hash;
    String key;
    int64_t value;
} Entry;

typedef struct {
    Entry *entries;
    size_t count, capacity;
} Map;

static void *checked(void *memory) {
    if (!memory) abort();
    return memory;
}

static void append(String *string, const char *bytes, size_t count) {
    if (string->length + count >= string->capacity) {
        string->capacity = 2 * (string->length + count) + 1;
        string->bytes = checked(realloc(string->bytes, string->capacity));
    }
    memcpy(string->bytes + string->length, bytes, count);
    string->bytes[string->length += count] = '\0';
}

static String string_of(const char *bytes, size_t count) {
    String string = {checked(malloc(2 * count + 1)), 0, 2 * count + 1};
    append(&string, bytes, count);
    return string;
}

static void append_number(String *string, int64_t number) {
    char digits[20], *end = digits + sizeof digits, *start = end;
    do
        *--start = (char)('0' + number % 10);
    while (number /= 10);
    append(string, start, (size_t)(end - start));
}

static Strings split(String string, char separator) {
    Strings pieces = {0};
    for (const char *start = string.bytes, *last = start + string.length; start <= last;) {
        const char *end = memchr(start, separator, (size_t)(last - start));
        if (!end) end = last;
        if (pieces.length == pieces.capacity) {
            pieces.capacity = pieces.capacity ? pieces.capacity * 2 : 4;
            pieces.items = checked(realloc(pieces.items, pieces.capacity * sizeof(String)));
        }
        pieces.items[pieces.length++] = string_of(start, (size_t)(end - start));
        start = end + 1;
    }
    return pieces;
}

static String to_lower(String string) {
    String lower = string_of(string.bytes, string.length);
    for (size_t index = 0; index < lower.length; index++)
        lower.bytes[index] = (char)tolower((unsigned char)lower.bytes[index]);
    return lower;
}

static uint64_t hash_of(String key) {
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t index = 0; index < key.length; index++)
        hash = (hash ^ (unsigned char)key.bytes[index]) * 0x100000001b3;
    hash = (hash ^ hash >> 31) * 0xff51afd7ed558ccd;
    return hash ^ hash >> 29;
}

/* The entry of the key, or the empty one where it belongs. */
static Entry *find(const Map *map, String key, uint64_t hash) {
    for (size_t index = hash;; index++) {
        Entry *entry = &map->entries[index & (map->capacity - 1)];
        if (!entry->key.bytes) return entry;
        if (entry->hash == hash && entry->key.length == key.length &&
            memcmp(entry->key.bytes, key.bytes, key.length) == 0)
            return entry;
    }
}

static void grow(Map *map) {
    Map old = *map;
    map->entries = checked(calloc(map->capacity *= 2, sizeof(Entry)));
    for (Entry *entry = old.entries; entry < old.entries + old.capacity; entry++) {
        if (entry->key.bytes) *find(map, entry->key, entry->hash) = *entry;
    }
    free(old.entries);
}

static int64_t get(const Map *map, String key) {
    return find(map, key, hash_of(key))->value;
}

/* Takes the key over. */
static void set(Map *map, String key, int64_t value) {
    if ((map->count + 1) * 4 >= map->capacity * 3) grow(map);
    uint64_t hash = hash_of(key);
    Entry *entry = find(map, key, hash);
    if (entry->key.bytes) {
        entry->value = value;
        free(key.bytes);
    } else {
        *entry = (Entry){hash, key, value};
        map->count++;
    }
}

static int64_t draw(int64_t *seed, int64_t bound) {
    *seed = (*seed * 1103515245 + 12345) & 2147483647;
    return (*seed >> 8) % bound;
}

static String random_order(int64_t *seed) {
    String line = string_of("Part-of-", 8);
    append(&line, &"abcd"[draw(seed, 4)], 1);
    append(&line, "-", 1);
    append_number(&line, draw(seed, 5000));
    append(&line, ",", 1);
    append_number(&line, draw(seed, 100));
    return line;
}

int main(void) {
    Map stock = {checked(calloc(8, sizeof(Entry))), 0, 8};
    int64_t seed = 1, sum = 0;
    for (int round = 0; round < 1500000; round++) {
        String line = random_order(&seed);
        Strings fields = split(line, ',');
        free(line.bytes);
        String item = to_lower(fields.items[0]);
        set(&stock, item, get(&stock, item) + strtoll(fields.items[1].bytes, NULL, 10));
        for (size_t index = 0; index < fields.length; index++)
            free(fields.items[index].bytes);
        free(fields.items);
    }
    for (Entry *entry = stock.entries; entry < stock.entries + stock.capacity; entry++) {
        sum += entry->value * (int64_t)entry->key.length;
        free(entry->key.bytes);
    }
    free(stock.entries);
    printf("%" PRId64 "\n", sum);
    return 0;
}
