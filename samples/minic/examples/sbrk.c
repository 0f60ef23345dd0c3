/* A list whose cells come from `sbrk`, with calls of `malloc` in between. */
struct cell { int letter; struct cell *next; };

struct cell *push(int letter, struct cell *next) {
    struct cell *cell = sbrk(sizeof(struct cell));
    cell->letter = letter;
    cell->next = next;
    return cell;
}

int main() {
    struct cell *list = NULL;
    for (int letter = 'e'; letter >= 'a'; letter--) {
        list = push(letter, list);
        malloc(100000);
    }
    for (; list; list = list->next) putchar(list->letter);
    putchar('\n');
    return 0;
}
