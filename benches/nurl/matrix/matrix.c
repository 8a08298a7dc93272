#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static void *zeroed(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (!memory) abort();
    return memory;
}

static void multiply(size_t size, const double *a, const double *b, double *product) {
    for (size_t row = 0; row < size; row++) {
        for (size_t column = 0; column < size; column++) {
            double sum = 0.0;
            for (size_t k = 0; k < size; k++)
                sum += a[row * size + k] * b[k * size + column];
            product[row * size + column] = sum;
        }
    }
}

static long count_primes(long long limit) {
    bool *composite = zeroed(limit, 1);
    long count = 0;
    for (long long n = 2; n < limit; n++) {
        if (composite[n]) continue;
        count++;
        for (long long multiple = n * n; multiple < limit; multiple += n)
            composite[multiple] = true;
    }
    free(composite);
    return count;
}

int main(void) {
    const size_t size = 300, cells = size * size;
    double *a = zeroed(cells, sizeof *a), *b = zeroed(cells, sizeof *b),
           *c = zeroed(cells, sizeof *c);
    for (size_t at = 0; at < cells; at++) {
        a[at] = (double)(at % 7) / 900.0;
        b[at] = (double)(at % 5);
    }
    for (int round = 0; round < 6; round++) {
        multiply(size, a, b, c);
        multiply(size, a, c, b);
    }
    printf("%.4f %ld\n", b[17 * size + 23], count_primes(20000000));
    free(a);
    free(b);
    free(c);
    return 0;
}
