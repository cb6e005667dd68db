#include <stdio.h>
static int items[1501], length;
static void swap(int *a, int *b) { int held = *a; *a = *b; *b = held; }
static int search(int wanted, int low, int high) {
    if (low >= high) return low;
    int middle = (low + high) / 2;
    return items[middle] < wanted ? search(wanted, middle + 1, high) : search(wanted, low, middle);
}
int main(void) {
    int total = 0;
    for (int i = 1; i <= 1500; i++) items[length++] = 1501 - i;
    for (int i = 1; i <= 1499; i++)
        for (int j = 0; j <= 1499 - i; j++)
            if (items[j] > items[j + 1]) swap(&items[j], &items[j + 1]);
    for (int i = 1; i <= 200000; i++) total = (total + search(i % 1500, 0, 1500)) % 1000;
    for (int i = 1; i <= 1000000; i++) {
        items[length++] = i;
        int popped = items[--length];
        total = (total + popped + items[length - 1]) % 1000;
    }
    printf("%d\n", total);
}
