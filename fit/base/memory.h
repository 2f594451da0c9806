// Checked allocation. Every block starts as zeros.
#pragma once

#include <stdbool.h>
#include <stddef.h>

/// Counts and offsets are signed, so that differences need no care, and wide enough for any array.
typedef ptrdiff_t kw_index;

/// NULL if the count is negative or too large, or if memory has run out. Release with free().
void *kw_allocate(kw_index count, size_t size);
#define KW_NEW(type, count) ((type *)kw_allocate(count, sizeof(type)))

/// Returns an array with room for `count` items, or NULL and leaves `array` as it was.
/// Room that is added is not zeroed.
void *kw_reserve(void *array, kw_index *capacity, kw_index count, size_t size);

/// kw_reserve for an array that may be replaced in place. False if memory has run out.
bool kw_grow(void *array_address, kw_index *capacity, kw_index count, size_t size);
#define KW_GROW(array, capacity, count) kw_grow(&(array), &(capacity), count, sizeof *(array))

char *kw_copy_string(const char *text);

typedef struct kw_block {
    void *memory;
    kw_index count;
    void (*release)(void *memory, kw_index count); // frees what the items hold; may be NULL
} kw_block;

/// Blocks that are released together. Take all that are needed, then test `failed` once.
typedef struct kw_arena {
    kw_block *blocks;
    kw_index count, capacity;
    bool failed;
} kw_arena;

void *kw_arena_take(kw_arena *arena, kw_index count, size_t size);
#define KW_TAKE(arena, type, count) ((type *)kw_arena_take(arena, count, sizeof(type)))

void kw_arena_free(kw_arena *arena);

static inline kw_index kw_min(kw_index a, kw_index b)
{
    return a < b ? a : b;
}

static inline kw_index kw_max(kw_index a, kw_index b)
{
    return a > b ? a : b;
}

static inline size_t kw_bytes(kw_index count, size_t size)
{
    return (size_t)count * size;
}
