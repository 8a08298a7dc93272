#include <math.h>
#include <stdio.h>

enum { WIDTH = 280, HEIGHT = 210, MAX_DEPTH = 4, SHAPES = 9, LIGHTS = 2 };

static const double epsilon = 1e-6;

typedef struct {
    double x, y, z;
} Vector;

static Vector plus(Vector a, Vector b) {
    return (Vector){a.x + b.x, a.y + b.y, a.z + b.z};
}

static Vector minus(Vector a, Vector b) {
    return (Vector){a.x - b.x, a.y - b.y, a.z - b.z};
}

static Vector times(Vector a, Vector b) {
    return (Vector){a.x * b.x, a.y * b.y, a.z * b.z};
}

static Vector scale(Vector a, double k) {
    return (Vector){a.x * k, a.y * k, a.z * k};
}

static double dot(Vector a, Vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static double length(Vector a) {
    return sqrt(dot(a, a));
}

static Vector unit(Vector a) {
    return scale(a, 1 / length(a));
}

typedef struct {
    enum { FLOOR, SPHERE } kind;
    Vector centre;
    double radius;
    Vector colour;
    double reflectivity;
} Shape;

typedef struct {
    const Shape *shape;
    double distance;
} Hit;

static const Vector white = {1, 1, 1}, sky = {0.4, 0.6, 1}, up = {0, 1, 0};
static const struct {
    Vector position, colour;
} lights[LIGHTS] = {{{-5, 8, -4}, {0.7, 0.7, 0.6}}, {{6, 5, -1}, {0.3, 0.3, 0.5}}};
static Shape shapes[SHAPES] = {
    {.kind = FLOOR, .colour = {1, 1, 1}, .reflectivity = 0.25},
    {SPHERE, {0, 2, 5}, 2, {0.2, 0.2, 0.2}, 0.8},
    {SPHERE, {-4, 1, 3}, 1, {1, 0, 0}, 0},
};
static long rays;

static double intersect(const Shape *shape, Vector origin, Vector direction) {
    if (shape->kind == FLOOR) return direction.y >= 0 ? INFINITY : -origin.y / direction.y;
    Vector offset = minus(shape->centre, origin);
    double along = dot(offset, direction);
    double discriminant = shape->radius * shape->radius - dot(offset, offset) + along * along;
    return discriminant < 0 ? INFINITY : along - sqrt(discriminant);
}

static Vector colour_at(const Shape *shape, Vector point) {
    if (shape->kind == SPHERE || (long)(floor(point.x) + floor(point.z)) % 2 == 0)
        return shape->colour;
    return scale(shape->colour, 0.2);
}

static Hit nearest(Vector origin, Vector direction) {
    Hit hit = {NULL, INFINITY};
    rays++;
    for (const Shape *shape = shapes; shape < shapes + SHAPES; shape++) {
        double distance = intersect(shape, origin, direction);
        if (distance > epsilon && distance < hit.distance) hit = (Hit){shape, distance};
    }
    return hit;
}

static Vector trace(Vector origin, Vector direction, int depth) {
    Hit hit = nearest(origin, direction);
    const Shape *shape = hit.shape;
    if (!shape) return scale(sky, 1 - direction.y);

    Vector point = plus(origin, scale(direction, hit.distance));
    Vector normal = shape->kind == FLOOR ? up : unit(minus(point, shape->centre));
    Vector mirrored = minus(direction, scale(normal, 2 * dot(direction, normal)));
    Vector surface = colour_at(shape, point), colour = scale(surface, 0.1);
    for (int i = 0; i < LIGHTS; i++) {
        Vector to_light = minus(lights[i].position, point), towards = unit(to_light);
        double diffuse = dot(normal, towards);
        if (diffuse <= 0 || nearest(point, towards).distance < length(to_light)) continue;
        double highlight = pow(fmax(0, dot(mirrored, towards)), 40);
        Vector lit = plus(scale(surface, diffuse), scale(white, highlight));
        colour = plus(colour, times(lit, lights[i].colour));
    }
    if (shape->reflectivity > 0 && depth < MAX_DEPTH)
        colour = plus(colour, scale(trace(point, mirrored, depth + 1), shape->reflectivity));
    return colour;
}

static unsigned char to_byte(double channel) {
    return channel < 1 ? (unsigned char)(channel * 255) : 255;
}

static void render(unsigned char image[HEIGHT][WIDTH][3], Vector eye) {
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            Vector direction = {(x - WIDTH / 2.0) / HEIGHT, (HEIGHT / 3.0 - y) / HEIGHT, 1};
            Vector colour = trace(eye, unit(direction), 0);
            image[y][x][0] = to_byte(colour.x);
            image[y][x][1] = to_byte(colour.y);
            image[y][x][2] = to_byte(colour.z);
        }
    }
}

int main(void) {
    static unsigned char image[HEIGHT][WIDTH][3];
    for (int i = 0; i < 6; i++) {
        Vector centre = {i * 1.5 - 3.5, 0.5, i % 2}, colour = {i / 5.0, 0.5, 1 - i / 5.0};
        shapes[3 + i] = (Shape){SPHERE, centre, 0.5, colour, i % 3 / 4.0};
    }
    render(image, (Vector){0.13, 2.1, -6});

    long totals[3] = {0};
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            for (int channel = 0; channel < 3; channel++)
                totals[channel] += image[y][x][channel];
        }
    }
    printf("%ld %ld %ld %ld\n", rays, totals[0], totals[1], totals[2]);
    return 0;
}
