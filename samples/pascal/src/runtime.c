/* What native programs call: start-up, faults, the heap, input and output.
   The interpreter does the same in fault.rs and interpret/, and the tests compare the two. */

#define _GNU_SOURCE
#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef long long integer;

/* ------------------------------------ Start-up and faults ------------------------------------ */

/* No frame is larger than the guard, so none can step over it. */
static const size_t STACK_SIZE = 256u << 20, GUARD_SIZE = 1536u << 20;
static const char *source_name;
static char *guard;

/* Line 0 means that the line is not known. */
_Noreturn void pascal_fail(integer line, integer status, const char *message) {
    fflush(stdout);
    if (line > 0) fprintf(stderr, "%s:%lld: runtime error: %s\n", source_name, line, message);
    else fprintf(stderr, "%s: runtime error: %s\n", source_name, message);
    _exit((int)status);
}

_Noreturn void pascal_bad_index(integer line, integer index, integer low, integer high) {
    char message[100];
    snprintf(message, sizeof message, "index %lld is out of range %lld..%lld", index, low, high);
    pascal_fail(line, 201, message);
}

_Noreturn void pascal_halt(integer status) {
    if (fflush(stdout) != 0 || ferror(stdout)) pascal_fail(0, 101, "cannot write the output");
    _exit((int)status);
}

static void on_signal(int number, siginfo_t *info, void *context) {
    (void)context;
    if (number == SIGFPE) pascal_fail(0, 200, "division by zero, or overflow in a division");
    if ((uintptr_t)info->si_addr - (uintptr_t)guard < GUARD_SIZE) pascal_fail(0, 202, "stack overflow");
    pascal_fail(0, 216, "invalid memory access");
}

static void (*program)(void);

static void *run_program(void *unused) {
    static char signal_stack[1 << 16];
    (void)unused;
    sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = sizeof signal_stack}, NULL);
    struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGBUS, &action, NULL);
    sigaction(SIGFPE, &action, NULL);
    program();
    pascal_halt(0);
}

/* Runs the program on a large stack of its own, or else on the usual one. */
_Noreturn void pascal_start(void (*body)(void), const char *name) {
    pthread_attr_t attributes;
    pthread_t thread;
    program = body;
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

static void *allocate(integer line, size_t count, size_t size) {
    void *block = calloc(count, size);
    if (!block) pascal_fail(line, 203, "out of memory");
    return block;
}

static size_t words_for(integer size) { return size > 0 ? ((size_t)size + 7) / 8 : 1; }

void *pascal_new(integer line, integer size) {
    size_t words = words_for(size);
    if (words > SMALL_WORDS) return allocate(line, words, 8);
    void **block = free_lists[words];
    if (block) {
        free_lists[words] = *block;
        return memset(block, 0, (size_t)size > 8 ? (size_t)size : 8);
    }
    if (chunk_left < words) chunk = allocate(line, chunk_left = CHUNK_WORDS, 8);
    chunk_left -= words;
    chunk += words;
    return chunk - words;
}

void pascal_dispose(void **block, integer size) {
    size_t words = words_for(size);
    if (words > SMALL_WORDS) {
        free(block);
    } else {
        *block = free_lists[words];
        free_lists[words] = block;
    }
}

integer *pascal_new_array(integer line, integer length, integer stride) {
    if (length < 0) pascal_fail(line, 201, "negative array length");
    if (stride > 0 && length > (INT64_MAX - 16) / stride) pascal_fail(line, 203, "out of memory");
    integer *array = pascal_new(line, 8 + length * stride);
    *array = length;
    return array;
}

/* -------------------------------------- Sets and strings ------------------------------------- */

void pascal_include(unsigned char *set, integer low, integer high) {
    for (integer member = low < 0 ? 0 : low; member <= high && member <= 255; member++)
        set[member / 8] |= (unsigned char)(1 << member % 8);
}

integer pascal_compare(const char *a, integer a_length, const char *b, integer b_length) {
    int order = memcmp(a, b, (size_t)(a_length < b_length ? a_length : b_length));
    return order ? order : a_length - b_length;
}

/* ------------------------------------------- Input ------------------------------------------- */

static unsigned char input[1 << 16];
static ssize_t input_next, input_end;

static int peek(void) {
    if (input_next >= input_end) {
        fflush(stdout); /* A prompt must show before the program waits. */
        input_next = 0;
        do input_end = read(0, input, sizeof input);
        while (input_end < 0 && errno == EINTR);
    }
    return input_next < input_end ? input[input_next] : EOF;
}

integer pascal_eof(void) { return peek() == EOF; }

integer pascal_eoln(void) {
    int next = peek();
    return next == EOF || next == '\n' || next == '\r';
}

integer pascal_peek(void) { return pascal_eoln() ? ' ' : peek(); }

integer pascal_read_char(void) { return peek() == EOF ? 26 : input[input_next++]; }

void pascal_skip_line(void) {
    while (!pascal_eoln()) input_next++;
    if (peek() == '\r') input_next++;
    if (peek() == '\n') input_next++;
}

static _Noreturn void bad_number(integer line) { pascal_fail(line, 106, "invalid number in the input"); }

/* The next word, which is empty at the end of the input and then reads as zero. */
static char *number_text(integer line) {
    static char word[256];
    size_t length = 0;
    int next;
    while ((next = peek()) != EOF && next <= ' ') input_next++;
    for (; next > ' '; next = peek()) {
        if (!strchr("0123456789+-.eE", next) || length + 1 == sizeof word) bad_number(line);
        word[length++] = (char)input[input_next++];
    }
    word[length] = 0;
    return word;
}

integer pascal_read_integer(integer line) {
    char *word = number_text(line), *rest;
    errno = 0;
    integer value = strtoll(word, &rest, 10);
    if (*rest || errno == ERANGE) bad_number(line);
    return value;
}

integer pascal_read_integer_line(integer line) {
    integer value = pascal_read_integer(line);
    pascal_skip_line();
    return value;
}

double pascal_read_real(integer line) {
    char *rest;
    double value = strtod(number_text(line), &rest);
    if (*rest) bad_number(line);
    return value;
}

/* ------------------------------------------- Output ------------------------------------------ */

static void pad(integer length, integer width) {
    for (; length < width; length++) putchar_unlocked(' ');
}

void pascal_write_string(const char *text, integer length, integer width) {
    pad(length, width);
    while (length-- > 0) putchar_unlocked(*text++);
}

void pascal_write_c_string(const char *text, integer length, integer width) {
    pascal_write_string(text, (integer)strnlen(text, (size_t)length), width);
}

void pascal_write_char(integer code, integer width) {
    pad(1, width);
    putchar_unlocked((int)code);
}

void pascal_write_boolean(integer value, integer width) {
    pascal_write_c_string(value ? "TRUE" : "FALSE", 5, width);
}

void pascal_write_integer(integer value, integer width) {
    char text[20], *end = text + sizeof text, *start = end;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do *--start = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0) *--start = '-';
    pascal_write_string(start, end - start, width);
}

