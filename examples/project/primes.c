#include <stdio.h>

#include "counting.nu.h"

int main(void) {
    for (long limit = 10; limit <= 100000; limit *= 100) {
        printf("%ld primes below %ld\n", (long)count_primes(limit), limit);
    }
    return 0;
}
