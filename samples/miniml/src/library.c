/* The primitives that compiled programs call. `lower/layout.rs` describes the values. */

#include "../../collector/src/runtime.h"
#include <stdio.h>
#include <string.h>

#define CLOSURE_TAG 0xFFFFFFFE
#define STRING_TAG 0xFFFFFFFF

typedef struct {
    uint32_t tag, size;
    word fields[];
} Block;

static Block *block(word value) { return (Block *)(value - 1); }
static char *bytes(word string) { return (char *)block(string)->fields; }
static word order(word a, word b) { return 2 * ((a > b) - (a < b)); }

word ml_compare(word a, word b, word line) {
    for (;;) {
        if (!(a & b & 1)) return (a | b) & 1 ? order(a & 1, b & 1) : order(a, b);
        Block *x = block(a), *y = block(b);
        if (x->tag != y->tag) return order(x->tag, y->tag);
        if (x->tag == CLOSURE_TAG) runtime_fail(line, "functions cannot be compared", 0, 0);
        if (x->tag == STRING_TAG) {
            int common = memcmp(x->fields, y->fields, x->size < y->size ? x->size : y->size);
            return common ? order(common, 0) : order(x->size, y->size);
        }
        /* The last field takes no stack, so a long list takes none. */
        for (uint32_t at = 0; at + 1 < x->size; at++) {
            word result = ml_compare(x->fields[at], y->fields[at], line);
            if (result) return result;
        }
        a = x->fields[x->size - 1], b = y->fields[x->size - 1];
    }
}

static word new_string(size_t size) {
    if (size > UINT32_MAX) runtime_fail(0, "out of memory", 0, 0);
    Block *string = (Block *)gc_allocate(2 + size / sizeof(word), true);
    *string = (Block){STRING_TAG, size};
    return (word)string + 1;
}

word ml_concatenate(word a, word b) {
    size_t left = block(a)->size, right = block(b)->size;
    word result = new_string(left + right);
    memcpy(bytes(result), bytes(a), left);
    memcpy(bytes(result) + left, bytes(b), right);
    return result;
}

word ml_string_of_int(word n) {
    char digits[24];
    word result = new_string(sprintf(digits, "%ld", (long)n / 2));
    strcpy(bytes(result), digits);
    return result;
}

word ml_length(word string) { return 2 * (word)block(string)->size; }

word ml_print_int(word n) { return printf("%ld", (long)n / 2), 0; }
word ml_print_char(word code) { return putchar(code / 2), 0; }
word ml_print_string(word string) { return fwrite(bytes(string), 1, block(string)->size, stdout), 0; }
word ml_print_newline(void) { return putchar('\n'), 0; }

word ml_failwith(word why, word line) { runtime_fail(line, "failure: %s", (word)bytes(why), 0); }
word ml_refute(word line) { runtime_fail(line, "the assertion is false", 0, 0); }
