#include <stdio.h>

enum { SIZE = 15 };

typedef struct Tree {
    struct Tree *left, *right;
} Tree;

/* An arena with room for the long-lived tree and the largest of the others. */
static Tree arena[4 << SIZE], *unused = arena;

static Tree *grow(int depth) {
    Tree *tree = unused++;
    tree->left = depth == 0 ? NULL : grow(depth - 1);
    tree->right = depth == 0 ? NULL : grow(depth - 1);
    return tree;
}

static int count(const Tree *tree) {
    if (!tree->left) return 1;
    return 1 + count(tree->left) + count(tree->right);
}

int main(void) {
    Tree *long_lived = grow(SIZE);
    for (int depth = 4; depth <= SIZE; depth += 2) {
        int trees = 1 << (SIZE - depth + 4), nodes = 0;
        for (int i = 0; i < trees; i++) {
            Tree *tree = grow(depth);
            nodes += count(tree);
            unused = tree;
        }
        printf("%d trees of depth %d: %d nodes\n", trees, depth, nodes);
    }
    printf("long-lived tree: %d nodes\n", count(long_lived));
    return 0;
}
