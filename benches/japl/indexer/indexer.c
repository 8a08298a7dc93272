#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DOCUMENTS = 1500, QUERIES = 6000, VOCABULARY = 4000, SLOTS = 1 << 13 };
enum { WORD_SIZE = 16, MAX_TEXT = 8192, MAX_TERMS = 4, BEST = 10 };

static const char *const syllables[16] = {"ka", "lo", "mi",  "ne",  "su", "ta", "ri", "vo",
                                          "pe", "du", "sha", "gri", "on", "el", "ba", "zu"};
static const char *const stop_words[5] = {"the", "of", "and", "a", "in"};
static const char *const endings[6] = {"", "", "", "s", "ed", "ing"};
static const char *const suffixes[3] = {"ing", "ed", "s"};

typedef struct {
    int document, position;
} Place;

// The places of a term are in ascending order.
typedef struct {
    char term[WORD_SIZE];
    int documents, size, capacity;
    Place *places;
} Posting;

static char vocabulary[VOCABULARY][WORD_SIZE];
static Posting table[SLOTS];
static int lengths[DOCUMENTS], distinct;
static double scores[DOCUMENTS];

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static char *append(char *out, const char *text) {
    while ((*out = *text++))
        out++;
    return out;
}

static char *random_word(char *out) {
    out = append(out, vocabulary[random_below(1 + random_below(1 + random_below(VOCABULARY)))]);
    return append(out, endings[random_below(6)]);
}

static void random_document(char *out) {
    for (int i = 5 + random_below(15); i > 0; i--) {
        char *first = out;
        out = random_word(out);
        *first = (char)toupper(*first);
        for (int j = 4 + random_below(10); j > 0; j--) {
            *out++ = ' ';
            out =
                random_below(4) == 0 ? append(out, stop_words[random_below(5)]) : random_word(out);
        }
        out = append(out, i > 1 ? ". " : ".");
    }
}

static bool is_stop_word(const char *word) {
    for (int i = 0; i < 5; i++) {
        if (strcmp(word, stop_words[i]) == 0) return true;
    }
    return false;
}

static void stem(char *word, size_t length) {
    for (int i = 0; i < 3; i++) {
        size_t cut = strlen(suffixes[i]);
        if (length >= cut && strcmp(word + length - cut, suffixes[i]) == 0) {
            word[length - cut] = '\0';
            return;
        }
    }
}

// Reads the next term, and gives the rest of the text, or NULL if there was none.
static const char *next_term(const char *text, char *term) {
    while (*text) {
        size_t length = 0;
        while (isalpha(*text))
            term[length++] = (char)tolower(*text++);
        term[length] = '\0';
        if (length == 0) {
            text++;
        } else if (!is_stop_word(term)) {
            stem(term, length);
            return text;
        }
    }
    return NULL;
}

static Posting *slot_of(const char *term) {
    uint32_t hash = 2166136261u;
    for (const char *c = term; *c; c++)
        hash = (hash ^ (unsigned char)*c) * 16777619u;
    while (table[hash % SLOTS].size > 0 && strcmp(table[hash % SLOTS].term, term) != 0)
        hash++;
    return &table[hash % SLOTS];
}

static void add(int document, const char *text) {
    for (char term[WORD_SIZE]; (text = next_term(text, term));) {
        Posting *posting = slot_of(term);
        if (posting->size == 0) {
            strcpy(posting->term, term);
            distinct++;
        }
        if (posting->size == posting->capacity) {
            posting->capacity = 2 * posting->capacity + 4;
            posting->places = realloc(posting->places, posting->capacity * sizeof(Place));
            if (!posting->places) abort();
        }
        if (posting->size == 0 || posting->places[posting->size - 1].document != document)
            posting->documents++;
        posting->places[posting->size++] = (Place){document, lengths[document]++};
    }
}

// Moves the cursor up to the wanted place, and gives what is there, or NULL at the end.
static const Place *seek(const Posting *posting, int *cursor, Place wanted) {
    for (; *cursor < posting->size; ++*cursor) {
        const Place *place = &posting->places[*cursor];
        if (place->document > wanted.document ||
            (place->document == wanted.document && place->position >= wanted.position))
            return place;
    }
    return NULL;
}

static int with_all(const Posting **postings, int count, bool adjacent, int *found) {
    int size = 0, cursors[MAX_TERMS] = {0};
    for (int at = 0; at < postings[0]->size; at++) {
        Place start = postings[0]->places[at];
        bool matches = size == 0 || found[size - 1] != start.document;
        for (int i = 1; matches && i < count; i++) {
            Place wanted = {start.document, adjacent ? start.position + i : 0};
            const Place *place = seek(postings[i], &cursors[i], wanted);
            matches = place && place->document == wanted.document &&
                      (!adjacent || place->position == wanted.position);
        }
        if (matches) found[size++] = start.document;
    }
    return size;
}

static int by_score(const void *left, const void *right) {
    int a = *(const int *)left, b = *(const int *)right;
    return scores[a] > scores[b] ? -1 : scores[a] < scores[b] ? 1 : a - b;
}

static int ranked(const Posting **postings, int count, int *found) {
    static bool seen[DOCUMENTS];
    int size = 0;
    for (int i = 0; i < count; i++) {
        const Place *place = postings[i]->places, *end = place + postings[i]->size;
        double rarity = log((double)DOCUMENTS / postings[i]->documents);
        while (place < end) {
            int document = place->document, times = 0;
            for (; place < end && place->document == document; place++)
                times++;
            if (!seen[document]) {
                seen[document] = true;
                scores[document] = 0;
                found[size++] = document;
            }
            scores[document] += (double)times / lengths[document] * rarity;
        }
    }
    for (int i = 0; i < size; i++)
        seen[found[i]] = false;
    qsort(found, size, sizeof *found, by_score);
    return size < BEST ? size : BEST;
}

// Gives the number of documents found, or -1 if a term is unknown.
static int search(const char *query, int *found) {
    const Posting *postings[MAX_TERMS];
    char term[WORD_SIZE];
    int count = 0;
    for (const char *rest = query; (rest = next_term(rest, term)); count++) {
        postings[count] = slot_of(term);
        if (postings[count]->size == 0) return -1;
    }
    if (count == 0) return 0;
    if (*query == '+' || *query == '"') return with_all(postings, count, *query == '"', found);
    return ranked(postings, count, found);
}

int main(void) {
    static const char *const marks[3] = {"+", "\"", ""};
    static char text[MAX_TEXT];
    static int found[DOCUMENTS];
    for (int i = 0; i < VOCABULARY; i++) {
        char *out = vocabulary[i];
        for (int left = 2 + random_below(3); left > 0; left--)
            out = append(out, syllables[random_below(16)]);
    }
    int words = 0, hits = 0, unknown = 0;
    for (int i = 0; i < DOCUMENTS; i++) {
        random_document(text);
        add(i, text);
        words += lengths[i];
    }

    long long checksum = 0;
    for (int i = 0; i < QUERIES; i++) {
        char *out = random_word(append(random_word(append(text, marks[i % 3])), " "));
        if (i % 50 == 0) out = append(out, " xyzzy");
        if (i % 3 == 1) append(out, "\"");
        int size = search(text, found);
        unknown += size < 0;
        for (int j = 0; j < size; j++, hits++)
            checksum = (checksum * 31 + found[j]) % 1000000007;
    }
    printf("%d %d %d %d %lld\n", distinct, words, hits, unknown, checksum);
    return 0;
}
