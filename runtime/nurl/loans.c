#include "nurl/loans.h"

/* A table by address: open addressing with linear probing, at most half full. */
typedef struct {
    uintptr_t address;
    void *value;
} nurl_address_slot;

typedef struct {
    nurl_address_slot *slots;
    size_t mask, count;
} nurl_address_table;

static size_t nurl_home_slot(const nurl_address_table *table, uintptr_t address) {
    return (size_t)((uint64_t)address * UINT64_C(0x9E3779B97F4A7C15) >> 32) & table->mask;
}

/* The slot that has `address`, or the empty one where it belongs. */
static size_t nurl_slot_of(const nurl_address_table *table, uintptr_t address) {
    size_t index = nurl_home_slot(table, address);
    while (table->slots[index].value && table->slots[index].address != address)
        index = (index + 1) & table->mask;
    return index;
}

static void *nurl_table_get(const nurl_address_table *table, uintptr_t address) {
    return table->count ? table->slots[nurl_slot_of(table, address)].value : NULL;
}

static void nurl_table_put(nurl_address_table *table, uintptr_t address, void *value,
                           const char *at) {
    if (table->count >= table->mask / 2) {
        nurl_address_table old = *table;
        table->mask = old.slots ? old.mask * 2 + 1 : 15;
        table->slots = (void *)nurl_allocated(calloc(table->mask + 1, sizeof *old.slots), at);
        for (size_t index = 0; old.slots && index <= old.mask; index++) {
            nurl_address_slot moved = old.slots[index];
            if (moved.value) table->slots[nurl_slot_of(table, moved.address)] = moved;
        }
        free(old.slots);
    }
    nurl_address_slot *slot = &table->slots[nurl_slot_of(table, address)];
    if (!slot->value) table->count++;
    slot->address = address;
    slot->value = value;
}

static void nurl_table_remove(nurl_address_table *table, uintptr_t address) {
    size_t gap = nurl_slot_of(table, address), mask = table->mask;
    /* Each later entry of the run moves into the gap, unless that would put it before its home. */
    for (size_t next = (gap + 1) & mask; table->slots[next].value; next = (next + 1) & mask) {
        size_t home = nurl_home_slot(table, table->slots[next].address);
        if (((next - home) & mask) >= ((next - gap) & mask)) {
            table->slots[gap] = table->slots[next];
            gap = next;
        }
    }
    table->slots[gap].value = NULL;
    table->count--;
}

/* Loans, by the address of their allocation. */
static nurl_address_table nurl_loans;

static nurl_owner *nurl_loan_of(uintptr_t allocation) {
    nurl_owner *loan = nurl_table_get(&nurl_loans, allocation);
    /* A loan may be waiting for its end, and what is handed over may have been freed. */
    return loan && loan->references && !loan->lender->is_handed_over ? loan : NULL;
}

static void nurl_end_loan(nurl_owner *loan) {
    uintptr_t allocation = (uintptr_t)loan->allocation;
    if (nurl_table_get(&nurl_loans, allocation) == loan) nurl_table_remove(&nurl_loans, allocation);
    loan->allocation = loan->parts = NULL;
    nurl_drop(&loan->lender);
}

void nurl_find_loan(nurl_owner **place, const void *allocation) {
    *place = nurl_loan_of((uintptr_t)allocation);
    nurl_retain(*place);
}

void nurl_lend(nurl_owner **place, const char *at) {
    nurl_owner *lender = *place;
    if (!lender || lender->lender || lender->is_handed_over) {
        nurl_retain(lender);
        return;
    }
    nurl_find_loan(place, lender->allocation);
    if (*place) return;
    nurl_adopt(place, lender->allocation, 0, at);
    nurl_owner *loan = *place;
    nurl_retain(lender);
    loan->lender = lender;
    loan->parts = lender->parts;
    loan->finish = nurl_end_loan;
    nurl_table_put(&nurl_loans, (uintptr_t)loan->allocation, loan, at);
}

/* The shares of loans that one block of raw memory has: one or null for each of its first words. */
typedef struct nurl_shares nurl_shares;
struct nurl_shares {
    uintptr_t block;
    nurl_owner **words;
    size_t count;
    /* All are listed by age, so that they end in the same order on every run. */
    nurl_shares *older, *newer;
};

/* Shares, by the address of their block. */
static nurl_address_table nurl_blocks;
static nurl_shares *nurl_newest_shares;

