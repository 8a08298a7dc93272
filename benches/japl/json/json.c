#include <math.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// No document has more than 6^5 leaves, which bounds its nodes and its text.
enum { SIZE = 1500, MAX_NODES = 1 << 15, MAX_TEXT = 1 << 20 };

static const char *const keys[10] = {"id",    "name",  "tags", "price", "active",
                                     "owner", "items", "note", "size",  "parent"};
static const char *const words[8] = {"alpha",    "beta",       "gamma ray", "say \"hi\"",
                                     "C:\\temp", "two\nlines", "x",         "omega"};
static const char *const constants[3] = {"null", "true", "false"};

typedef enum { CONSTANT, INTEGER, FLOAT, STRING, ARRAY, OBJECT } Kind;

typedef struct Value {
    Kind kind;
    const char *key;
    struct Value *next;
    union {
        double number;
        const char *text;
        struct Value *first;
    } as;
} Value;

static Value nodes[MAX_NODES], *free_node;
static char strings[MAX_TEXT], *free_string;

static Value *new_value(Kind kind) {
    *free_node = (Value){.kind = kind, .as.first = NULL};
    return free_node++;
}

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static char *put(char *out, const char *text) {
    while (*text)
        *out++ = *text++;
    return out;
}

static Value *generate(int depth) {
    static const Kind kinds[8] = {CONSTANT, INTEGER, INTEGER, FLOAT, STRING, STRING, ARRAY, OBJECT};
    int kind = random_below(6);
    if (depth > 0 && (depth > 2 || kind < 3)) kind = 6 + random_below(2);
    Value *value = new_value(kinds[kind]);
    if (value->kind == CONSTANT) {
        value->as.text = constants[random_below(3)];
    } else if (value->kind == INTEGER) {
        value->as.number = random_below(200000) - 50000;
    } else if (value->kind == FLOAT) {
        value->as.number = random_below(100000) / 8.0 + 0.0625;
    } else if (value->kind == STRING) {
        value->as.text = free_string;
        free_string = put(put(free_string, words[random_below(8)]), " ");
        free_string = put(free_string, words[random_below(8)]);
        *free_string++ = '\0';
    } else {
        int count = 1 + random_below(6), first = value->kind == OBJECT ? random_below(10) : 0;
        Value **link = &value->as.first;
        for (int i = 0; i < count; i++, link = &(*link)->next) {
            *link = generate(depth - 1);
            if (value->kind == OBJECT) (*link)->key = keys[(first + i) % 10];
        }
    }
    return value;
}

static char *quote(char *out, const char *text) {
    *out++ = '"';
    for (; *text; text++) {
        if (*text == '"' || *text == '\\' || *text == '\n') *out++ = '\\';
        *out++ = *text == '\n' ? 'n' : *text;
    }
    *out++ = '"';
    return out;
}

static char *serialise(char *out, const Value *value) {
    if (value->kind == CONSTANT) return put(out, value->as.text);
    if (value->kind == INTEGER) return out + sprintf(out, "%d", (int)value->as.number);
    if (value->kind == FLOAT) return out + sprintf(out, "%.14g", value->as.number);
    if (value->kind == STRING) return quote(out, value->as.text);
    *out++ = value->kind == ARRAY ? '[' : '{';
    for (const Value *item = value->as.first; item; item = item->next) {
        if (item->key) out = put(quote(out, item->key), ": ");
        out = serialise(out, item);
        if (item->next) out = put(out, ", ");
    }
    *out++ = value->kind == ARRAY ? ']' : '}';
    return out;
}

static const char *cursor;
static jmp_buf on_error;

static char peek(void) {
    if (!*cursor) longjmp(on_error, 1);
    return *cursor;
}

static char advance(void) {
    char c = peek();
    cursor++;
    return c;
}

static bool accept(char c) {
    while (peek() == ' ')
        cursor++;
    if (*cursor != c) return false;
    cursor++;
    return true;
}

static void expect(char c) {
    if (!accept(c)) longjmp(on_error, 1);
}

static const char *parse_string(void) {
    const char *result = free_string;
    expect('"');
    for (char c; (c = advance()) != '"'; *free_string++ = c) {
        if (c == '\\' && (c = advance()) == 'n') c = '\n';
    }
    *free_string++ = '\0';
    return result;
}

static Value *parse_number(void) {
    const char *start = cursor;
    Value *value = new_value(INTEGER);
    for (char c; ((c = peek()) >= '0' && c <= '9') || c == '-' || c == '.'; cursor++) {
        if (c == '.') value->kind = FLOAT;
    }
    if (cursor == start) longjmp(on_error, 1);
    value->as.number = value->kind == FLOAT ? strtod(start, NULL) : strtol(start, NULL, 10);
    return value;
}

static Value *parse_value(void);

static Value *parse_members(Kind kind, char closer) {
    Value *value = new_value(kind);
    for (Value **link = &value->as.first; !accept(closer); link = &(*link)->next) {
        if (value->as.first) expect(',');
        const char *key = kind == OBJECT ? parse_string() : NULL;
        if (key) expect(':');
        *link = parse_value();
        (*link)->key = key;
    }
    return value;
}

static Value *parse_value(void) {
    if (accept('{')) return parse_members(OBJECT, '}');
    if (accept('[')) return parse_members(ARRAY, ']');
    if (*cursor == '"') {
        Value *value = new_value(STRING);
        value->as.text = parse_string();
        return value;
    }
    for (int i = 0; i < 3; i++) {
        if (*cursor != *constants[i]) continue;
        size_t length = strlen(constants[i]);
        if (strncmp(cursor, constants[i], length) != 0) longjmp(on_error, 1);
        cursor += length;
        Value *value = new_value(CONSTANT);
        value->as.text = constants[i];
        return value;
    }
    return parse_number();
}

// Gives NULL for a bad text, and leaves the cursor at the fault.
static Value *parse(const char *text) {
    cursor = text;
    if (setjmp(on_error)) return NULL;
    return parse_value();
}

static double total(const Value *value) {
    if (value->kind == CONSTANT) return 0;
    if (value->kind == STRING) return strlen(value->as.text);
    if (value->kind == INTEGER || value->kind == FLOAT) return value->as.number;
    double result = 0;
    for (const Value *item = value->as.first; item; item = item->next)
        result += total(item);
    return result;
}

int main(void) {
    static char text[MAX_TEXT], again[MAX_TEXT];
    long characters = 0, intact = 0, error_positions = 0;
    double checksum = 0;
    for (int i = 0; i < SIZE; i++) {
        free_node = nodes;
        free_string = strings;
        int length = (int)(serialise(text, generate(5)) - text);
        if (i % 10 == 0) length = random_below(length);
        text[length] = '\0';
        characters += length;
        const Value *document = parse(text);
        if (document) {
            checksum += total(document);
            *serialise(again, document) = '\0';
            intact += strcmp(again, text) == 0;
        } else {
            error_positions += cursor - text;
        }
    }
    printf("%ld %ld %lld %ld\n", characters, intact, llround(checksum), error_positions);
    return 0;
}
