#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static void fill_crc_table(uint32_t *table) {
    for (uint32_t index = 0; index < 256; index++) {
        uint32_t entry = index;
        for (int bit = 0; bit < 8; bit++)
            entry = entry & 1 ? entry >> 1 ^ 0xedb88320 : entry >> 1;
        table[index] = entry;
    }
}

static uint32_t crc32(const uint32_t *table, const uint8_t *data, size_t size) {
    uint32_t crc = 0xffffffff;
    for (size_t index = 0; index < size; index++)
        crc = crc >> 8 ^ table[(uint8_t)crc ^ data[index]];
    return crc ^ 0xffffffff;
}

static uint32_t adler32(const uint8_t *data, size_t size) {
    uint32_t low = 1, high = 0;
    for (size_t index = 0; index < size; index++) {
        low = (low + data[index]) % 65521;
        high = (high + low) % 65521;
    }
    return high << 16 | low;
}

static uint32_t rotate(uint32_t word, int distance) {
    return word << distance | word >> (32 - distance);
}

static uint32_t murmur3(const uint8_t *data, size_t size, uint32_t hash) {
    for (const uint8_t *next = data; next + 4 <= data + size; next += 4) {
        uint32_t word = next[0] | next[1] << 8 | next[2] << 16 | (uint32_t)next[3] << 24;
        hash ^= rotate(word * 0xcc9e2d51, 15) * 0x1b873593;
        hash = rotate(hash, 13) * 5 + 0xe6546b64;
    }
    hash ^= (uint32_t)size;
    hash = (hash ^ hash >> 16) * 0x85ebca6b;
    hash = (hash ^ hash >> 13) * 0xc2b2ae35;
    return hash ^ hash >> 16;
}

static uint64_t fnv1a(const uint8_t *data, size_t size) {
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t index = 0; index < size; index++)
        hash = (hash ^ data[index]) * 0x100000001b3;
    return hash;
}

int main(void) {
    enum { SIZE = 65536 };
    uint32_t table[256];
    fill_crc_table(table);
    uint8_t *data = malloc(SIZE);
    if (!data) abort();
    uint64_t state = 1;
    for (size_t index = 0; index < SIZE; index++) {
        state = state * 6364136223846793005 + 1442695040888963407;
        data[index] = (uint8_t)(state >> 56);
    }
    for (int round = 0; round < 600; round++) {
        uint32_t mixed = murmur3(data, SIZE, crc32(table, data, SIZE) ^ adler32(data, SIZE));
        state = (state ^ fnv1a(data, SIZE)) + mixed;
        data[(uint16_t)state] = (uint8_t)(state >> 56);
    }
    printf("%" PRIu64 "\n", state >> 1);
    free(data);
    return 0;
}
