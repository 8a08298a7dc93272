#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { SIZE = 2000000, ACCOUNTS = 100 };

typedef struct {
    enum { DONE, FROZEN, OVERDRAWN } status;
    int missing;
} Outcome;

typedef struct {
    int balance, attempts;
    bool frozen;
} Account;

static Outcome withdraw(Account *account, int amount) {
    if (account->frozen) return (Outcome){FROZEN, 0};
    if (amount > account->balance) return (Outcome){OVERDRAWN, amount - account->balance};
    account->balance -= amount;
    return (Outcome){DONE, 0};
}

static Outcome transfer(Account *source, Account *target, int amount) {
    Outcome outcome = withdraw(source, amount);
    if (outcome.status == DONE) (target->frozen ? source : target)->balance += amount;
    source->attempts++;
    return outcome;
}

static int random_below(int limit) {
    static uint64_t seed = 1;
    seed = seed * 48271 % 2147483647;
    return (int)(seed % limit);
}

int main(void) {
    Account accounts[ACCOUNTS];
    for (int i = 0; i < ACCOUNTS; i++)
        accounts[i] = (Account){100, 0, i % 10 == 0};

    int done = 0, missing = 0, refused = 0;
    for (int i = 0; i < SIZE; i++) {
        Outcome outcome = transfer(&accounts[i % 100], &accounts[i * 7 % 97], random_below(80));
        if (outcome.status == DONE)
            done++;
        else if (outcome.status == OVERDRAWN)
            missing += outcome.missing;
        else
            refused++;
    }
    printf("%d %d %d %d\n", done, missing, refused, accounts[0].attempts);
    return 0;
}
