#include <stdio.h>

enum { SIZE = 15000 };
enum { PUSH, LOAD, STORE, ADD, MUL, DIV, MOD, LESS, JUMP, JUMP_IF_ZERO, HALT };

/* clang-format off */
static int run(const int *code) {
    int stack[16], slots[3] = {0}, *top = stack;
    for (const int *pc = code;;) {
        switch (*pc++) {
        case PUSH: *++top = *pc++; break;
        case LOAD: *++top = slots[*pc++]; break;
        case STORE: slots[*pc++] = *top--; break;
        case ADD: top--; top[0] += top[1]; break;
        case MUL: top--; top[0] *= top[1]; break;
        case DIV: top--; top[0] /= top[1]; break;
        case MOD: top--; top[0] %= top[1]; break;
        case LESS: top--; top[0] = top[0] < top[1]; break;
        case JUMP: pc = code + *pc; break;
        case JUMP_IF_ZERO: pc = *top-- == 0 ? code + *pc : pc + 1; break;
        case HALT: return *top;
        }
    }
}

static const int collatz[] = {
    LOAD, 0, PUSH, SIZE, LESS, JUMP_IF_ZERO, 60,
    LOAD, 0, PUSH, 1, ADD, STORE, 0, LOAD, 0, STORE, 1,
    PUSH, 1, LOAD, 1, LESS, JUMP_IF_ZERO, 0,
    LOAD, 2, PUSH, 1, ADD, STORE, 2,
    LOAD, 1, PUSH, 2, MOD, JUMP_IF_ZERO, 51,
    LOAD, 1, PUSH, 3, MUL, PUSH, 1, ADD, STORE, 1, JUMP, 18,
    LOAD, 1, PUSH, 2, DIV, STORE, 1, JUMP, 18,
    LOAD, 2, HALT,
};
/* clang-format on */

int main(void) {
    printf("%d\n", run(collatz));
    return 0;
}
