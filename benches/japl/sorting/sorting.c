#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIZE = 300000 };

static void fill_randomly(int *items, int length) {
    static uint64_t seed = 1;
    for (int i = 0; i < length; i++) {
        seed = seed * 48271 % 2147483647;
        items[i] = (int)(seed % 1000000);
    }
}

static void quicksort(int *items, int low, int high) {
    if (low >= high) return;
    int pivot = items[(low + high) / 2], i = low, j = high;
    while (i <= j) {
        while (items[i] < pivot)
            i++;
        while (items[j] > pivot)
            j--;
        if (i <= j) {
            int swapped = items[i];
            items[i++] = items[j];
            items[j--] = swapped;
        }
    }
    quicksort(items, low, j);
    quicksort(items, i, high);
}

static void merge_sort(int *items, int length, int *left) {
    if (length <= 1) return;
    int middle = length / 2;
    merge_sort(items, middle, left);
    merge_sort(items + middle, length - middle, left);
    memcpy(left, items, middle * sizeof *items);
    int i = 0, j = middle, out = 0;
    while (i < middle && j < length)
        items[out++] = left[i] <= items[j] ? left[i++] : items[j++];
    memcpy(items + out, left + i, (middle - i) * sizeof *items);
}

static int descending(const void *a, const void *b) {
    return *(const int *)b - *(const int *)a;
}

static void print_checksum(const int *items, int length) {
    long long hash = 0;
    for (int i = 0; i < length; i++)
        hash = (hash * 31 + items[i]) % 1000000007;
    printf("%lld\n", hash);
}

int main(void) {
    static int items[2 * SIZE];
    fill_randomly(items, 2 * SIZE);
    quicksort(items, 0, 2 * SIZE - 1);
    print_checksum(items, 2 * SIZE);

    fill_randomly(items, SIZE);
    merge_sort(items, SIZE, items + SIZE);
    print_checksum(items, SIZE);

    fill_randomly(items, SIZE / 2);
    qsort(items, SIZE / 2, sizeof *items, descending);
    print_checksum(items, SIZE / 2);
    return 0;
}
