#include <stdint.h>
#include <stdio.h>

enum { SIZE = 20000, DEGREE = 6, UNREACHED = 1000000000 };

typedef struct {
    int target, weight;
} Edge;

typedef struct {
    int node, distance;
} Visit;

static Edge graph[SIZE][DEGREE];
static Visit heap[SIZE * DEGREE];
static int heap_size;

static void push(Visit visit) {
    int at = heap_size++;
    while (at > 0) {
        int parent = (at - 1) / 2;
        if (heap[parent].distance <= visit.distance) break;
        heap[at] = heap[parent];
        at = parent;
    }
    heap[at] = visit;
}

static Visit pop(void) {
    Visit top = heap[0], last = heap[--heap_size];
    int at = 0;
    for (int child = 1; child < heap_size; child = 2 * at + 1) {
        child += child + 1 < heap_size && heap[child + 1].distance < heap[child].distance;
        if (last.distance <= heap[child].distance) break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = last;
    return top;
}

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static void shortest_paths(int *distances, int source) {
    for (int node = 0; node < SIZE; node++)
        distances[node] = UNREACHED;
    distances[source] = 0;
    push((Visit){source, 0});
    while (heap_size > 0) {
        Visit visit = pop();
        if (visit.distance > distances[visit.node]) continue;
        for (int i = 0; i < DEGREE; i++) {
            Edge edge = graph[visit.node][i];
            int distance = visit.distance + edge.weight;
            if (distance < distances[edge.target]) {
                distances[edge.target] = distance;
                push((Visit){edge.target, distance});
            }
        }
    }
}

int main(void) {
    for (int node = 0; node < SIZE; node++) {
        graph[node][0] = (Edge){(node + 1) % SIZE, 100};
        for (int i = 1; i < DEGREE; i++) {
            graph[node][i].target = random_below(SIZE);
            graph[node][i].weight = 1 + random_below(100);
        }
    }
    static int distances[SIZE];
    long long total = 0;
    for (int source = 0; source < 16; source++) {
        shortest_paths(distances, source);
        for (int node = 0; node < SIZE; node++)
            total += distances[node];
    }
    printf("%lld\n", total);
    return 0;
}
