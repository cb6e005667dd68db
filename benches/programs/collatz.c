#include <stdio.h>
int main(void) {
    long longest = 0, digits = 0;
    for (long start = 1; start < 150000; start++) {
        long steps = 0;
        for (long n = start; n != 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        if (steps > longest) longest = steps;
        for (long rest = start; rest > 0; rest /= 10) digits += rest % 10;
    }
    printf("%ld %ld\n", longest, digits);
}
