#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 250000, QUEUE_LIMIT = 60, MAX_ATTEMPTS = 3, KINDS = 4, MACHINES = 8 };

typedef struct {
    const char *name;
    int priority, cores, work;
    int done, failed, refused;
    double latency;
} Kind;

typedef struct {
    int free;
    double speed, busy;
} Machine;

typedef struct {
    int id, work, attempts;
    Kind *kind;
    double arrival;
    Machine *machine;
} Job;

typedef struct {
    double key;
    int order;
    void (*action)(Job *);
    Job *job;
} Entry;

typedef struct {
    Entry *items;
    int size, capacity;
} Heap;

static Kind kinds[KINDS] = {
    {.name = "query", .priority = 0, .cores = 1, .work = 20},
    {.name = "build", .priority = 1, .cores = 2, .work = 60},
    {.name = "report", .priority = 1, .cores = 1, .work = 90},
    {.name = "training", .priority = 2, .cores = 4, .work = 150},
};
static Machine machines[MACHINES] = {{4, 1, 0}, {4, 1, 0},    {8, 1, 0},    {8, 1.5, 0},
                                     {6, 2, 0}, {2, 0.75, 0}, {4, 1.25, 0}, {4, 1, 0}};
static Heap events, waiting;
static double now;
static int scheduled, arrived;

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static bool before(const Entry *a, const Entry *b) {
    return a->key < b->key || (a->key == b->key && a->order < b->order);
}

static void push(Heap *heap, Entry item) {
    if (heap->size == heap->capacity) {
        heap->capacity = 2 * heap->capacity + 16;
        heap->items = realloc(heap->items, heap->capacity * sizeof item);
        if (!heap->items) abort();
    }
    int i = heap->size++;
    for (; i > 0 && !before(&heap->items[(i - 1) / 2], &item); i = (i - 1) / 2)
        heap->items[i] = heap->items[(i - 1) / 2];
    heap->items[i] = item;
}

static Entry pop(Heap *heap) {
    Entry *items = heap->items, top = items[0], last = items[--heap->size];
    int i = 0;
    for (int child; (child = 2 * i + 1) < heap->size; i = child) {
        if (child + 1 < heap->size && before(&items[child + 1], &items[child])) child++;
        if (before(&last, &items[child])) break;
        items[i] = items[child];
    }
    items[i] = last;
    return top;
}

static void after(double delay, void (*action)(Job *), Job *job) {
    push(&events, (Entry){now + delay, ++scheduled, action, job});
}

static void submit(Job *job) {
    if (waiting.size < QUEUE_LIMIT) {
        push(&waiting, (Entry){job->kind->priority, job->id, NULL, job});
    } else {
        job->kind->refused++;
        free(job);
    }
}

static Job *new_job(void) {
    Job *job = malloc(sizeof *job);
    if (!job) abort();
    *job = (Job){.id = ++arrived};
    return job;
}

static void arrive(Job *job) {
    job->kind = &kinds[random_below(KINDS)];
    job->work = 1 + random_below(2 * job->kind->work);
    job->arrival = now;
    submit(job);
    if (arrived < SIZE) after(random_below(100) / 10.0, arrive, new_job());
}

static Machine *place(const Job *job) {
    Machine *best = NULL;
    for (Machine *machine = machines; machine < machines + MACHINES; machine++) {
        if (machine->free < job->kind->cores) continue;
        if (!best || machine->free < best->free) best = machine;
    }
    return best;
}

static void finish(Job *job) {
    job->machine->free += job->kind->cores;
    if (random_below(100) >= 15) {
        job->kind->done++;
        job->kind->latency += now - job->arrival;
        free(job);
    } else if (job->attempts < MAX_ATTEMPTS) {
        after(5 << job->attempts, submit, job);
    } else {
        job->kind->failed++;
        free(job);
    }
}

static void start(Job *job, Machine *machine) {
    double duration = job->work / machine->speed;
    machine->free -= job->kind->cores;
    machine->busy += duration * job->kind->cores;
    job->machine = machine;
    job->attempts++;
    after(duration, finish, job);
}

int main(void) {
    arrive(new_job());
    while (events.size > 0) {
        Entry event = pop(&events);
        now = event.key;
        event.action(event.job);
        for (Machine *machine; waiting.size > 0 && (machine = place(waiting.items[0].job));)
            start(pop(&waiting).job, machine);
    }

    for (const Kind *kind = kinds; kind < kinds + KINDS; kind++) {
        printf("%s %d %d %d %ld\n", kind->name, kind->done, kind->failed, kind->refused,
               lround(kind->latency / kind->done));
    }
    double busy = 0;
    for (int i = 0; i < MACHINES; i++)
        busy += machines[i].busy;
    printf("%d %ld %ld\n", scheduled, lround(now), lround(busy));
    free(events.items);
    free(waiting.items);
    return 0;
}
