#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 8000, SHAPES = 1000 };

typedef struct Shape Shape;

typedef struct {
    bool (*covers)(const Shape *, int dx, int dy);
    int (*weight)(const Shape *);
} Class;

struct Shape {
    const Class *class;
    int x, y, size, height;
};

static bool circle_covers(const Shape *self, int dx, int dy) {
    return dx * dx + dy * dy <= self->size * self->size;
}

static bool ring_covers(const Shape *self, int dx, int dy) {
    return circle_covers(self, dx, dy) && !circle_covers(self, 2 * dx, 2 * dy);
}

static bool box_covers(const Shape *self, int dx, int dy) {
    return dx >= 0 && dx < self->size && dy >= 0 && dy < self->height;
}

static bool diamond_covers(const Shape *self, int dx, int dy) {
    return abs(dx) + abs(dy) <= self->size;
}

static int circle_weight(const Shape *self) {
    (void)self;
    return 1;
}

static int ring_weight(const Shape *self) {
    (void)self;
    return 3;
}

static int box_weight(const Shape *self) {
    return self->size + self->height;
}

static int diamond_weight(const Shape *self) {
    (void)self;
    return 2;
}

static const Class classes[] = {
    {circle_covers, circle_weight},
    {ring_covers, ring_weight},
    {box_covers, box_weight},
    {diamond_covers, diamond_weight},
};

static int score(const Shape *self, int x, int y) {
    return self->class->covers(self, x - self->x, y - self->y) ? self->class->weight(self) : 0;
}

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

int main(void) {
    static Shape scene[SHAPES];
    for (Shape *shape = scene; shape < scene + SHAPES; shape++) {
        shape->class = &classes[random_below(4)];
        shape->x = random_below(100);
        shape->y = random_below(100);
        shape->size = 10 + random_below(40);
        shape->height = 60 - shape->size;
    }
    long long total = 0;
    for (int i = 0; i < SIZE; i++) {
        int x = random_below(100);
        int y = random_below(100);
        for (int j = 0; j < SHAPES; j++)
            total += score(&scene[j], x, y);
    }
    printf("%lld\n", total);
    return 0;
}
