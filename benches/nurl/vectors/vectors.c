#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    int64_t *items, length, capacity;
} Numbers;

static void *checked(void *memory) {
    if (!memory) abort();
    return memory;
}

static void push(Numbers *numbers, int64_t number) {
    if (numbers->length == numbers->capacity) {
        numbers->capacity = numbers->capacity ? numbers->capacity * 2 : 4;
        numbers->items = checked(realloc(numbers->items, numbers->capacity * sizeof(int64_t)));
    }
    numbers->items[numbers->length++] = number;
}

static int64_t draw(int64_t *seed, int64_t bound) {
    *seed = (*seed * 1103515245 + 12345) & 2147483647;
    return (*seed >> 8) % bound;
}

static int64_t count_primes(int64_t limit) {
    uint8_t *is_composite = checked(calloc(limit, 1));
    int64_t count = 0;
    for (int64_t number = 2; number < limit; number++) {
        if (is_composite[number]) continue;
        count++;
        for (int64_t multiple = number * number; multiple < limit; multiple += number)
            is_composite[multiple] = 1;
    }
    free(is_composite);
    return count;
}

static Numbers *random_graph(int64_t *seed, int64_t nodes) {
    Numbers *graph = checked(calloc(nodes, sizeof *graph));
    for (int64_t node = 0; node < nodes; node++) {
        int64_t degree = 1 + draw(seed, 8);
        while (graph[node].length < degree)
            push(&graph[node], draw(seed, nodes));
    }
    return graph;
}

static int64_t total_depth(const Numbers *graph, int64_t nodes, int64_t start) {
    int64_t *depths = checked(calloc(nodes, sizeof *depths)), total = 0;
    Numbers queue = {0};
    depths[start] = 1;
    push(&queue, start);
    for (int64_t head = 0; head < queue.length; head++) {
        int64_t node = queue.items[head], depth = depths[node];
        total += depth;
        for (int64_t edge = 0; edge < graph[node].length; edge++) {
            int64_t next = graph[node].items[edge];
            if (depths[next]) continue;
            depths[next] = depth + 1;
            push(&queue, next);
        }
    }
    free(queue.items);
    free(depths);
    return total;
}

static uint8_t *random_word(int64_t *seed, int64_t length) {
    uint8_t *word = checked(malloc(length));
    for (int64_t index = 0; index < length; index++)
        word[index] = (uint8_t)draw(seed, 4);
    return word;
}

static int64_t least(int64_t left, int64_t right) {
    return left < right ? left : right;
}

static int64_t edit_distance(const uint8_t *from, const uint8_t *to, int64_t length) {
    int64_t *row = checked(malloc((length + 1) * sizeof *row));
    for (int64_t column = 0; column <= length; column++)
        row[column] = column;
    for (int64_t index = 0; index < length; index++) {
        int64_t diagonal = row[0], left = row[0] = diagonal + 1;
        for (int64_t column = 1; column <= length; column++) {
            int64_t above = row[column];
            left = least(least(left, above) + 1, diagonal + (from[index] != to[column - 1]));
            row[column] = left;
            diagonal = above;
        }
    }
    int64_t distance = row[length];
    free(row);
    return distance;
}

int main(void) {
    enum { NODES = 20000, LETTERS = 600 };
    int64_t seed = 1, total = 0;
    Numbers *graph = random_graph(&seed, NODES);
    for (int64_t round = 0; round < 150; round++) {
        uint8_t *from = random_word(&seed, LETTERS);
        uint8_t *to = random_word(&seed, LETTERS);
        total += count_primes(200000 + round);
        total += total_depth(graph, NODES, round);
        total += edit_distance(from, to, LETTERS);
        free(to);
        free(from);
    }
    printf("%" PRId64 "\n", total);
    for (int64_t node = 0; node < NODES; node++)
        free(graph[node].items);
    free(graph);
    return 0;
}
