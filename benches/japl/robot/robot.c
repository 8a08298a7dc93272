#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { ERRANDS = 200, SIDE = 100, POSES = SIDE * SIDE * 4, SLOT_BITS = 16, SLOTS = 1 << SLOT_BITS };
enum { NONE = -1 };
static const int STEP_X[] = {1, 0, -1, 0}, STEP_Y[] = {0, 1, 0, -1};

/* A spot is the number x * SIDE + y, and a pose is spot * 4 + heading. */
typedef struct {
    int key, value;
} Entry;

/* Open addressing. The key of a free slot is NONE. */
typedef struct {
    Entry slots[SLOTS];
} Map;

static Map shelves;

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static void clear(Map *map) {
    memset(map, 0xff, sizeof *map);
}

static Entry *find(Map *map, int key) {
    uint32_t at = (uint32_t)key * 2654435769u >> (32 - SLOT_BITS);
    while (map->slots[at].key != NONE && map->slots[at].key != key)
        at = (at + 1) % SLOTS;
    return &map->slots[at];
}

static bool is_free(int x, int y) {
    return x >= 0 && x < SIDE && y >= 0 && y < SIDE && find(&shelves, x * SIDE + y)->key == NONE;
}

static int random_spot(void) {
    for (;;) {
        int x = random_below(SIDE), y = random_below(SIDE);
        if (is_free(x, y)) return x * SIDE + y;
    }
}

static int moves_from(int *moves, int pose) {
    int spot = pose / 4, heading = pose % 4;
    int x = spot / SIDE + STEP_X[heading], y = spot % SIDE + STEP_Y[heading];
    moves[0] = spot * 4 + (heading + 1) % 4;
    moves[1] = spot * 4 + (heading + 3) % 4;
    moves[2] = (x * SIDE + y) * 4 + heading;
    return is_free(x, y) ? 3 : 2;
}

/* Gives the last pose of the route, from which `came_from` leads back, or NONE. */
static int find_route(Map *came_from, int start, int goal) {
    static int queue[POSES];
    clear(came_from);
    *find(came_from, start) = (Entry){start, NONE};
    queue[0] = start;
    for (int head = 0, tail = 1; head < tail; head++) {
        int pose = queue[head], moves[3];
        if (pose / 4 == goal) return pose;
        for (int i = 0, count = moves_from(moves, pose); i < count; i++) {
            Entry *entry = find(came_from, moves[i]);
            if (entry->key != NONE) continue;
            *entry = (Entry){moves[i], pose};
            queue[tail++] = moves[i];
        }
    }
    return NONE;
}

int main(void) {
    static Map came_from, wear;
    clear(&shelves);
    clear(&wear);
    for (int i = 0; i < SIDE * SIDE / 4; i++) {
        int x = random_below(SIDE), spot = x * SIDE + random_below(SIDE);
        find(&shelves, spot)->key = spot;
    }

    int robot = random_spot() * 4, moves = 0, unreachable = 0, worn = 0, most = 0;
    for (int errand = 0; errand < ERRANDS; errand++) {
        int last = find_route(&came_from, robot, random_spot());
        if (last == NONE) {
            unreachable++;
            continue;
        }
        for (int pose = last; pose != NONE; pose = find(&came_from, pose)->value) {
            Entry *visits = find(&wear, pose / 4);
            if (visits->key == NONE) {
                *visits = (Entry){pose / 4, 0};
                worn++;
            }
            if (++visits->value > most) most = visits->value;
            if (pose != robot) moves++;
        }
        robot = last;
    }
    printf("%d %d %d %d\n", moves, unreachable, worn, most);
    return 0;
}
