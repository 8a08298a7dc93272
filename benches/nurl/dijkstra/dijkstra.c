#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 2000, CELLS = SIDE * SIDE };
typedef struct {
    int64_t cost, cell;
} Entry;
typedef struct {
    Entry *entries;
    size_t count;
} Heap;

static void push(Heap *heap, Entry entry) {
    size_t at = heap->count++;
    for (; at > 0 && heap->entries[(at - 1) / 2].cost > entry.cost; at = (at - 1) / 2)
        heap->entries[at] = heap->entries[(at - 1) / 2];
    heap->entries[at] = entry;
}

static Entry pop(Heap *heap) {
    Entry *entries = heap->entries, least = entries[0], last = entries[--heap->count];
    size_t at = 0, count = heap->count;
    for (size_t child; (child = at * 2 + 1) < count; at = child) {
        if (child + 1 < count && entries[child + 1].cost < entries[child].cost) child++;
        if (entries[child].cost >= last.cost) break;
        entries[at] = entries[child];
    }
    entries[at] = last;
    return least;
}

static void relax(Heap *heap, int64_t *best, int64_t cost, int64_t cell) {
    int64_t total = cost + 1 + (cell * 2654435761 >> 7) % 9;
    if (total < best[cell]) {
        best[cell] = total;
        push(heap, (Entry){total, cell});
    }
}

int main(void) {
    int64_t *best = malloc(CELLS * sizeof *best);
    Heap heap = {malloc(CELLS * sizeof(Entry)), 0};
    if (!best || !heap.entries) abort();
    for (int cell = 0; cell < CELLS; cell++)
        best[cell] = 1000000000;
    relax(&heap, best, 0, 0);
    while (heap.count > 0) {
        Entry entry = pop(&heap);
        int64_t here = entry.cell;
        if (entry.cost != best[here]) continue;
        if (here % SIDE > 0) relax(&heap, best, entry.cost, here - 1);
        if (here % SIDE < SIDE - 1) relax(&heap, best, entry.cost, here + 1);
        if (here >= SIDE) relax(&heap, best, entry.cost, here - SIDE);
        if (here < CELLS - SIDE) relax(&heap, best, entry.cost, here + SIDE);
    }
    printf("%" PRId64 "\n", best[CELLS - 1]);
    free(heap.entries);
    free(best);
    return 0;
}
