#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    bool (*covers)(const void *self, int64_t x, int64_t y);
    int64_t (*cost)(const void *self);
    void (*release)(void *self);
} Methods;

typedef struct {
    void *self;
    const Methods *methods;
} Shape;

typedef struct {
    int64_t radius;
} Disc;

typedef struct {
    int64_t width, height;
} Slab;

typedef struct {
    Shape inner;
    int64_t dx, dy;
} Moved;

typedef struct {
    Shape *parts;
    int64_t count;
} Group;

static void *allocate(size_t size) {
    void *memory = malloc(size);
    if (!memory) abort();
    return memory;
}

static Shape box(const void *value, size_t size, const Methods *methods) {
    return (Shape){memcpy(allocate(size), value, size), methods};
}

static bool covers(Shape shape, int64_t x, int64_t y) {
    return shape.methods->covers(shape.self, x, y);
}

static int64_t cost(Shape shape) {
    return shape.methods->cost(shape.self);
}

static void release(Shape shape) {
    shape.methods->release(shape.self);
}

static bool disc_covers(const void *self, int64_t x, int64_t y) {
    const Disc *disc = self;
    return x * x + y * y <= disc->radius * disc->radius;
}

static int64_t disc_cost(const void *self) {
    return ((const Disc *)self)->radius;
}

static bool slab_covers(const void *self, int64_t x, int64_t y) {
    const Slab *slab = self;
    return x >= 0 && y >= 0 && x < slab->width && y < slab->height;
}

static int64_t slab_cost(const void *self) {
    const Slab *slab = self;
    return slab->width + slab->height;
}

static bool moved_covers(const void *self, int64_t x, int64_t y) {
    const Moved *moved = self;
    return covers(moved->inner, x - moved->dx, y - moved->dy);
}

static int64_t moved_cost(const void *self) {
    return 1 + cost(((const Moved *)self)->inner);
}

static void moved_release(void *self) {
    release(((Moved *)self)->inner);
    free(self);
}

static bool group_covers(const void *self, int64_t x, int64_t y) {
    const Group *group = self;
    for (int64_t index = 0; index < group->count; index++) {
        if (covers(group->parts[index], x, y)) return true;
    }
    return false;
}

static int64_t group_cost(const void *self) {
    const Group *group = self;
    int64_t total = 0;
    for (int64_t index = 0; index < group->count; index++)
        total += cost(group->parts[index]);
    return total;
}

static void group_release(void *self) {
    Group *group = self;
    for (int64_t index = 0; index < group->count; index++)
        release(group->parts[index]);
    free(group->parts);
    free(group);
}

static const Methods DISC = {disc_covers, disc_cost, free};
static const Methods SLAB = {slab_covers, slab_cost, free};
static const Methods MOVED = {moved_covers, moved_cost, moved_release};
static const Methods GROUP = {group_covers, group_cost, group_release};

static int64_t draw(int64_t *seed, int64_t bound) {
    *seed = (*seed * 1103515245 + 12345) & 2147483647;
    return (*seed >> 8) % bound;
}

static Shape random_shape(int64_t *seed, int depth) {
    if (depth == 0) {
        if (draw(seed, 2) == 0) return box(&(Disc){draw(seed, 8)}, sizeof(Disc), &DISC);
        int64_t width = draw(seed, 12);
        return box(&(Slab){width, draw(seed, 12)}, sizeof(Slab), &SLAB);
    }
    int64_t count = 2 + draw(seed, 3);
    Shape *parts = allocate(count * sizeof *parts);
    for (int64_t index = 0; index < count; index++) {
        Shape inner = random_shape(seed, depth - 1);
        int64_t dx = draw(seed, 40);
        parts[index] = box(&(Moved){inner, dx, draw(seed, 40)}, sizeof(Moved), &MOVED);
    }
    return box(&(Group){parts, count}, sizeof(Group), &GROUP);
}

int main(void) {
    int64_t seed = 1, total = 0;
    for (int round = 0; round < 4000; round++) {
        Shape scene = random_shape(&seed, 4);
        total += cost(scene);
        for (int64_t point = 0; point < 64; point++) {
            if (covers(scene, point % 8 * 20, point / 8 * 20)) total += point;
        }
        release(scene);
    }
    printf("%" PRId64 "\n", total);
    return 0;
}
