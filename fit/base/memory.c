#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

static bool fits(kw_index count, size_t size)
{
    return count >= 0 && (size_t)count <= PTRDIFF_MAX / size;
}

// First touching a large block in 4 KiB pages can cost more than the arithmetic done in it.
static void ask_for_huge_pages(char *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)2 << 20;
    if (bytes >= 2 * page) {
        const size_t skip = page - (uintptr_t)block % page;
        madvise(block + skip, (bytes - skip) / page * page, MADV_HUGEPAGE);
    }
#else
    (void)block;
    (void)bytes;
#endif
}

void *kw_allocate(kw_index count, size_t size)
{
    if (!fits(count, size))
        return NULL;
    char *block = calloc((size_t)kw_max(count, 1), size);
    if (block)
        ask_for_huge_pages(block, kw_bytes(count, size));
    return block;
}

void *kw_reserve(void *array, kw_index *capacity, kw_index count, size_t size)
{
    if (array && count <= *capacity)
        return array;
    const kw_index room = kw_max(kw_max(count, 16), 2 * *capacity);
    void *grown = fits(room, size) ? realloc(array, kw_bytes(room, size)) : NULL;
    if (grown) {
        *capacity = room;
        ask_for_huge_pages(grown, kw_bytes(room, size));
    }
    return grown;
}

bool kw_grow(void *array_address, kw_index *capacity, kw_index count, size_t size)
{
    void *array;
    memcpy(&array, array_address, sizeof array);
    array = kw_reserve(array, capacity, count, size);
    if (array)
        memcpy(array_address, &array, sizeof array);
    return array != NULL;
}

char *kw_copy_string(const char *text)
{
    const size_t bytes = strlen(text) + 1;
    char *copy = KW_NEW(char, (kw_index)bytes);
    return copy ? memcpy(copy, text, bytes) : NULL;
}

void *kw_arena_take(kw_arena *arena, kw_index count, size_t size)
{
    kw_block *blocks =
        kw_reserve(arena->blocks, &arena->capacity, arena->count + 1, sizeof *blocks);
    if (blocks)
        arena->blocks = blocks;
    void *block = blocks ? kw_allocate(count, size) : NULL;
    if (block)
        arena->blocks[arena->count++] = (kw_block){block, count, NULL};
    else
        arena->failed = true;
    return block;
}

void kw_arena_free(kw_arena *arena)
{
    for (kw_index i = 0; i < arena->count; i++) {
        const kw_block *block = &arena->blocks[i];
        if (block->release)
            block->release(block->memory, block->count);
        free(block->memory);
    }
    free(arena->blocks);
    *arena = (kw_arena){0};
}
