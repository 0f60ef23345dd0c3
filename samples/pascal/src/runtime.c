/* What native programs need besides the library: start-up, faults, and the primitives that
   library/core/host.pas declares. The interpreter has its own in interpret/host.rs. */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

typedef long long integer;

/* ------------------------------------ Start-up and faults ------------------------------------ */

/* No frame is larger than the guard, so none can step over it. */
static const size_t STACK_SIZE = 256u << 20, GUARD_SIZE = 1536u << 20;
static const char *source_name;
static char *guard, **arguments;
static int argument_count;
static void (*program)(void), (*finish)(void);

/* The line of the program's last call of the library. */
integer pascal_line;

/* Line 0 means that the line is not known. */
_Noreturn void pascal_fault(integer line, integer status, const char *message) {
    static int has_failed;
    if (!has_failed++) finish();
    if (line > 0) fprintf(stderr, "%s:%lld: runtime error: %s\n", source_name, line, message);
    else fprintf(stderr, "%s: runtime error: %s\n", source_name, message);
    _exit((int)status);
}

_Noreturn void pascal_out_of_range(integer line, const char *noun, integer value, integer low,
                                   uint64_t count) {
    char message[120];
    integer high = (integer)((uint64_t)low + count - 1);
    snprintf(message, sizeof message, "%s %lld is out of range %lld..%lld", noun, value, low, high);
    pascal_fault(line, 201, message);
}

static char *c_string(const char *text, integer length) {
    char *copy = strndup(text, (size_t)length);
    if (!copy) pascal_fault(pascal_line, 203, "out of memory");
    return copy;
}

_Noreturn void pascal_fail(integer status, const char *message, integer length) {
    pascal_fault(pascal_line, status, c_string(message, length));
}

_Noreturn void pascal_stop(integer status) { _exit((int)status); }

static void on_signal(int number, siginfo_t *info, void *context) {
    (void)context;
    if (number == SIGFPE) pascal_fault(0, 200, "division by zero, or overflow in a division");
    if ((uintptr_t)info->si_addr - (uintptr_t)guard < GUARD_SIZE) pascal_fault(0, 202, "stack overflow");
    pascal_fault(0, 216, "invalid memory access");
}

static void *run_program(void *unused) {
    static char signal_stack[1 << 16];
    (void)unused;
    sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = sizeof signal_stack}, NULL);
    struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGBUS, &action, NULL);
    sigaction(SIGFPE, &action, NULL);
    program();
    return NULL;
}

