#include <math.h>
#include <stdio.h>

enum { SIZE = 380, LENGTH = 2 * SIZE };

typedef double Matrix[SIZE][SIZE];

static void sample(Matrix matrix, int shift) {
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++)
            matrix[i][j] = ((i * j + shift) % 17 - 8) / 4.0;
    }
}

static void multiply(Matrix product, Matrix a, Matrix b) {
    for (int i = 0; i < SIZE; i++) {
        for (int k = 0; k < SIZE; k++) {
            double factor = a[i][k];
            for (int j = 0; j < SIZE; j++)
                product[i][j] += factor * b[k][j];
        }
    }
}

static void sequence(int *items, int step) {
    for (int i = 0; i < LENGTH; i++)
        items[i] = i * i / step % 4;
}

static int min(int a, int b) {
    return a < b ? a : b;
}

static int edit_distance(const int *a, const int *b) {
    static int cost[LENGTH + 1][LENGTH + 1];
    for (int i = 0; i <= LENGTH; i++)
        cost[i][0] = cost[0][i] = i;
    for (int i = 1; i <= LENGTH; i++) {
        for (int j = 1; j <= LENGTH; j++) {
            int replace = cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]);
            cost[i][j] = min(min(replace, cost[i - 1][j] + 1), cost[i][j - 1] + 1);
        }
    }
    return cost[LENGTH][LENGTH];
}

int main(void) {
    static Matrix a, b, product;
    sample(a, 1);
    sample(b, 5);
    multiply(product, a, b);
    double total = 0;
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++)
            total += product[i][j];
    }
    printf("%.0f\n", floor(total));

    int distances = 0, first[LENGTH], second[LENGTH];
    for (int step = 3; step < 13; step++) {
        sequence(first, step);
        sequence(second, step + 4);
        distances += edit_distance(first, second);
    }
    printf("%d\n", distances);
    return 0;
}
