#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIZE = 80, MAX_TOKENS = 512, MAX_NAMES = 64, NAME_SIZE = 16, MAX_VARIABLES = 12 };

static const char source[] =
    "fn fib(n) { if n < 2 { return n; } return fib(n - 1) + fib(n - 2); }\n"
    "fn gcd(a, b) { while b > 0 { let rest = a % b; a = b; b = rest; } return a; }\n"
    "fn prime(n) {\n"
    "  let d = 2;\n"
    "  while d * d < n + 1 { if n % d == 0 { return 0; } d = d + 1; }\n"
    "  return 1;\n"
    "}\n"
    "fn counter(step) { let count = 0; fn next() { count = count + step; return count; } return "
    "next; }\n"
    "fn fold(f, n) { let sum = 0; while n > 1 { sum = sum + f(n); n = n - 1; } return sum; }\n"
    "let tick = counter(3);\n"
    "fn mixed(n) { if prime(n) == 1 { return tick(); } else { return gcd(n, 360); } }\n"
    "return fib(15) + fold(mixed, size);\n";

// Any other token is its own character.
enum { END, NUMBER, NAME, EQUALS, FN, LET, IF, ELSE, WHILE, RETURN, CALL, ASSIGN };

static const char *const keywords[6] = {"fn", "let", "if", "else", "while", "return"};
static const int precedence[128] = {
    [EQUALS] = 1, ['<'] = 1, ['>'] = 1, ['+'] = 2, ['-'] = 2, ['*'] = 3, ['%'] = 3};

typedef struct {
    int kind, value;
} Token;

// `value` is a number or an interned name, and `next` links the items of a list.
typedef struct Node {
    int kind, value;
    struct Node *left, *right, *otherwise, *next;
} Node;

typedef struct Scope Scope;

// A number, or a closure if it has a definition.
typedef struct {
    const Node *definition;
    union {
        long number;
        Scope *scope;
    } as;
} Value;

// A scope that a closure has captured lives until the end of the script.
struct Scope {
    Scope *parent, *next_captured;
    bool captured;
    int size, names[MAX_VARIABLES];
    Value values[MAX_VARIABLES];
};

static Token tokens[MAX_TOKENS], *token;
static Node nodes[MAX_TOKENS], *free_node;
static Scope *captured;

static void fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

static Token word_token(const char *word) {
    static char names[MAX_NAMES][NAME_SIZE];
    for (int i = 0; i < 6; i++) {
        if (strcmp(word, keywords[i]) == 0) return (Token){FN + i, 0};
    }
    int name = 0;
    while (*names[name] && strcmp(names[name], word) != 0)
        name++;
    strcpy(names[name], word);
    return (Token){NAME, name};
}

static void tokenise(const char *c) {
    Token *out = tokens;
    while (*c) {
        if (isdigit(*c)) {
            char *end;
            *out++ = (Token){NUMBER, (int)strtol(c, &end, 10)};
            c = end;
        } else if (islower(*c)) {
            char word[NAME_SIZE] = {0};
            for (int i = 0; islower(*c); i++)
                word[i] = *c++;
            *out++ = word_token(word);
        } else if (c[0] == '=' && c[1] == '=') {
            *out++ = (Token){EQUALS, 0};
            c += 2;
        } else {
            if (!isspace(*c)) *out++ = (Token){*c, 0};
            c++;
        }
    }
    *out = (Token){END, 0};
}

static bool accept(int kind) {
    if (token->kind != kind) return false;
    token++;
    return true;
}

static int expect(int kind) {
    if (!accept(kind)) fail("unexpected token");
    return token[-1].value;
}

static Node *new_node(int kind, int value, Node *left) {
    *free_node = (Node){.kind = kind, .value = value, .left = left};
    return free_node++;
}

static Node *expression(void);
static Node *statement(void);

static Node *list_until(int closer, Node *(*parse_item)(void)) {
    Node *first = NULL;
    for (Node **link = &first; !accept(closer); link = &(*link)->next) {
        if (first && closer == ')') expect(',');
        *link = parse_item();
    }
    return first;
}

static Node *variable(void) {
    return new_node(NAME, expect(NAME), NULL);
}

static Node *primary(void) {
    if (token->kind == NUMBER) return new_node(NUMBER, expect(NUMBER), NULL);
    Node *node = variable();
    while (accept('(')) {
        node = new_node(CALL, 0, node);
        node->right = list_until(')', expression);
    }
    return node;
}

static Node *binary(int lowest) {
    Node *left = primary();
    while (precedence[token->kind] > lowest) {
        left = new_node(token++->kind, 0, left);
        left->right = binary(precedence[left->kind]);
    }
    return left;
}

