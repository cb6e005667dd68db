#include <stdio.h>
static int divides(long n, long by) { return n % by == 0; }
int main(void) {
    long total = 0;
    for (long n = 1; n <= 3500; n++)
        for (long d = 1; d <= n; d++) total += divides(n, d) + divides(d, 3);
    printf("%ld\n", total);
}
