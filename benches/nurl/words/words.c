#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *word;
    long count;
} Entry;
typedef struct {
    Entry *slots;
    size_t count, capacity;
} Map;

static int64_t seed = 42;

static int next_random(int below) {
    seed = seed * 48271 % 2147483647;
    return (int)(seed % below);
}

static void *checked(void *memory) {
    if (!memory) abort();
    return memory;
}

static char *invent_text(int words) {
    size_t length = 0, capacity = 32;
    char *text = checked(malloc(capacity));
    while (words-- > 0) {
        if (length + 8 > capacity) text = checked(realloc(text, capacity *= 2));
        for (int letters = 2 + next_random(4); letters > 0; letters--)
            text[length++] = (char)('a' + next_random(9));
        text[length++] = ' ';
    }
    text[length] = '\0';
    return text;
}

static char **split(const char *text, size_t *count) {
    size_t capacity = 4;
    char **words = checked(malloc(capacity * sizeof *words));
    for (*count = 0;;) {
        const char *end = strchr(text, ' ');
        size_t length = end ? (size_t)(end - text) : strlen(text);
        char *word = memcpy(checked(malloc(length + 1)), text, length);
        word[length] = '\0';
        if (*count == capacity) words = checked(realloc(words, (capacity *= 2) * sizeof *words));
        words[(*count)++] = word;
        if (!end) return words;
        text = end + 1;
    }
}

static Entry *find(const Map *map, const char *word) {
    uint64_t hash = 5381;
    for (const char *next = word; *next; next++)
        hash = hash * 33 + (unsigned char)*next;
    for (;; hash++) {
        Entry *slot = &map->slots[hash & (map->capacity - 1)];
        if (!slot->word || strcmp(slot->word, word) == 0) return slot;
    }
}

static void set(Map *map, const char *word, long count) {
    if ((map->count + 1) * 4 >= map->capacity * 3) {
        Map old = *map;
        map->slots = checked(calloc(map->capacity *= 2, sizeof(Entry)));
        for (size_t at = 0; at < old.capacity; at++)
            if (old.slots[at].word) *find(map, old.slots[at].word) = old.slots[at];
        free(old.slots);
    }
    Entry *slot = find(map, word);
    if (!slot->word) {
        slot->word = word;
        map->count++;
    }
    slot->count = count;
}

static int by_rank(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    return a->count != b->count ? (b->count > a->count) - (b->count < a->count)
                                : strcmp(a->word, b->word);
}

static void rank_words(void) {
    size_t count, ranked = 0;
    char *text = invent_text(300000), **words = split(text, &count);
    Map counts = {checked(calloc(8, sizeof(Entry))), 0, 8};
    for (size_t at = 0; at < count; at++)
        set(&counts, words[at], find(&counts, words[at])->count + 1);

    Entry *ranking = checked(malloc(counts.count * sizeof *ranking));
    for (size_t at = 0; at < counts.capacity; at++)
        if (counts.slots[at].word) ranking[ranked++] = counts.slots[at];
    qsort(ranking, ranked, sizeof *ranking, by_rank);
    printf("%zu words, %s %ld times\n", ranked, ranking[0].word, ranking[0].count);

    free(ranking);
    free(counts.slots);
    for (size_t at = 0; at < count; at++)
        free(words[at]);
    free(words);
    free(text);
}

int main(void) {
    for (int round = 0; round < 6; round++)
        rank_words();
    return 0;
}
