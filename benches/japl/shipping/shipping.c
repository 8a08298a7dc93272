#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { VANS = 25000, DOCK_SIZE = 16, STAMP_KINDS = 4 };
static const int STAMPS[STAMP_KINDS] = {1, 4, 9, 25};

typedef struct {
    int weight, fee;
} Parcel;

typedef struct {
    Parcel dock[DOCK_SIZE];
    int waiting, shipped, earned, stamps;
} Depot;

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

static void choose_load(bool *chosen, const Parcel *parcels, int count, int capacity) {
    int best[count + 1][capacity + 1];
    memset(best[0], 0, sizeof best[0]);
    for (int i = 0; i < count; i++) {
        Parcel parcel = parcels[i];
        for (int room = 0; room <= capacity; room++) {
            int with = parcel.weight <= room ? best[i][room - parcel.weight] + parcel.fee : 0;
            best[i + 1][room] = with > best[i][room] ? with : best[i][room];
        }
    }
    for (int i = count - 1, left = capacity; i >= 0; i--) {
        chosen[i] = best[i + 1][left] != best[i][left];
        if (chosen[i]) left -= parcels[i].weight;
    }
}

static int fewest_stamps(int postage) {
    int fewest[postage + 1];
    fewest[0] = 0;
    for (int amount = 1; amount <= postage; amount++)
        fewest[amount] = postage;
    for (int i = 0; i < STAMP_KINDS; i++) {
        for (int amount = STAMPS[i]; amount <= postage; amount++) {
            int with = fewest[amount - STAMPS[i]] + 1;
            fewest[amount] = with < fewest[amount] ? with : fewest[amount];
        }
    }
    return fewest[postage];
}

static void refill(Depot *depot) {
    while (depot->waiting < DOCK_SIZE) {
        Parcel *parcel = &depot->dock[depot->waiting++];
        parcel->weight = 1 + random_below(20);
        parcel->fee = 10 + random_below(90);
    }
}

static void send(Depot *depot, int capacity) {
    bool chosen[DOCK_SIZE];
    int count = depot->waiting;
    choose_load(chosen, depot->dock, count, capacity);
    depot->waiting = 0;
    for (int i = 0; i < count; i++) {
        Parcel parcel = depot->dock[i];
        if (chosen[i]) {
            depot->shipped++;
            depot->earned += parcel.fee;
            depot->stamps += fewest_stamps(5 + 2 * parcel.weight);
        } else {
            depot->dock[depot->waiting++] = parcel;
        }
    }
}

int main(void) {
    static Depot depot;
    for (int van = 0; van < VANS; van++) {
        refill(&depot);
        send(&depot, 40 + random_below(80));
    }
    printf("%d %d %d\n", depot.shipped, depot.earned, depot.stamps);
    return 0;
}
