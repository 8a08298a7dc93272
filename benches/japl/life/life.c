#include <stdint.h>
#include <stdio.h>

/* A cell is the number x * ROW + y. */
enum { SIZE = 700, SIDE = 150, ROW = 10007, SLOT_BITS = 16, SLOTS = 1 << SLOT_BITS };

static const int around[] = {-ROW - 1, -ROW, -ROW + 1, -1, 1, ROW - 1, ROW, ROW + 1};

typedef struct {
    int cell, count;
} Entry;

/* Open addressing, with a list of the slots in use. A count of zero marks a free slot. */
typedef struct {
    Entry slots[SLOTS];
    Entry *used[SLOTS];
    int size;
} Counter;

static Entry *find(Counter *counter, int cell) {
    uint32_t at = (uint32_t)cell * 2654435769u >> (32 - SLOT_BITS);
    while (counter->slots[at].count && counter->slots[at].cell != cell)
        at = (at + 1) % SLOTS;
    return &counter->slots[at];
}

static void add(Counter *counter, int cell) {
    Entry *entry = find(counter, cell);
    if (entry->count++ == 0) {
        entry->cell = cell;
        counter->used[counter->size++] = entry;
    }
}

static void clear(Counter *counter) {
    while (counter->size > 0)
        counter->used[--counter->size]->count = 0;
}

static void step(Counter *alive, Counter *cells) {
    static Counter neighbours;
    clear(&neighbours);
    clear(alive);
    for (int i = 0; i < cells->size; i++) {
        for (int j = 0; j < 8; j++)
            add(&neighbours, cells->used[i]->cell + around[j]);
    }
    for (int i = 0; i < neighbours.size; i++) {
        Entry near = *neighbours.used[i];
        if (near.count == 3 || (near.count == 2 && find(cells, near.cell)->count))
            add(alive, near.cell);
    }
}

int main(void) {
    static Counter boards[2];
    uint64_t seed = 1;
    for (int x = 0; x < SIDE; x++) {
        for (int y = 0; y < SIDE; y++) {
            seed = seed * 48271 % 2147483647;
            if (seed % 3 == 0) add(&boards[0], x * ROW + y);
        }
    }
    int population = 0;
    for (int generation = 1; generation <= SIZE; generation++) {
        step(&boards[generation % 2], &boards[(generation - 1) % 2]);
        population += boards[generation % 2].size;
    }
    printf("%d %d\n", boards[SIZE % 2].size, population);
    return 0;
}
