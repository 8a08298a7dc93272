#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { REPLAYS = 400, LOG_SIZE = 20000, PATH_COUNT = 6 };
static const char *const PATHS[] = {"/", "/search", "/basket", "/checkout", "/account", "/help"};

typedef struct {
    int time;
    const char *path;
    double latency;
} Request;

typedef union {
    int time;
    double latency;
    const char *path;
    const Request *request;
} Item;

/* The capacity is zero or a power of two. */
typedef struct {
    Item *slots;
    int capacity, head, size;
} Queue;

typedef struct {
    Queue arrivals, latencies, paths, slow_requests;
    double latency_sum;
    int checkouts, bursts, rushes, alerts;
} Monitor;

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static Item *slot(const Queue *queue, int index) {
    return &queue->slots[(queue->head + index) & (queue->capacity - 1)];
}

static void grow(Queue *queue) {
    int capacity = queue->size ? 2 * queue->size : 4;
    Item *slots = malloc(capacity * sizeof *slots);
    for (int i = 0; i < queue->size; i++)
        slots[i] = *slot(queue, i);
    free(queue->slots);
    *queue = (Queue){slots, capacity, 0, queue->size};
}

static void push(Queue *queue, Item item) {
    if (queue->size == queue->capacity) grow(queue);
    *slot(queue, queue->size++) = item;
}

static Item first(const Queue *queue) {
    return queue->slots[queue->head];
}

static Item pop(Queue *queue) {
    Item item = first(queue);
    queue->head = (queue->head + 1) & (queue->capacity - 1);
    queue->size--;
    return item;
}

static void watch_rate(Monitor *monitor, int time) {
    push(&monitor->arrivals, (Item){.time = time});
    while (first(&monitor->arrivals).time <= time - 1000)
        pop(&monitor->arrivals);
    if (monitor->arrivals.size > 55) monitor->bursts++;
}

static bool is_checkout(const char *path) {
    return strcmp(path, "/checkout") == 0;
}

static void watch_paths(Monitor *monitor, const char *path) {
    push(&monitor->paths, (Item){.path = path});
    if (is_checkout(path)) monitor->checkouts++;
    if (monitor->paths.size > 50 && is_checkout(pop(&monitor->paths).path)) monitor->checkouts--;
    if (monitor->checkouts > 12) monitor->rushes++;
}

static void watch_latency(Monitor *monitor, const Request *request) {
    Queue *latencies = &monitor->latencies, *slow = &monitor->slow_requests;
    push(latencies, (Item){.latency = request->latency});
    monitor->latency_sum += request->latency;
    if (latencies->size > 100) monitor->latency_sum -= pop(latencies).latency;

    if (request->latency > 1.5 * monitor->latency_sum / latencies->size)
        push(slow, (Item){.request = request});
    while (slow->size > 0 && first(slow).request->time <= request->time - 500)
        pop(slow);
    if (slow->size > 9) monitor->alerts++;
}

int main(void) {
    static Request requests[LOG_SIZE];
    for (int i = 0, time = 0; i < LOG_SIZE; i++) {
        requests[i].time = time += random_below(40);
        requests[i].path = PATHS[random_below(PATH_COUNT)];
        requests[i].latency = random_below(5000) / 10.0;
    }

    int bursts = 0, rushes = 0, alerts = 0;
    for (int start = 0; start < REPLAYS; start++) {
        Monitor monitor = {0};
        for (int i = start; i < LOG_SIZE; i++) {
            watch_rate(&monitor, requests[i].time);
            watch_paths(&monitor, requests[i].path);
            watch_latency(&monitor, &requests[i]);
        }
        bursts += monitor.bursts;
        rushes += monitor.rushes;
        alerts += monitor.alerts;
        free(monitor.arrivals.slots);
        free(monitor.latencies.slots);
        free(monitor.paths.slots);
        free(monitor.slow_requests.slots);
    }
    printf("%d %d %d\n", bursts, rushes, alerts);
    return 0;
}
