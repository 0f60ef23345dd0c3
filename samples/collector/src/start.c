/* Starts a program on a large stack, and ends it with a message if it fails. */

#include "runtime.h"
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { STACK_BYTES = 256 << 20, GUARD_BYTES = 1 << 20 };

word *runtime_stack_end;
static const char *source_name;
static int failure_status;
static char *guard;

void runtime_fail(word line, const char *format, word a, word b) {
    fflush(stdout);
    fprintf(stderr, line ? "%s:%ld: error: " : "%s: error: ", source_name, (long)line);
    fprintf(stderr, format, a, b);
    fputc('\n', stderr);
    _Exit(failure_status);
}

/* Any other fault comes again on return, and then has its usual effect. */
static void on_fault(int number, siginfo_t *fault, void *context) {
    (void)number, (void)context;
    if ((size_t)((char *)fault->si_addr - guard) < GUARD_BYTES)
        runtime_fail(0, "stack overflow", 0, 0);
}

static void *run(void *program) {
    stack_t spare = {.ss_sp = malloc(1 << 16), .ss_size = 1 << 16};
    int flags = SA_SIGINFO | SA_ONSTACK | SA_RESETHAND;
    sigaltstack(&spare, NULL);
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = flags}, NULL);
    runtime_stack_end = __builtin_frame_address(0);
    ((void (*)(void))program)();
    if (fflush(stdout) || ferror(stdout)) runtime_fail(0, "cannot write the output", 0, 0);
    exit(0);
}

void runtime_start(void *program, const char *name, word status) {
    source_name = name;
    failure_status = status;
    pthread_t thread;
    pthread_attr_t options;
    guard = mmap(NULL, GUARD_BYTES + STACK_BYTES, PROT_READ | PROT_WRITE,
                 MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
    if (guard != MAP_FAILED && !mprotect(guard, GUARD_BYTES, PROT_NONE) &&
        !pthread_attr_init(&options) &&
        !pthread_attr_setstack(&options, guard + GUARD_BYTES, STACK_BYTES) &&
        !pthread_create(&thread, &options, run, program))
        pthread_join(thread, NULL);
    runtime_fail(0, "no memory for the stack", 0, 0);
}
