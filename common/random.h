// Seeded random numbers that are the same on every platform (SplitMix64; Steele, Lea and Flood).
#pragma once

#include <stdint.h>

typedef struct kw_random {
    uint64_t state;
} kw_random;

static inline uint64_t kw_random_bits(kw_random *random)
{
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/// Uniform on [low, high).
static inline double kw_random_between(kw_random *random, double low, double high)
{
    return low + (high - low) * (double)(kw_random_bits(random) >> 11) * 0x1p-53;
}
