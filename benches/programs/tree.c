#include <stdio.h>
#include <stdlib.h>
struct node { int key; struct node *left, *right; };
static void add(struct node **root, int key) {
    if (!*root) *root = calloc(1, sizeof **root), (*root)->key = key;
    else add(key < (*root)->key ? &(*root)->left : &(*root)->right, key);
}
static int release(struct node *root) {
    if (!root) return 0;
    int count = 1 + release(root->left) + release(root->right);
    free(root);
    return count;
}
int main(void) {
    int seed = 1, total = 0;
    for (int round = 0; round < 40; round++) {
        struct node *root = NULL;
        for (int i = 0; i < 8000; i++) add(&root, seed = (seed * 75 + 74) % 65537);
        total += release(root);
    }
    printf("%d\n", total);
}
