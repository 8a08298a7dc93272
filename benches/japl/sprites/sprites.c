#include <math.h>
#include <stdint.h>
#include <stdio.h>

enum { FRAMES = 8000, BEACONS = 4, WALLS = BEACONS, SPRITES = 200 };
static const double TICK = 0.05, PULL = 0.02;

typedef struct {
    double x, y;
} Vector;

typedef struct {
    Vector centre, reach;
} Box;

typedef struct {
    Vector position, velocity;
    int bounces;
} Sprite;

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static Vector plus(Vector a, Vector b) {
    return (Vector){a.x + b.x, a.y + b.y};
}

static Vector minus(Vector a, Vector b) {
    return (Vector){a.x - b.x, a.y - b.y};
}

static Vector times(Vector a, double factor) {
    return (Vector){a.x * factor, a.y * factor};
}

static double dot(Vector a, Vector b) {
    return a.x * b.x + a.y * b.y;
}

static double sign(double number) {
    return number < 0 ? -1 : 1;
}

static Vector overlap(Box a, Box b) {
    Vector gap = minus(a.centre, b.centre), reach = plus(a.reach, b.reach);
    return (Vector){reach.x - fabs(gap.x), reach.y - fabs(gap.y)};
}

static Vector nearest(const Vector *beacons, Vector position) {
    Vector best = beacons[0];
    double least = INFINITY;
    for (int i = 0; i < BEACONS; i++) {
        Vector way = minus(beacons[i], position);
        if (dot(way, way) < least) {
            best = beacons[i];
            least = dot(way, way);
        }
    }
    return best;
}

static void bounce(Sprite *sprite, Vector normal, double depth) {
    sprite->position = plus(sprite->position, times(normal, depth));
    double approach = dot(sprite->velocity, normal);
    if (approach < 0) sprite->velocity = minus(sprite->velocity, times(normal, 2 * approach));
    sprite->bounces++;
}

static void update(Sprite *sprite, const Vector *beacons, const Box *walls) {
    Vector target = nearest(beacons, sprite->position);
    sprite->velocity = plus(sprite->velocity, times(minus(target, sprite->position), PULL));
    sprite->position = plus(sprite->position, times(sprite->velocity, TICK));
    Box bounds = {sprite->position, {1.5, 1.5}};
    for (int i = 0; i < WALLS; i++) {
        Vector depth = overlap(bounds, walls[i]);
        if (depth.x <= 0 || depth.y <= 0) continue;
        Vector away = minus(bounds.centre, walls[i].centre);
        if (depth.x < depth.y)
            bounce(sprite, (Vector){sign(away.x), 0}, depth.x);
        else
            bounce(sprite, (Vector){0, sign(away.y)}, depth.y);
    }
}

static Vector random_vector(double span) {
    double x = random_below(1000) / 1000.0 * span;
    return (Vector){x, random_below(1000) / 1000.0 * span};
}

int main(void) {
    Vector beacons[BEACONS];
    Box walls[WALLS];
    for (int i = 0; i < BEACONS; i++) {
        beacons[i] = random_vector(100);
        walls[i].centre = random_vector(100);
        walls[i].reach = random_vector(12);
    }
    static Sprite sprites[SPRITES];
    for (int i = 0; i < SPRITES; i++) {
        sprites[i].position = random_vector(100);
        sprites[i].velocity = random_vector(10);
    }

    for (int frame = 0; frame < FRAMES; frame++) {
        for (int i = 0; i < SPRITES; i++)
            update(&sprites[i], beacons, walls);
    }

    int bounces = 0;
    double energy = 0;
    for (int i = 0; i < SPRITES; i++) {
        bounces += sprites[i].bounces;
        energy += dot(sprites[i].velocity, sprites[i].velocity);
    }
    printf("%d %d\n", bounces, (int)energy);
    return 0;
}
