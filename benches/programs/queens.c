#include <stdio.h>
enum { SIZE = 11 };
static char columns[SIZE], rising[2 * SIZE], falling[2 * SIZE];
static long place(int row) {
    if (row == SIZE) return 1;
    long found = 0;
    for (int column = 0; column < SIZE; column++) {
        if (columns[column] || rising[row + column] || falling[row - column + SIZE]) continue;
        columns[column] = rising[row + column] = falling[row - column + SIZE] = 1;
        found += place(row + 1);
        columns[column] = rising[row + column] = falling[row - column + SIZE] = 0;
    }
    return found;
}
int main(void) { printf("%ld\n", place(0) + place(0) + place(0)); }
