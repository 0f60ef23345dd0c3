/* Prints each line of its input backwards. */
#include <stdio.h>
#include <stdlib.h>

struct list { int head; struct list *tail; };
struct list *line;

int main() {
  int c;
  while ((c = getchar()) != -1) {
    if (c != '\n') {
      struct list *cell;
      cell = malloc(sizeof(struct list));
      cell->head = c;
      cell->tail = line;
      line = cell;
    } else {
      while (line != 0) { putchar(line->head); line = line->tail; }
      putchar(c);
    }
  }
  exit(0);
}