/* The shares of `block`, with room for `count` words. */
static nurl_shares *nurl_shares_for(uintptr_t block, size_t count, const char *at) {
    nurl_shares *shares = nurl_table_get(&nurl_blocks, block);
    if (!shares) {
        shares = (void *)nurl_zalloc(sizeof *shares, at);
        shares->block = block;
        shares->older = nurl_newest_shares;
        if (shares->older) shares->older->newer = shares;
        nurl_newest_shares = shares;
        nurl_table_put(&nurl_blocks, block, shares, at);
    }
    if (count > shares->count) {
        size_t room = count + shares->count;
        shares->words = (void *)nurl_allocated(realloc(shares->words, room * sizeof(void *)), at);
        while (shares->count < room)
            shares->words[shares->count++] = NULL;
    }
    return shares;
}

/* The shares are unlisted first, because ending a loan can run any `drop` method. */
static void nurl_give_up(nurl_shares *shares) {
    nurl_table_remove(&nurl_blocks, shares->block);
    if (shares->older) shares->older->newer = shares->newer;
    if (shares->newer) shares->newer->older = shares->older;
    if (shares == nurl_newest_shares) nurl_newest_shares = shares->older;
    while (shares->count > 0)
        nurl_drop(&shares->words[--shares->count]);
    free(shares->words);
    free(shares);
}

/* Gives the word at `index` in `block` a share of `loan`, which may be null. */
static void nurl_set_share(uintptr_t block, size_t index, nurl_owner *loan, const char *at) {
    nurl_shares *shares =
        loan ? nurl_shares_for(block, index + 1, at) : nurl_table_get(&nurl_blocks, block);
    if (!shares || index >= shares->count) return;
    nurl_owner *old = shares->words[index];
    nurl_retain(loan);
    shares->words[index] = loan;
    nurl_drop(&old);
}

static nurl_owner *nurl_loan_in_word(const char *start, size_t index) {
    uintptr_t word;
    memcpy(&word, start + index * sizeof word, sizeof word);
    return nurl_loan_of(word);
}

/* Any word that has the address of a loan is taken for a pointer, which can only prolong a life. */
void nurl_note_store(const char *block, const char *start, int64_t size, const char *at) {
    if (nurl_loans.count == 0 || size <= 0) return;
    if ((uintptr_t)start < (uintptr_t)block) block = start;
    size_t first = (size_t)(start - block) / sizeof(void *), count = (size_t)size / sizeof(void *);
    /* A loan that moves from one of these words to another must not end on the way. */
    nurl_owner *few[8], **loans = few;
    if (count > sizeof few / sizeof *few) loans = (void *)nurl_alloc(size, at);
    for (size_t index = 0; index < count; index++) {
        loans[index] = nurl_loan_in_word(start, index);
        nurl_retain(loans[index]);
    }
    for (size_t index = 0; index < count; index++) {
        nurl_set_share((uintptr_t)block, first + index, loans[index], at);
        nurl_drop(&loans[index]);
    }
    if (loans != few) free(loans);
}

void nurl_end_loans(void) {
    while (nurl_newest_shares)
        nurl_give_up(nurl_newest_shares);
}

/* What the program frees or moves by hand is no longer its lender's. */
static void nurl_take_over(const char *memory) {
    nurl_owner *loan = nurl_loan_of((uintptr_t)memory);
    if (loan) nurl_hand_over(loan->lender);
}

void nurl_free_with_loans(char *memory) {
    nurl_shares *shares = nurl_table_get(&nurl_blocks, (uintptr_t)memory);
    nurl_take_over(memory);
    if (shares) nurl_give_up(shares);
    free(memory);
}

char *nurl_realloc_with_loans(char *memory, int64_t size, const char *at) {
    nurl_shares *shares = nurl_table_get(&nurl_blocks, (uintptr_t)memory);
    nurl_take_over(memory);
    char *moved = nurl_noted_realloc(memory, size, at);
    if (!shares) return moved;
    nurl_table_remove(&nurl_blocks, shares->block);
    shares->block = (uintptr_t)moved;
    /* C may have freed a block that was here, and then its shares are still filed. */
    nurl_shares *stale = nurl_table_get(&nurl_blocks, shares->block);
    if (stale) nurl_give_up(stale);
    nurl_table_put(&nurl_blocks, shares->block, shares, at);
    return moved;
}

void nurl_memcpy_with_loans(char *to, const char *from, int64_t size, const char *at) {
    nurl_noted_memcpy(to, from, size);
    nurl_note_store(to, to, size, at);
}

void nurl_poke_with_loans(char *words, int64_t index, int64_t word, const char *at) {
    nurl_noted_poke(words, index, word);
    nurl_note_store(words, words + index * 8, 8, at);
}