static Node *expression(void) {
    return binary(0);
}

static Node *block(void) {
    expect('{');
    return list_until('}', statement);
}

static Node *statement(void) {
    if (accept(FN)) {
        int name = expect(NAME);
        expect('(');
        Node *function = new_node(FN, 0, list_until(')', variable));
        function->right = block();
        return new_node(LET, name, function);
    }
    int kind = token->kind;
    if (accept(WHILE) || accept(IF)) {
        Node *node = new_node(kind, 0, expression());
        node->right = block();
        if (kind == IF && accept(ELSE)) node->otherwise = block();
        return node;
    }
    Node *node = new_node(accept(RETURN) || accept(LET) ? kind : ASSIGN, 0, NULL);
    if (kind != RETURN) {
        node->value = expect(NAME);
        expect('=');
    }
    node->left = expression();
    expect(';');
    return node;
}

static Value *find(Scope *scope, int name) {
    for (int i = 0; i < scope->size; i++) {
        if (scope->names[i] == name) return &scope->values[i];
    }
    return NULL;
}

static Value *look_up(Scope *scope, int name) {
    for (; scope; scope = scope->parent) {
        Value *value = find(scope, name);
        if (value) return value;
    }
    fail("undefined variable");
    return NULL;
}

static void define(Scope *scope, int name, Value value) {
    Value *slot = find(scope, name);
    if (!slot) {
        if (scope->size == MAX_VARIABLES) fail("too many variables");
        scope->names[scope->size] = name;
        slot = &scope->values[scope->size++];
    }
    *slot = value;
}

static Value number(long value) {
    return (Value){NULL, {value}};
}

static Value evaluate(const Node *node, Scope *scope);

// Gives true if a `return` has set the result.
static bool execute(const Node *node, Scope *scope, Value *result) {
    for (; node; node = node->next) {
        Value value = evaluate(node->left, scope);
        switch (node->kind) {
        case LET:
            define(scope, node->value, value);
            break;
        case ASSIGN:
            *look_up(scope, node->value) = value;
            break;
        case IF:
            if (execute(value.as.number ? node->right : node->otherwise, scope, result))
                return true;
            break;
        case WHILE:
            for (; value.as.number; value = evaluate(node->left, scope)) {
                if (execute(node->right, scope, result)) return true;
            }
            break;
        default:
            *result = value;
            return true;
        }
    }
    return false;
}

static Value call(Value callee, const Node *argument, Scope *caller) {
    if (!callee.definition) fail("not a function");
    Scope *scope = malloc(sizeof *scope);
    if (!scope) abort();
    scope->parent = callee.as.scope;
    scope->captured = false;
    scope->size = 0;
    const Node *parameter = callee.definition->left;
    for (; parameter && argument; parameter = parameter->next, argument = argument->next)
        define(scope, parameter->value, evaluate(argument, caller));
    if (parameter || argument) fail("wrong number of arguments");

    Value result = number(0);
    execute(callee.definition->right, scope, &result);
    if (scope->captured) {
        scope->next_captured = captured;
        captured = scope;
    } else {
        free(scope);
    }
    return result;
}

static Value evaluate(const Node *node, Scope *scope) {
    switch (node->kind) {
    case NUMBER:
        return number(node->value);
    case NAME:
        return *look_up(scope, node->value);
    case CALL:
        return call(evaluate(node->left, scope), node->right, scope);
    case FN:
        scope->captured = true;
        return (Value){node, {.scope = scope}};
    }
    long a = evaluate(node->left, scope).as.number, b = evaluate(node->right, scope).as.number;
    switch (node->kind) {
    case '+':
        return number(a + b);
    case '-':
        return number(a - b);
    case '*':
        return number(a * b);
    case '%':
        return number(a % b);
    case '<':
        return number(a < b);
    case '>':
        return number(a > b);
    default:
        return number(a == b);
    }
}

int main(void) {
    long total = 0;
    for (int i = 0; i < SIZE; i++) {
        tokenise(source);
        token = tokens;
        free_node = nodes;
        Node *program = new_node(FN, 0, new_node(NAME, word_token("size").value, NULL));
        program->right = list_until(END, statement);
        Value closure = {program, {.scope = NULL}};
        total += call(closure, new_node(NUMBER, 1000 + i, NULL), NULL).as.number;
        for (Scope *next; captured; captured = next) {
            next = captured->next_captured;
            free(captured);
        }
    }
    printf("%ld\n", total);
    return 0;
}
