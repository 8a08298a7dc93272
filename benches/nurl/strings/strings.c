#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *name, *address;
    long balance;
} Account;

static char *copy(const char *text, size_t length) {
    char *copied = malloc(length + 1);
    if (!copied) abort();
    copied[length] = '\0';
    return memcpy(copied, text, length);
}

static inline char *join(const char *a, const char *b, const char *c, const char *d) {
    size_t la = strlen(a), lb = strlen(b), lc = strlen(c), ld = strlen(d);
    char *joined = malloc(la + lb + lc + ld + 1);
    if (!joined) abort();
    memcpy(joined, a, la);
    memcpy(joined + la, b, lb);
    memcpy(joined + la + lb, c, lc);
    memcpy(joined + la + lb + lc, d, ld + 1);
    return joined;
}

static char *decimal(unsigned long number) {
    char digits[20], *end = digits + sizeof digits, *start = end;
    do
        *--start = (char)('0' + number % 10);
    while (number /= 10);
    return copy(start, (size_t)(end - start));
}

static char *padded(long number) {
    char *digits = decimal(number);
    if (number >= 1000) return digits;
    char *zeros = copy("0000", 4 - strlen(digits)), *joined = join(zeros, digits, "", "");
    free(zeros);
    free(digits);
    return joined;
}

static Account account(long number) {
    char *digits = padded(number % 5000), *name = join("user", digits, "", "");
    free(digits);
    return (Account){name,
                     join(name, "@", number % 3 == 0 ? "example.org" : "mail.example.com", ""),
                     number * 7};
}

static char *domain(const char *address) {
    const char *start = strchr(address, '@') + 1;
    return copy(start, strlen(start));
}

int main(void) {
    char *last = copy("", 0);
    size_t length = 0;
    for (long number = 0; number < 2000000; number++) {
        Account a = account(number);
        char *host = domain(a.address), *balance = decimal(a.balance);
        char *line = join(a.name, ":", host, balance);
        free(balance);
        free(host);
        length += strlen(line);
        if (strcmp(last, line) > 0) {
            free(line);
        } else {
            free(last);
            last = line;
        }
        free(a.address);
        free(a.name);
    }
    printf("%zu %s\n", length, last);
    free(last);
    return 0;
}
