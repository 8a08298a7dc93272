#include <inttypes.h>
#include <stdio.h>

static int64_t tak(int64_t x, int64_t y, int64_t z) {
    return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}

static int64_t queens(int64_t all, int64_t columns, int64_t left, int64_t right) {
    if (columns == all) return 1;
    int64_t count = 0;
    for (int64_t open = all & ~(columns | left | right); open;) {
        int64_t bit = open & -open;
        open -= bit;
        count += queens(all, columns | bit, (left | bit) << 1, (right | bit) >> 1);
    }
    return count;
}

int main(void) {
    printf("%" PRId64 "\n", tak(32, 20, 10));
    printf("%" PRId64 "\n", queens((1 << 13) - 1, 0, 0, 0));
    return 0;
}
