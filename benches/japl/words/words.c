#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { SIZE = 110000, WORDS_IN_LINE = 12, LONGEST_WORD = 12, SLOTS = 1 << 17 };

static const char syllables[16][4] = {"ka", "lo", "mi",  "ne",  "su", "ta", "ri", "vo",
                                      "pe", "du", "sha", "gri", "on", "el", "ba", "zu"};

typedef struct {
    char word[LONGEST_WORD + 1];
    int count;
} Entry;

static Entry counts[SLOTS];

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static void random_line(char *out) {
    for (int i = 0; i < WORDS_IN_LINE; i++) {
        for (int left = 1 + random_below(4); left > 0; left--) {
            for (const char *c = syllables[random_below(16)]; *c; c++)
                *out++ = *c;
        }
        *out++ = ' ';
    }
    *out = '\0';
}

static void count_word(const char *word, size_t length) {
    uint32_t hash = 2166136261u;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)word[i]) * 16777619u;
    for (;; hash++) {
        Entry *entry = &counts[hash % SLOTS];
        if (entry->count == 0) memcpy(entry->word, word, length);
        if (entry->word[length] == '\0' && memcmp(entry->word, word, length) == 0) {
            entry->count++;
            return;
        }
    }
}

int main(void) {
    int initials[128] = {0};
    char line[WORDS_IN_LINE * (LONGEST_WORD + 1) + 1];
    for (int i = 0; i < SIZE; i++) {
        random_line(line);
        for (const char *word = line, *end; (end = strchr(word, ' ')); word = end + 1) {
            count_word(word, end - word);
            initials[toupper(*word)] += end - word;
        }
    }

    int distinct = 0;
    const Entry *best = counts;
    for (const Entry *entry = counts; entry < counts + SLOTS; entry++) {
        distinct += entry->count > 0;
        if (entry->count > best->count ||
            (entry->count == best->count && strcmp(entry->word, best->word) < 0))
            best = entry;
    }
    printf("%d words, and '%s' comes %d times\n", distinct, best->word, best->count);
    for (int initial = 'A'; initial <= 'Z'; initial++) {
        if (initials[initial]) printf("%c %d\n", initial, initials[initial]);
    }
    return 0;
}
