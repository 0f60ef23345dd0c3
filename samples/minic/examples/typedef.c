/* One name is a type, a tag, a field, a parameter and a variable. */
#include <stdio.h>
#include <stdlib.h>

typedef int T; T first = 'a';
typedef struct T { T T; struct T *next; } Cell, *List;
typedef struct { List items; } Stack;

int twice(int T) { return T * 2; } T second;

int main(void) {
  T x = 3;
  T * p;                /* declares p */
  p = &x;
  {
    int T = 2;
    T * x;              /* multiplies */
    putchar('0' + (T) * x);
    putchar('0' + (T) - 1);
  } T y = (T) - 1;      /* a cast */
  { typedef List x; x cell = (x) malloc(sizeof(Cell)); cell->T = first; putchar(cell->T); }
  Stack *stack = malloc(sizeof *stack);
  stack->items = malloc(sizeof(struct T));
  (*stack->items).T = twice(*p) + x + y + second;
  putchar('0' + stack->items->T);
  putchar('\n');
  return 0;
}
