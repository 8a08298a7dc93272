#include <stdio.h>

enum { SIZE = 250000, NUMBERS = 20 };

/* A closure is its code and what it captured. None outlives its round, so all are on the stack. */
typedef struct Closure {
    int (*call)(struct Closure *, int x);
    int number;
    struct Closure *first, *second;
} Closure;

static int add(Closure *self, int x) {
    return x + self->number;
}

static int scale(Closure *self, int x) {
    return x * self->number % 1009;
}

static int composed(Closure *self, int x) {
    return self->second->call(self->second, self->first->call(self->first, x));
}

static int accumulate(Closure *self, int x) {
    return self->number += x;
}

static int fold(const int *items, int start, int (*step)(Closure *, int, int), Closure *captured) {
    int result = start;
    for (int i = 0; i < NUMBERS; i++)
        result = step(captured, result, items[i]);
    return result;
}

static int add_running(Closure *captured, int sum, int x) {
    return sum + composed(captured, x);
}

int main(void) {
    int numbers[NUMBERS];
    for (int i = 0; i < NUMBERS; i++)
        numbers[i] = i * i;

    int checksum = 0;
    for (int i = 0; i < SIZE; i++) {
        Closure add_round = {.call = add, .number = i};
        Closure scaler = {.call = scale, .number = i % 7 + 2};
        Closure add_three = {.call = add, .number = 3};
        Closure inner = {.call = composed, .first = &add_round, .second = &scaler};
        Closure transform = {.call = composed, .first = &inner, .second = &add_three};
        Closure running = {.call = accumulate};
        Closure captured = {.first = &transform, .second = &running};
        checksum = (checksum + fold(numbers, 0, add_running, &captured)) % 1000000007;
    }
    printf("%d\n", checksum);
    return 0;
}
