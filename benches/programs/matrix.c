#include <stdio.h>
#include <stdlib.h>
static double **table(int n) {
    double **rows = malloc(n * sizeof *rows);
    for (int i = 0; i < n; i++) rows[i] = calloc(n, sizeof **rows);
    return rows;
}
int main(void) {
    int n = 280;
    double **a = table(n), **b = table(n), **c = table(n);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) a[i][j] = i + j, b[i][j] = i - j;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int k = 0; k < n; k++) sum += a[i][k] * b[k][j];
            c[i][j] = sum;
        }
    printf("%.1f\n", c[n - 1][n / 2]);
}
