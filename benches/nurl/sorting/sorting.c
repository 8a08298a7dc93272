#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int64_t key, serial;
} Record;

static void merge_sort(Record *items, Record *spare, size_t low, size_t high) {
    if (high - low < 2) return;
    size_t middle = (low + high) / 2, left = low, right = middle;
    merge_sort(items, spare, low, middle);
    merge_sort(items, spare, middle, high);
    for (size_t to = low; to < high; to++) {
        if (left == middle || (right < high && items[right].key < items[left].key))
            spare[to] = items[right++];
        else
            spare[to] = items[left++];
    }
    memcpy(items + low, spare + low, (high - low) * sizeof *items);
}

int main(void) {
    const int64_t count = 2500000;
    Record *items = calloc(count, sizeof *items), *spare = calloc(count, sizeof *spare);
    int64_t seed = 42, checksum = 0;
    if (!items || !spare) abort();
    for (int64_t at = 0; at < count; at++) {
        seed = seed * 48271 % 2147483647;
        items[at] = (Record){seed % 1000000, at};
    }
    merge_sort(items, spare, 0, count);
    for (int64_t at = 0; at < count; at++)
        checksum = (checksum * 31 + items[at].serial) % 1000000007;
    printf("%" PRId64 "\n", checksum);
    free(items);
    free(spare);
    return 0;
}
