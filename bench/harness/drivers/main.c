/* Times a parser of flex and Bison on standard input, whose size is the argument. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
    size_t size = strtoull(argv[1], NULL, 10);
    char *text = calloc(size + 2, 1);
    if (fread(text, 1, size, stdin) != size) return 1;
    clock_t start = clock();
    yy_scan_buffer(text, size + 2);
    if (yyparse()) return 1;
    printf("%lld %f\n", answer, (double)(clock() - start) / CLOCKS_PER_SEC);
}
