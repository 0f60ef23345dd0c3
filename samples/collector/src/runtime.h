/* What the collector and the start-up code offer to the run-time library of a language. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef intptr_t word;

/* So many words, all zero. The collector need not look inside those that are `raw`. */
word *gc_allocate(size_t words, bool raw);

/* Ends the program with a message, in which `format` may use `a` and `b`. Line 0 is unknown. */
_Noreturn void runtime_fail(word line, const char *format, word a, word b);

/* The address above the program's oldest frame. */
extern word *runtime_stack_end;
