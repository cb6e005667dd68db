#include <stdio.h>
static long total;
static void swap(long *items, long a, long b) { long held = items[a]; items[a] = items[b]; items[b] = held; }
static void permute(long *items, long size, long from) {
    if (from == size && items[0] < items[from - 1]) total += items[1];
    for (long i = from; i < size; i++) {
        swap(items, from, i);
        permute(items, size, from + 1);
        swap(items, from, i);
    }
}
int main(void) {
    long items[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    permute(items, 10, 0);
    printf("%ld\n", total);
}
