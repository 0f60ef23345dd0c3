/* The native methods, and what compiled code calls. `lower/layout.rs` describes the objects. */

#include "../../collector/src/runtime.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Table {
    const char *name;
    struct Table *parent, *element;
    word element_bytes;
} Table;

/* An array or a string; other objects have only the table in common with it. */
typedef struct {
    Table *table;
    word length;
    unsigned char bytes[];
} Object;

static Table *string_table;

void java_start(Table *table) { string_table = table; }

word java_is_subtype(Table *table, Table *target) {
    while (table->element && target->element) table = table->element, target = target->element;
    while (table && table != target) table = table->parent;
    return table != NULL;
}

static Object *allocate(Table *table, word length, word element_bytes) {
    Object *object = (Object *)gc_allocate(2 + (length * element_bytes + 7) / 8, !table->element);
    *object = (Object){table, length};
    return object;
}

/* `sizes` has one for each dimension that is to be filled. */
Object *java_new_array(Table *table, word *sizes, word count, word line) {
    for (word at = 0; at < count; at++)
        if (sizes[at] < 0) runtime_fail(line, "an array cannot have length %ld", sizes[at], 0);
    Object *array = allocate(table, sizes[0], table->element_bytes);
    for (word at = 0; count > 1 && at < sizes[0]; at++)
        ((Object **)array->bytes)[at] = java_new_array(table->element, sizes + 1, count - 1, line);
    return array;
}

static Object *join(const void *a, word a_length, const void *b, word b_length) {
    Object *string = allocate(string_table, a_length + b_length, 1);
    memcpy(string->bytes, a, a_length);
    memcpy(string->bytes + a_length, b, b_length);
    return string;
}

static Object *present(Object *string) {
    if (!string) runtime_fail(0, "this string is null", 0, 0);
    return string;
}

/* Java sees a string in UTF-16. Gives the unit at `*at` and moves on, or gives -1 at the end. The
 * two units of a four-byte character stand at its first two bytes. */
static word next_unit(Object *string, word *at) {
    if (*at == string->length) return -1;
    unsigned char *b = string->bytes + *at;
    if (b[0] < 0x80) return *at += 1, b[0];
    if (b[0] < 0xC0) return *at += 3, 0xDC00 | (b[1] & 15) << 6 | (b[2] & 63);
    if (b[0] < 0xE0) return *at += 2, (b[0] & 31) << 6 | (b[1] & 63);
    if (b[0] < 0xF0) return *at += 3, (b[0] & 15) << 12 | (b[1] & 63) << 6 | (b[2] & 63);
    return *at += 1, 0xD7C0 + ((b[0] & 7) << 8 | (b[1] & 63) << 2 | (b[2] & 63) >> 4);
}

word java_String_length(Object *string) {
    word count = 0;
    for (word at = 0; next_unit(string, &at) >= 0;) count++;
    return count;
}

word java_String_hashCode(Object *string) {
    uint32_t hash = 0;
    for (word at = 0, unit; (unit = next_unit(string, &at)) >= 0;) hash = 31 * hash + unit;
    return (int32_t)hash;
}

word java_String_compareTo(Object *a, Object *b) {
    for (word i = 0, j = 0;;) {
        word x = next_unit(a, &i), y = next_unit(present(b), &j);
        if (x < 0 || y < 0) return java_String_length(a) - java_String_length(b);
        if (x != y) return x - y;
    }
}

Object *java_String_concat(Object *a, Object *b) {
    return join(a->bytes, a->length, present(b)->bytes, present(b)->length);
}

Object *java_String_valueOf(word number) {
    char digits[24];
    return join(digits, sprintf(digits, "%ld", (long)number), "", 0);
}

/* An object never moves, so its address will do. */
word java_Object_hashCode(Object *object) { return (word)object >> 3 & INT32_MAX; }

Object *java_Object_describe(Object *object, word hash) {
    char suffix[16];
    const char *name = object->table->name;
    return join(name, strlen(name), suffix, sprintf(suffix, "@%x", (unsigned)hash));
}

void java_PrintStream_write(Object *stream, Object *text) {
    (void)stream;
    fwrite(text->bytes, 1, text->length, stdout);
}

void java_System_exit(word status) { exit(status); }
