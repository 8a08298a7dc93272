#include <stdio.h>

enum { SIZE = 35 };

static int fib(int n) {
    if (n < 2) return n;
    return fib(n - 1) + fib(n - 2);
}

static int tak(int x, int y, int z) {
    if (y >= x) return z;
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y));
}

static int hanoi(int disks, int source, int target, int spare) {
    if (disks == 0) return 0;
    int moves = hanoi(disks - 1, source, spare, target);
    if (target == 3) moves += 1;
    return moves + hanoi(disks - 1, spare, target, source);
}

int main(void) {
    printf("%d\n", fib(SIZE));
    printf("%d\n", tak(SIZE - 5, 20, 11));
    printf("%d\n", hanoi(SIZE - 13, 1, 3, 2));
    return 0;
}
