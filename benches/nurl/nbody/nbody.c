#include <math.h>
#include <stdio.h>

typedef struct {
    double x, y, z;
} Vector;
typedef struct {
    Vector position, velocity;
    double mass;
} Body;

static Vector plus(Vector a, Vector b) {
    return (Vector){a.x + b.x, a.y + b.y, a.z + b.z};
}
static Vector minus(Vector a, Vector b) {
    return (Vector){a.x - b.x, a.y - b.y, a.z - b.z};
}
static Vector times(Vector a, double k) {
    return (Vector){a.x * k, a.y * k, a.z * k};
}
static double dot(Vector a, Vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static void advance(Body *bodies, int count, double dt) {
    for (Body *a = bodies; a < bodies + count; a++) {
        for (Body *b = a + 1; b < bodies + count; b++) {
            Vector apart = minus(a->position, b->position);
            double squared = dot(apart, apart), pull = dt / (squared * sqrt(squared));
            a->velocity = minus(a->velocity, times(apart, b->mass * pull));
            b->velocity = plus(b->velocity, times(apart, a->mass * pull));
        }
    }
    for (Body *a = bodies; a < bodies + count; a++)
        a->position = plus(a->position, times(a->velocity, dt));
}

static Body planet(double radius, double speed, double mass) {
    return (Body){{radius, 0.0, 0.1}, {0.0, speed, 0.0}, mass};
}

int main(void) {
    Body bodies[] = {planet(0.0, 0.0, 39.5), planet(5.2, 2.75, 0.037), planet(9.5, 2.03, 0.011),
                     planet(19.2, 1.43, 0.0017), planet(30.1, 1.14, 0.002)};
    double energy = 0.0;
    for (int step = 0; step < 6000000; step++)
        advance(bodies, 5, 0.001);
    for (int i = 0; i < 5; i++)
        energy += 0.5 * bodies[i].mass * dot(bodies[i].velocity, bodies[i].velocity);
    printf("%.6f\n", energy);
    return 0;
}
