#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
    long found = 0;
    for (long round = 0; round < 40000; round++) {
        char text[64];
        int length = 0;
        for (int i = 0; i < 20; i++) text[length++] = '0' + (round + i) % 10, text[length++] = ',';
        for (int i = 0; i < length - 2; i++) {
            char *piece = strndup(text + i, 3);
            found += strcmp(piece, "4,5") == 0;
            free(piece);
        }
    }
    printf("%ld\n", found);
}
