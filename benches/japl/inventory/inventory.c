#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { DAYS = 3000, PRODUCTS = 500, ORDERS = 10000, MOST_PER_ORDER = 50, SHELF_LIMIT = 1000 };

typedef struct {
    char name[16];
    int price, stock;
} Product;

typedef struct {
    int product, quantity, discount;
} Order;

typedef struct {
    Product products[PRODUCTS];
    long long takings;
    int deliveries;
} Store;

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static _Noreturn void fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    exit(1);
}

static int require_between(const char *name, int value, int low, int high) {
    if (value < low || value > high)
        fail("%s must be between %d and %d, but is %d\n", name, low, high, value);
    return value;
}

static void receive(Product *product, int quantity) {
    require_between("delivery", quantity, 1, SHELF_LIMIT);
    if (product->stock + quantity > SHELF_LIMIT)
        fail("no room for %d more of %s\n", quantity, product->name);
    product->stock += quantity;
}

static void take(Product *product, int quantity) {
    if (quantity > product->stock)
        fail("%d of %s wanted, but only %d left\n", quantity, product->name, product->stock);
    product->stock -= quantity;
}

static int quote(const Product *product, int quantity, int discount) {
    require_between("discount", discount, 0, 100);
    return product->price * quantity * (100 - discount) / 100;
}

static void charge(Store *store, int amount) {
    if (amount < 0) fail("cannot charge %d cents\n", amount);
    store->takings += amount;
}

static void fulfil(Store *store, Order order) {
    int number = require_between("product number", order.product, 0, PRODUCTS - 1);
    int quantity = require_between("quantity", order.quantity, 1, MOST_PER_ORDER);
    Product *product = &store->products[number];
    if (product->stock < quantity) {
        receive(product, SHELF_LIMIT - MOST_PER_ORDER);
        store->deliveries++;
    }
    take(product, quantity);
    charge(store, quote(product, quantity, order.discount));
}

int main(void) {
    static Store store;
    for (int i = 0; i < PRODUCTS; i++) {
        sprintf(store.products[i].name, "item-%d", i);
        store.products[i].price = require_between("price", 50 + random_below(5000), 1, 100000);
    }
    static Order orders[ORDERS];
    for (int i = 0; i < ORDERS; i++) {
        orders[i].product = random_below(PRODUCTS);
        orders[i].quantity = 1 + random_below(MOST_PER_ORDER);
        orders[i].discount = 5 * random_below(6);
    }

    for (int day = 0; day < DAYS; day++) {
        for (int i = 0; i < ORDERS; i++)
            fulfil(&store, orders[i]);
    }
    printf("%lld %d\n", store.takings, store.deliveries);
    return 0;
}
