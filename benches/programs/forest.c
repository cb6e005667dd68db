#include <stdio.h>
#include <stdlib.h>
struct node { struct node *left, *right; };
static struct node *grow(int depth) {
    struct node *root = malloc(sizeof *root);
    root->left = depth ? grow(depth - 1) : NULL;
    root->right = depth ? grow(depth - 1) : NULL;
    return root;
}
static int count(struct node *root) { return root->left ? 1 + count(root->left) + count(root->right) : 1; }
static void release(struct node *root) {
    if (root->left) release(root->left), release(root->right);
    free(root);
}
int main(void) {
    struct node *kept = grow(16);
    int total = 0;
    for (int round = 0; round < 1000; round++) {
        struct node *passing = grow(10);
        total += count(passing);
        release(passing);
    }
    printf("%d\n", total + count(kept));
}
