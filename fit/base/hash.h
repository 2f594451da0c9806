// Helpers for open-addressed hash tables of numbers.
#pragma once

#include "base/memory.h"
#include "common/random.h"

#include <string.h>

/// Mixes a number into a hash. Both zeros hash alike.
static inline uint64_t kw_hash_double(uint64_t hash, double value)
{
    value += 0.0;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return kw_random_bits(&(kw_random){hash ^ bits});
}

/// A power of two that leaves a table of `count` entries at most half full.
static inline kw_index kw_hash_slots(kw_index count)
{
    kw_index slots = 16;
    while (slots < 2 * count)
        slots *= 2;
    return slots;
}