/* Each of the names ends with a zero, and so does their list. They are padded on the right. */
void pascal_write_name(integer value, const char *names, integer width) {
    for (integer skipped = 0; skipped != value && *names; skipped++) names += strlen(names) + 1;
    pad(*names ? printf("%s", names) : printf("%lld", value), width);
}

/* Significant digits, of which `point` are before the decimal point. */
typedef struct {
    char digits[32];
    integer length, point;
} decimal;

static decimal decimal_of(double x, integer significant) {
    decimal d = {.length = significant};
    snprintf(d.digits, sizeof d.digits, "%.*e", (int)significant - 1, x);
    d.point = atoi(strchr(d.digits, 'e') + 1) + 1;
    memmove(d.digits + 1, d.digits + 2, (size_t)significant - 1);
    return d;
}

static decimal rounded(decimal d, integer count) {
    if (count >= d.length) return d;
    int goes_up = count >= 0 && d.digits[count] >= '5';
    if (count >= 0 && d.digits[count] == '4' && d.length - count > 3 && d.digits[d.length - 2] >= '8')
        goes_up = (integer)strspn(d.digits + count + 1, "9") >= d.length - count - 3;
    d.length = count < 0 ? 0 : count;
    if (!goes_up) return d;
    while (d.length > 0 && d.digits[d.length - 1] == '9') d.length--;
    if (d.length == 0) return (decimal){"1", 1, d.point + 1};
    d.digits[d.length - 1]++;
    return d;
}

static char *put_digits(char *out, const decimal *d, integer from, integer to) {
    for (; from < to; from++) *out++ = from >= 0 && from < d->length ? d->digits[from] : '0';
    return out;
}

/* The method is explained in interpret/real_text.rs. */
void pascal_write_real(double x, integer width, integer decimals, integer significant,
                       integer exponent_digits) {
    char text[600], *out = text;
    if (!isfinite(x)) {
        pascal_write_c_string(isnan(x) ? "Nan" : x > 0 ? "+Inf" : "-Inf", 4, width);
        return;
    }
    decimal number = decimal_of(fabs(x), significant < 17 ? significant : 17);
    if (decimals >= 0) {
        if (decimals > 216) decimals = 216;
        decimal d = rounded(number, number.point + decimals);
        if (signbit(x)) *out++ = '-';
        out = put_digits(out, &d, d.point > 0 ? 0 : d.point - 1, d.point);
        if (decimals > 0) *out++ = '.';
        out = put_digits(out, &d, d.point, d.point + decimals);
    }
    if (out == text || out - text > 255) {
        integer count = width <= -32767 ? significant : width - 4 - exponent_digits;
        count = count < 2 ? 2 : count > significant ? significant : count;
        decimal d = rounded(number, count);
        text[0] = signbit(x) ? '-' : ' ';
        out = put_digits(text + 1, &d, 0, 1);
        *out++ = '.';
        out = put_digits(out, &d, 1, count);
        out += snprintf(out, 8, "E%+0*d", (int)exponent_digits + 1, (int)d.point - 1);
    }
    pascal_write_string(text, out - text, width);
}
