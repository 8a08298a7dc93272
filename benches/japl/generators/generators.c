#include <stdbool.h>
#include <stdio.h>

enum { SIZE = 1400000, NODES = SIZE / 10, DEEPEST = 32 };

typedef struct Node {
    struct Node *left, *right;
    int value;
} Node;

/* A generator is a state machine. `next` gives false once it is spent. */
typedef struct Generator {
    bool (*next)(struct Generator *, int *item);
    struct Generator *source;
    int (*function)(int);
    const Node *node;
    int state;
} Generator;

static bool naturals(Generator *self, int *item) {
    *item = ++self->state;
    return true;
}

static bool mapped(Generator *self, int *item) {
    if (!self->source->next(self->source, item)) return false;
    *item = self->function(*item);
    return true;
}

static bool filtered(Generator *self, int *item) {
    while (self->source->next(self->source, item)) {
        if (self->function(*item)) return true;
    }
    return false;
}

static bool take(Generator *self, int *item) {
    return self->state-- > 0 && self->source->next(self->source, item);
}

static Node *balanced(int low, int high) {
    static Node nodes[NODES];
    if (low >= high) return NULL;
    int middle = (low + high) / 2;
    nodes[middle] = (Node){balanced(low, middle), balanced(middle + 1, high), middle};
    return &nodes[middle];
}

/* The generators of a walk lie in an array, each followed by the one for its subtree. */
static bool in_order(Generator *self, int *item) {
    enum { START, IN_LEFT, IN_RIGHT };
    Generator *subtree = self + 1;
    if (!self->node) return false;
    if (self->state == IN_RIGHT) return in_order(subtree, item);
    if (self->state == START) {
        *subtree = (Generator){.node = self->node->left};
        self->state = IN_LEFT;
    }
    if (in_order(subtree, item)) return true;
    *subtree = (Generator){.node = self->node->right};
    self->state = IN_RIGHT;
    *item = self->node->value;
    return true;
}

static int checksum(Generator *source) {
    int hash = 0;
    for (int item; source->next(source, &item);)
        hash = (hash * 31 + item) % 1000003;
    return hash;
}

static int scramble(int n) {
    return n * 7 % 1000;
}

static int is_kept(int n) {
    return n % 3 != 0;
}

int main(void) {
    Generator numbers = {.next = naturals};
    Generator scrambled = {.next = mapped, .source = &numbers, .function = scramble};
    Generator kept = {.next = filtered, .source = &scrambled, .function = is_kept};
    Generator first = {.next = take, .source = &kept, .state = SIZE};
    printf("%d\n", checksum(&first));

    Generator walk[DEEPEST] = {{.next = in_order, .node = balanced(0, NODES)}};
    printf("%d\n", checksum(walk));
    return 0;
}
