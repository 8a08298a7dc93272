#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Expr {
    enum { NUM, ADD, DIV } kind;
    union {
        int64_t number;
        struct {
            struct Expr *left, *right;
        } operands;
    } as;
} Expr;

static Expr *box(Expr e) {
    Expr *p = malloc(sizeof *p);
    if (!p) abort();
    *p = e;
    return p;
}

static Expr *build(int depth, int64_t seed) {
    if (depth == 0) return box((Expr){NUM, {.number = 1 + seed % 9}});
    Expr *left = build(depth - 1, seed * 3 + 1), *right = build(depth - 1, seed + 7);
    return box((Expr){depth == 1 ? DIV : ADD, {.operands = {left, right}}});
}

static bool eval(const Expr *e, int64_t *value) {
    int64_t left, right;
    if (e->kind == NUM) {
        *value = e->as.number;
        return true;
    }
    if (!eval(e->as.operands.left, &left) || !eval(e->as.operands.right, &right)) return false;
    if (e->kind == DIV && right == 0) return false;
    *value = e->kind == ADD ? left + right : left / right;
    return true;
}

static void release(Expr *e) {
    if (e->kind != NUM) {
        release(e->as.operands.left);
        release(e->as.operands.right);
    }
    free(e);
}

int main(void) {
    int64_t total = 0, value;
    for (int round = 0; round < 2000; round++) {
        Expr *tree = build(12, round);
        if (eval(tree, &value)) total += value;
        release(tree);
    }
    printf("%" PRId64 "\n", total);
    return 0;
}
