#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
    const char *letters = "el veloz murcielago hindu comia feliz cardillo y kiwi";
    long matches = 0;
    for (long round = 0; round < 150000; round++) {
        char *turned = NULL;
        long length = 0, room = 0;
        for (long i = strlen(letters) - 1; i >= 0; i--) {
            if (length == room) turned = realloc(turned, room = room ? room * 2 : 4);
            turned[length++] = letters[i] == ' ' ? ' ' : (letters[i] - 97 + round) % 26 + 97;
        }
        for (long i = 0; i < length; i++) matches += turned[i] == letters[i];
        free(turned);
    }
    printf("%ld\n", matches);
}
