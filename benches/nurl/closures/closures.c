#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Function {
    int64_t (*call)(const struct Function *, int64_t);
    int64_t scale, offset;
    struct Function *first, *second;
} Function;

static Function *box(Function function) {
    Function *boxed = malloc(sizeof *boxed);
    if (!boxed) abort();
    *boxed = function;
    return boxed;
}

static void release(Function *function) {
    if (function->first) {
        release(function->first);
        release(function->second);
    }
    free(function);
}

static int64_t call_affine(const Function *self, int64_t x) {
    return (x * self->scale + self->offset) & 1048575;
}

static int64_t call_composed(const Function *self, int64_t x) {
    return self->second->call(self->second, self->first->call(self->first, x));
}

static Function *affine(int64_t scale, int64_t offset) {
    return box((Function){call_affine, scale, offset, NULL, NULL});
}

static Function *pipeline(int stages, int64_t seed) {
    if (stages == 1) return affine(seed + 3, seed);
    return box((Function){call_composed, 0, 0, affine(5, stages), pipeline(stages - 1, seed + 2)});
}

static int64_t fold(const int64_t *values, size_t count, int64_t total,
                    int64_t (*combine)(void *, int64_t, int64_t), void *context) {
    for (size_t at = 0; at < count; at++)
        total = combine(context, total, values[at]);
    return total;
}

typedef struct {
    int64_t weight;
    const Function *change;
} Weighted;

static int64_t add_weighted(void *context, int64_t sum, int64_t value) {
    const Weighted *self = context;
    return (sum + self->weight * self->change->call(self->change, sum + value)) & 1073741823;
}

int main(void) {
    static const int64_t values[] = {3, 1, 4, 1, 5, 9, 2, 6};
    int64_t total = 0;
    for (int round = 0; round < 200000; round++) {
        Function *change = pipeline(6, round);
        for (int weight = 0; weight < 10; weight++)
            total = fold(values, 8, total, add_weighted, &(Weighted){weight, change});
        release(change);
    }
    printf("%" PRId64 "\n", total);
    return 0;
}
