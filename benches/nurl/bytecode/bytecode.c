#include <inttypes.h>
#include <stdio.h>

typedef enum { PUSH, LOAD, STORE, ADD, MUL, HALF, ODD, LESS, JUMP, JUMP_UNLESS, HALT } Kind;
typedef struct {
    Kind kind;
    int64_t operand;
} Op;

/* Threaded code, by GNU C's computed goto: a plain switch takes three times as long. */
static int64_t run(const Op *code) {
    /* clang-format off */
    static const void *const handlers[] = {
        &&push, &&load, &&store, &&add, &&mul, &&half, &&odd, &&less, &&jump, &&jump_unless, &&halt,
    };
    int64_t stack[9] = {0}, slots[3] = {1, 0, 0}, *top = stack;
    const Op *next = code, *op;
#define DISPATCH goto *handlers[(op = next++)->kind]
    DISPATCH;
push:        *++top = op->operand; DISPATCH;
load:        *++top = slots[op->operand]; DISPATCH;
store:       slots[op->operand] = *top--; DISPATCH;
add:         top--; top[0] += top[1]; DISPATCH;
mul:         top--; top[0] *= top[1]; DISPATCH;
less:        top--; top[0] = top[0] < top[1]; DISPATCH;
half:        *top >>= 1; DISPATCH;
odd:         *top &= 1; DISPATCH;
jump:        next = code + op->operand; DISPATCH;
jump_unless: if (!*top--) next = code + op->operand; DISPATCH;
halt:        return *top;
    /* clang-format on */
}

int main(void) {
    /* clang-format off */
    static const Op code[] = {
        {LOAD, 0}, {PUSH, 130000}, {LESS, 0}, {JUMP_UNLESS, 33},
        {LOAD, 0}, {STORE, 1},
        {PUSH, 1}, {LOAD, 1}, {LESS, 0}, {JUMP_UNLESS, 28},
        {LOAD, 1}, {ODD, 0}, {JUMP_UNLESS, 19},
        {LOAD, 1}, {PUSH, 3}, {MUL, 0}, {PUSH, 1}, {ADD, 0}, {JUMP, 21},
        {LOAD, 1}, {HALF, 0},
        {STORE, 1}, {LOAD, 2}, {PUSH, 1}, {ADD, 0}, {STORE, 2}, {JUMP, 6}, {HALT, 0},
        {LOAD, 0}, {PUSH, 1}, {ADD, 0}, {STORE, 0}, {JUMP, 0},
        {LOAD, 2}, {HALT, 0},
    };
    /* clang-format on */
    printf("%" PRId64 "\n", run(code));
    return 0;
}
