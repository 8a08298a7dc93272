#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { REQUESTS = 400000, CUSTOMERS = 150000, CAPACITY = 80000 };
enum { BUCKETS = 1 << 17, MOST_PURCHASES = 6 };

typedef struct {
    int quantity, price;
} Purchase;

typedef struct {
    char name[24];
    int count;
    Purchase purchases[];
} Customer;

typedef struct Entry {
    int key;
    Customer *value;
    struct Entry *older, *newer, *next_in_bucket;
} Entry;

/* The entries form a ring through `ends`, in the order of their last use. */
typedef struct {
    Entry *buckets[BUCKETS], ends;
    int size;
} Cache;

typedef struct {
    int amount, balance;
} Line;

typedef struct {
    char heading[40];
    int count;
    Line lines[MOST_PURCHASES];
} Statement;

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static Customer *load_customer(int id) {
    int count = 2 + id % 5;
    Customer *customer = malloc(sizeof *customer + count * sizeof(Purchase));
    sprintf(customer->name, "customer-%d", id);
    customer->count = count;
    for (int i = 0; i < count; i++)
        customer->purchases[i] = (Purchase){1 + (id + i) % 4, 100 + (id * 7 + i * 31) % 900};
    return customer;
}

static Entry **find(Cache *cache, int key) {
    Entry **link = &cache->buckets[key % BUCKETS];
    while (*link && (*link)->key != key)
        link = &(*link)->next_in_bucket;
    return link;
}

static void unlink_entry(Entry *entry) {
    entry->older->newer = entry->newer;
    entry->newer->older = entry->older;
}

static void make_newest(Cache *cache, Entry *entry) {
    entry->older = cache->ends.older;
    entry->newer = &cache->ends;
    entry->older->newer = cache->ends.older = entry;
}

static Customer *get(Cache *cache, int key) {
    Entry *entry = *find(cache, key);
    if (!entry) return NULL;
    unlink_entry(entry);
    make_newest(cache, entry);
    return entry->value;
}

static void put(Cache *cache, int key, Customer *value) {
    if (cache->size == CAPACITY) {
        Entry *oldest = cache->ends.newer;
        unlink_entry(oldest);
        *find(cache, oldest->key) = oldest->next_in_bucket;
        free(oldest->value);
        free(oldest);
    } else {
        cache->size++;
    }
    Entry *entry = malloc(sizeof *entry);
    *entry = (Entry){.key = key, .value = value};
    *find(cache, key) = entry;
    make_newest(cache, entry);
}

static void fill_statement(Statement *statement, const Customer *customer) {
    strcat(strcpy(statement->heading, "Statement for "), customer->name);
    statement->count = customer->count;
    for (int i = 0, balance = 0; i < customer->count; i++) {
        int amount = customer->purchases[i].quantity * customer->purchases[i].price;
        balance += amount;
        statement->lines[i] = (Line){amount, balance};
    }
}

int main(void) {
    static Cache cache;
    cache.ends.older = cache.ends.newer = &cache.ends;
    int misses = 0;
    long long checksum = 0;
    for (int request = 0; request < REQUESTS; request++) {
        int id = random_below(1 + random_below(CUSTOMERS));
        Customer *customer = get(&cache, id);
        if (!customer) {
            customer = load_customer(id);
            put(&cache, id, customer);
            misses++;
        }
        Statement statement;
        fill_statement(&statement, customer);
        checksum += strlen(statement.heading);
        for (int i = 0; i < statement.count; i++)
            checksum += statement.lines[i].balance - statement.lines[i].amount;
    }
    printf("%d %d %lld\n", cache.size, misses, checksum);
    return 0;
}