/* Runs the program on a large stack of its own, or else on the usual one. */
_Noreturn void pascal_start(int argc, char **argv, void (*body)(void), void (*last)(void),
                            const char *name) {
    pthread_attr_t attributes;
    pthread_t thread;
    argument_count = argc;
    arguments = argv;
    program = body;
    finish = last;
    source_name = name;
    char *area = mmap(NULL, GUARD_SIZE + STACK_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (area != MAP_FAILED && mprotect(area + GUARD_SIZE, STACK_SIZE, PROT_READ | PROT_WRITE) == 0) {
        guard = area;
        pthread_attr_init(&attributes);
        pthread_attr_setstack(&attributes, area + GUARD_SIZE, STACK_SIZE);
        if (pthread_create(&thread, &attributes, run_program, NULL) == 0) pthread_join(thread, NULL);
    }
    run_program(NULL);
    abort();
}

/* ----------------------------------------- The heap ------------------------------------------ */

/* Small blocks are cut from chunks, and reused through a list for each size in words. */
enum { SMALL_WORDS = 32, CHUNK_WORDS = 1 << 15 };
static void *free_lists[SMALL_WORDS + 1];
static void **chunk;
static size_t chunk_left;

static void *fresh_words(size_t count) {
    void *block = calloc(count, 8);
    if (!block) pascal_fault(pascal_line, 203, "out of memory");
    return block;
}

static size_t words_for(integer size) { return size > 0 ? ((size_t)size + 7) / 8 : 1; }

void *pascal_allocate(integer size) {
    size_t words = words_for(size);
    if (words > SMALL_WORDS) return fresh_words(words);
    void **block = free_lists[words];
    if (block) {
        free_lists[words] = *block;
        return memset(block, 0, 8 * words);
    }
    if (chunk_left < words) chunk = fresh_words(chunk_left = CHUNK_WORDS);
    chunk_left -= words;
    chunk += words;
    return chunk - words;
}

void pascal_deallocate(void **block, integer size) {
    size_t words = words_for(size);
    if (words > SMALL_WORDS) {
        free(block);
    } else {
        *block = free_lists[words];
        free_lists[words] = block;
    }
}

/* --------------------------------------- Sets and bytes -------------------------------------- */

void pascal_include(unsigned char *set, integer low, integer high) {
    for (integer member = low < 0 ? 0 : low; member <= high && member <= 255; member++)
        set[member / 8] |= (unsigned char)(1 << member % 8);
}

integer pascal_compare(const char *a, integer a_length, const char *b, integer b_length) {
    int order = memcmp(a, b, (size_t)(a_length < b_length ? a_length : b_length));
    return order ? order : a_length - b_length;
}

void pascal_move(const void *source, void *target, integer count) {
    if (count > 0) memmove(target, source, (size_t)count);
}

void pascal_fill(void *target, integer count, integer value) {
    if (count > 0) memset(target, (int)value, (size_t)count);
}

/* ------------------------------------------- Reals ------------------------------------------- */

integer pascal_round_to_digits(double x, integer count, char *digits) {
    char text[32];
    snprintf(text, sizeof text, "%.*e", (int)count - 1, x);
    digits[0] = text[0];
    memcpy(digits + 1, text + 2, (size_t)count - 1);
    return atoi(strchr(text, 'e') + 1);
}

double pascal_nearest_real(const char *text, integer length) {
    char *copy = c_string(text, length);
    double value = strtod(copy, NULL);
    free(copy);
    return value;
}

double pascal_raise_to(double base, double exponent) { return pow(base, exponent); }
double pascal_angle_of(double y, double x) { return atan2(y, x); }
double pascal_decimal_log(double x) { return log10(x); }
double pascal_binary_log(double x) { return log2(x); }

/* ------------------------------------------- Files ------------------------------------------- */

static integer outcome(integer result) { return result >= 0 ? result : errno == ENOENT ? -2 : -5; }

integer pascal_os_open(const char *name, integer length, integer purpose) {
    static const int flags[] = {O_RDONLY, O_RDWR, O_RDWR | O_CREAT | O_TRUNC, O_WRONLY | O_APPEND};
    char *path = c_string(name, length);
    integer result = outcome(open(path, flags[purpose], 0666));
    free(path);
    return result;
}

integer pascal_os_scratch(void) {
    char path[4096];
    snprintf(path, sizeof path, "%s/pascalXXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    integer result = outcome(mkstemp(path));
    if (result >= 0) unlink(path);
    return result;
}

integer pascal_os_remove(const char *name, integer length) {
    char *path = c_string(name, length);
    integer result = outcome(unlink(path));
    free(path);
    return result;
}

integer pascal_os_rename(const char *old, integer old_length, const char *new, integer new_length) {
    char *from = c_string(old, old_length), *to = c_string(new, new_length);
    integer result = outcome(rename(from, to));
    free(from);
    free(to);
    return result;
}

integer pascal_os_read(integer file, char *target, integer count) {
    return outcome(TEMP_FAILURE_RETRY(read((int)file, target, (size_t)count)));
}

integer pascal_os_write(integer file, const char *source, integer count) {
    return outcome(TEMP_FAILURE_RETRY(write((int)file, source, (size_t)count)));
}

integer pascal_os_seek(integer file, integer offset, integer origin) {
    return outcome(lseek((int)file, offset, (int)origin));
}

integer pascal_os_cut(integer file, integer size) { return outcome(ftruncate((int)file, size)); }

void pascal_os_close(integer file) { close((int)file); }

/* ------------------------------- The terminal and the process -------------------------------- */

integer pascal_os_is_terminal(integer file) { return isatty((int)file); }

void pascal_os_keyboard(integer by_keys, integer waits) {
    struct termios settings;
    if (tcgetattr(0, &settings) != 0) return;
    settings.c_lflag |= ICANON | ECHO;
    if (by_keys) settings.c_lflag ^= ICANON | ECHO;
    settings.c_cc[VMIN] = (cc_t)waits;
    settings.c_cc[VTIME] = 0;
    tcsetattr(0, TCSANOW, &settings);
}

void pascal_os_sleep(integer milliseconds) {
    nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000}, NULL);
}

integer pascal_os_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

integer pascal_os_argument(integer position, char *target, integer room) {
    if (position < 0 || position >= argument_count) return -1;
    integer length = (integer)strlen(arguments[position]);
    pascal_move(arguments[position], target, length < room ? length : room);
    return length;
}
