#include <math.h>
#include <stdio.h>

enum { SIZE = 500000, BODIES = 5 };

#define PI 3.141592653589793
#define SOLAR_MASS (4 * PI * PI)
#define DAYS_PER_YEAR 365.24

typedef struct {
    double x, y, z, vx, vy, vz, mass;
} Body;

static Body body(double x, double y, double z, double vx, double vy, double vz, double mass) {
    return (Body){
        x, y, z, vx * DAYS_PER_YEAR, vy * DAYS_PER_YEAR, vz * DAYS_PER_YEAR, mass * SOLAR_MASS};
}

static void offset_momentum(Body *bodies) {
    for (const Body *b = bodies + 1; b < bodies + BODIES; b++) {
        bodies->vx -= b->vx * b->mass / SOLAR_MASS;
        bodies->vy -= b->vy * b->mass / SOLAR_MASS;
        bodies->vz -= b->vz * b->mass / SOLAR_MASS;
    }
}

static double energy(const Body *bodies) {
    double total = 0;
    for (const Body *a = bodies; a < bodies + BODIES; a++) {
        total += 0.5 * a->mass * (a->vx * a->vx + a->vy * a->vy + a->vz * a->vz);
        for (const Body *b = a + 1; b < bodies + BODIES; b++) {
            double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
            total -= a->mass * b->mass / sqrt(dx * dx + dy * dy + dz * dz);
        }
    }
    return total;
}

static void advance(Body *bodies, double dt) {
    for (int i = 0; i < BODIES; i++) {
        Body a = bodies[i];
        for (Body *b = bodies + i + 1; b < bodies + BODIES; b++) {
            double dx = a.x - b->x, dy = a.y - b->y, dz = a.z - b->z;
            double squared = dx * dx + dy * dy + dz * dz;
            double pull = dt / (squared * sqrt(squared));
            double on_a = b->mass * pull, on_b = a.mass * pull;
            a.vx -= dx * on_a;
            a.vy -= dy * on_a;
            a.vz -= dz * on_a;
            b->vx += dx * on_b;
            b->vy += dy * on_b;
            b->vz += dz * on_b;
        }
        a.x += dt * a.vx;
        a.y += dt * a.vy;
        a.z += dt * a.vz;
        bodies[i] = a;
    }
}

int main(void) {
    Body bodies[BODIES] = {
        body(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0),
        body(4.841431, -1.160320, -0.103622, 1.660077e-3, 7.699011e-3, -6.904600e-5, 9.547919e-4),
        body(8.343367, 4.124799, -0.403523, -2.767425e-3, 4.998528e-3, 2.304173e-5, 2.858860e-4),
        body(12.894370, -15.111151, -0.223308, 2.964601e-3, 2.378472e-3, -2.965896e-5, 4.366244e-5),
        body(15.379697, -25.919315, 0.179259, 2.680678e-3, 1.628242e-3, -9.515923e-5, 5.151389e-5),
    };
    offset_momentum(bodies);
    printf("%.0f\n", floor(energy(bodies) * 1e9));
    for (int step = 0; step < SIZE; step++)
        advance(bodies, 0.01);
    printf("%.0f\n", floor(energy(bodies) * 1e9));
    return 0;
}
