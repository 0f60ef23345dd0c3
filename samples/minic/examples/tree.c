/* Sorts letters with a binary search tree. */
#include <stdio.h>
#include <stdlib.h>

typedef struct node *tree;
struct node { int key; tree left, right; };

tree insert(tree t, int key) {
  if (!t) {
    t = malloc(sizeof(struct node));
    t->key = key;
    t->left = t->right = 0;
  } else if (key < t->key)
    t->left = insert(t->left, key);
  else if (key > t->key)
    t->right = insert(t->right, key);
  return t;
}

void print(tree t) {
  while (t) {
    print(t->left);
    putchar(t->key);
    t = t->right;
  }
}

int main() {
  tree letters = NULL;
  for (int i = 0; i < 100; i++) letters = insert(letters, 'a' + i * 7 % 26);
  print(letters);
  putchar('\n');
  return 0;
}
