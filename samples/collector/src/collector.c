/* A conservative mark-and-sweep collector, in the manner of Boehm and Weiser.
 *
 * Any word of the stack, the globals or a live cell that points into a cell keeps it alive. Nothing
 * moves, so the compiler need not say where its pointers are.
 *
 * A page holds cells of one size, or a part of one large cell. Sweeping is lazy: compiled code bumps
 * a pointer through a run of unmarked cells, and calls `gc_refill` for the next run. */

#include "runtime.h"
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { PAGE_WORDS = 512, SMALL_WORDS = 256, MAX_PAGES = 1 << 20, MIN_ALLOWANCE = 1 << 17 };

typedef struct Page {
    uint32_t cell_words; /* 0 if the page is free */
    uint32_t back;       /* how many pages ago its large cell began */
    uint32_t marked;     /* how many cells are */
    uint32_t swept;      /* how many cells the search for runs has passed */
    bool raw;
    struct Page *next; /* in `unswept` */
    uint64_t marks[PAGE_WORDS / 64];
} Page;

typedef struct {
    word *next, *end;
} Range;

Range gc_runs[SMALL_WORDS + 1];        /* by size; compiled code knows this layout */
static Page *unswept[SMALL_WORDS + 1]; /* by size: pages that may have unmarked cells */

static word *heap;
static Page *pages;
static size_t capacity, page_count = 1; /* page 0 stays free, since `heap` points at it */
static size_t search_from[2];           /* for one free page, and for several */
static ptrdiff_t allowance;             /* the words to hand out before the next collection */

static Range *grey; /* a stack of what is marked but not yet scanned */
static size_t grey_count, grey_capacity;

static _Noreturn void exhausted(void) { runtime_fail(0, "out of memory", 0, 0); }

static word *first_word(Page *page) { return heap + (page - pages) * PAGE_WORDS; }

static bool is_marked(Page *page, uint32_t cell) { return page->marks[cell / 64] >> cell % 64 & 1; }

static inline void mark(word candidate) {
    size_t offset = ((size_t)candidate - (size_t)heap) / sizeof(word);
    if (offset >= page_count * PAGE_WORDS) return;
    Page *page = &pages[offset / PAGE_WORDS];
    uint32_t size = page->cell_words;
    if (!size) return;
    uint32_t cell = size > SMALL_WORDS ? 0 : (uint32_t)(offset % PAGE_WORDS) / size;
    page -= page->back;
    if (is_marked(page, cell) || (cell && (cell + 1) * size > PAGE_WORDS)) return;
    page->marks[cell / 64] |= (uint64_t)1 << cell % 64;
    page->marked++;
    if (page->raw) return;
    if (grey_count == grey_capacity) {
        grey = realloc(grey, (grey_capacity = 2 * grey_capacity + 1024) * sizeof(Range));
        if (!grey) exhausted();
    }
    word *start = first_word(page) + cell * size;
    grey[grey_count++] = (Range){start, start + size};
}

static void mark_from(word *root, word *end) {
    for (; root < end; root++) {
        mark(*root);
        while (grey_count) {
            Range cell = grey[--grey_count];
            while (cell.end > cell.next) mark(*--cell.end);
        }
    }
}

/* Its frame lies below that of `collect`, which holds the registers. Returns the stack's size. */
static __attribute__((noinline)) size_t mark_roots(void) {
    extern word __data_start[], _end[]; /* the linker puts these around the globals */
    word *top = __builtin_frame_address(0);
    mark_from(top, runtime_stack_end);
    mark_from(__data_start, _end);
    return runtime_stack_end - top;
}

/* Takes addresses only: the system gives memory to a page when it is first used. */
static void reserve_heap(void) {
    for (capacity = MAX_PAGES; capacity > 1; capacity /= 2) {
        heap = mmap(NULL, capacity * (PAGE_WORDS * sizeof(word) + sizeof(Page)),
                    PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
        if (heap == MAP_FAILED) continue;
        pages = (Page *)(heap + capacity * PAGE_WORDS);
        return;
    }
    exhausted();
}

static __attribute__((noinline)) void collect(void) {
    __builtin_unwind_init(); /* pushes the callee-saved registers */
    if (!heap) reserve_heap();
    memset(gc_runs, 0, sizeof gc_runs);
    memset(unswept, 0, sizeof unswept);
    for (Page *page = pages; page < pages + page_count; page++) {
        page->marked = page->swept = 0;
        memset(page->marks, 0, sizeof page->marks);
    }
    size_t live = mark_roots();
    for (Page *page = pages + page_count - 1; page > pages; page--) {
        size_t size = page->cell_words;
        live += page->marked * size;
        if (!page[-(ptrdiff_t)page->back].marked) {
            page->cell_words = page->back = 0;
        } else if (size <= SMALL_WORDS && page->marked < PAGE_WORDS / size) {
            page->next = unswept[size];
            unswept[size] = page;
        }
    }
    search_from[0] = search_from[1] = 1;
    /* The work just done is paid for by as much allocation, so the heap is twice what lives. */
    allowance = MIN_ALLOWANCE + live + page_count * 8;
}

/* Finds free pages in a row for cells of this size, collecting if the heap has no room. */
static Page *claim_pages(size_t size, bool raw) {
    size_t count = (size + PAGE_WORDS - 1) / PAGE_WORDS;
    for (int attempt = 0; attempt < 2; attempt++, collect()) {
        size_t *end = &search_from[count > 1], found = 0;
        while (found < count && *end < capacity) found = pages[(*end)++].cell_words ? 0 : found + 1;
        if (found < count) continue;
        Page *first = &pages[*end - count];
        for (size_t back = 0; back < count; back++)
            first[back] = (Page){.cell_words = size, .back = back, .raw = raw};
        if (*end > page_count) page_count = *end;
        return first;
    }
    exhausted();
}

/* Starts the next run of small cells, and gives its first. They hold garbage. */
word *gc_refill(size_t size) {
    if (allowance <= 0) collect();
    uint32_t cells = PAGE_WORDS / (uint32_t)size;
    for (;;) {
        if (!unswept[size]) unswept[size] = claim_pages(size, false);
        Page *page = unswept[size];
        uint32_t first = page->swept;
        while (first < cells && is_marked(page, first)) first++;
        uint32_t end = page->marked ? first : cells;
        while (end < cells && !is_marked(page, end)) end++;
        page->swept = end;
        if (end == cells) unswept[size] = page->next;
        if (first == end) continue;
        allowance -= (end - first) * size;
        word *start = first_word(page);
        gc_runs[size] = (Range){start + (first + 1) * size, start + end * size};
        return start + first * size;
    }
}

word *gc_allocate(size_t size, bool raw) {
    word *cell;
    if (size > SMALL_WORDS) {
        if (allowance <= 0) collect();
        cell = first_word(claim_pages(size, raw));
        allowance -= size;
    } else if (gc_runs[size].next < gc_runs[size].end) {
        cell = gc_runs[size].next;
        gc_runs[size].next += size;
    } else {
        cell = gc_refill(size);
    }
    return memset(cell, 0, size * sizeof(word));
}
