#include <inttypes.h>
#include <stdio.h>

typedef enum { PUSH, LOAD, STORE, ADD, MUL, HALF, ODD, LESS, JUMP, JUMP_UNLESS, HALT } Kind;
typedef struct {
    Kind kind;
    int64_t operand;
} Op;

static int64_t run(const Op *code) {
    int64_t stack[9] = {0}, slots[3] = {1, 0, 0}, *top = stack;
    for (const Op *next = code;;) {
        Op op = *next++;
        switch (op.kind) {
        case PUSH:
            *++top = op.operand;
            break;
        case LOAD:
            *++top = slots[op.operand];
            break;
        case STORE:
            slots[op.operand] = *top--;
            break;
        case ADD:
            top--;
            top[0] += top[1];
            break;
        case MUL:
            top--;
            top[0] *= top[1];
            break;
        case LESS:
            top--;
            top[0] = top[0] < top[1];
            break;
        case HALF:
            *top >>= 1;
            break;
        case ODD:
            *top &= 1;
            break;
        case JUMP:
            next = code + op.operand;
            break;
        case JUMP_UNLESS:
            if (!*top--) next = code + op.operand;
            break;
        case HALT:
            return *top;
        }
    }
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
