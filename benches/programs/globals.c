#include <stdio.h>
static long seed = 7, counts[100];
static long next(void) { return seed = (seed * 1103 + 12345) % 1000003; }
int main(void) {
    double sum = 0;
    long primes = 0;
    for (long i = 0; i < 6000000; i++) {
        long drawn = next() % 100;
        counts[drawn]++;
        sum += drawn / 8.0;
    }
    for (long n = 2; n < 200000; n++) {
        long d = 2;
        while (d * d <= n && n % d != 0) d++;
        primes += d * d > n;
    }
    printf("%ld %ld %ld\n", counts[42], (long)sum, primes);
}
