#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { FILES = 1000, END = -1 };

static const char SECTION[] = "# Limits for the public gateway, reviewed every quarter.\n"
                              "server gateway_main {\n"
                              "    listen = [\"north.internal\", \"south.internal\"];\n"
                              "    timeout_seconds = 12.5;   # slow clients are dropped\n"
                              "    banner = \"Welcome to the \\\"main\\\" gateway\";\n"
                              "    when (open_connections >= 4096 && region != \"test\") {\n"
                              "        retry_delay = base_delay * 1.75 + 20;\n"
                              "    }\n"
                              "}\n";

typedef enum { NAME, NUMBER, STRING, SYMBOL, ERROR, KINDS } Kind;

typedef struct {
    Kind kind;
    const char *text;
    int length, line;
} Token;

typedef struct {
    const char *text;
    int length, position, line;
} Scanner;

static bool is_digit(int c) {
    return '0' <= c && c <= '9';
}

static bool is_letter(int c) {
    return ('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z') || c == '_';
}

static int peek(const Scanner *scanner) {
    return scanner->position < scanner->length ? scanner->text[scanner->position] : END;
}

static int advance(Scanner *scanner) {
    int c = peek(scanner);
    scanner->position++;
    if (c == '\n') scanner->line++;
    return c;
}

static void skip_blanks(Scanner *scanner) {
    for (;;) {
        int c = peek(scanner);
        if (c == '#') {
            while (peek(scanner) != END && peek(scanner) != '\n')
                advance(scanner);
        } else if (c == ' ' || c == '\t' || c == '\n') {
            advance(scanner);
        } else {
            return;
        }
    }
}

static Kind scan_number(Scanner *scanner) {
    while (is_digit(peek(scanner)))
        advance(scanner);
    if (peek(scanner) == '.') {
        advance(scanner);
        while (is_digit(peek(scanner)))
            advance(scanner);
    }
    return NUMBER;
}

static Kind scan_string(Scanner *scanner) {
    while (peek(scanner) != '"') {
        if (peek(scanner) == END) return ERROR;
        if (advance(scanner) == '\\') advance(scanner);
    }
    advance(scanner);
    return STRING;
}

static Kind scan_kind(Scanner *scanner) {
    int c = advance(scanner);
    if (is_letter(c)) {
        while (is_letter(peek(scanner)) || is_digit(peek(scanner)))
            advance(scanner);
        return NAME;
    }
    if (is_digit(c)) return scan_number(scanner);
    if (c == '"') return scan_string(scanner);
    if (c == '=' || c == '!' || c == '<' || c == '>') {
        if (peek(scanner) == '=') advance(scanner);
    } else if (c == '&' && peek(scanner) == '&') {
        advance(scanner);
    }
    return SYMBOL;
}

static bool next_token(Scanner *scanner, Token *token) {
    skip_blanks(scanner);
    if (peek(scanner) == END) return false;
    int start = scanner->position;
    Kind kind = scan_kind(scanner);
    *token = (Token){kind, scanner->text + start, scanner->position - start, scanner->line};
    return true;
}

int main(void) {
    static char text[60 * sizeof SECTION];
    int counts[KINDS] = {0};
    long long checksum = 0;
    for (int file = 0; file < FILES; file++) {
        int length = 0;
        for (int i = 0; i < 20 + file % 40; i++, length += sizeof SECTION - 1)
            memcpy(text + length, SECTION, sizeof SECTION - 1);
        length += sprintf(text + length, "revision = %d", file);
        Scanner scanner = {text, length, 0, 1};
        for (Token token; next_token(&scanner, &token);) {
            counts[token.kind]++;
            checksum += token.length + token.line;
        }
    }
    printf("%d %d %d %d %lld\n", counts[NAME], counts[NUMBER], counts[STRING], counts[SYMBOL],
           checksum);
    return 0;
}
