// Polygons on a ring's own points (Sarfraz, chapter 12). Each method marks the vertices.
#pragma once

#include "trace/ring.h"

static inline bool kw_ring_turns_at(kw_ring ring, kw_index i)
{
    return fabs(kw_turn_between(kw_ring_step(ring, i - 1, i), kw_ring_step(ring, i, i + 1))) > 1e-9;
}

/// The sum and the largest of the squared distances from the points between two to their line.
typedef struct kw_edge_error {
    double sum, most;
} kw_edge_error;

kw_edge_error kw_edge_error_of(kw_ring ring, kw_index from, kw_index to);

// The marks start as false. Test the arena afterwards.

void kw_polygon_teh_chin(kw_ring ring, bool *vertices, kw_arena *arena);
void kw_polygon_marji_siy(kw_ring ring, double tolerance, bool *vertices, kw_arena *arena);
void kw_polygon_wu(kw_ring ring, bool *vertices, kw_arena *arena);

/// Every squared distance stays below `limit`.
void kw_polygon_samapa(kw_ring ring, double limit, bool *vertices, kw_arena *arena);

/// `proven` becomes false if the ring is too long to try every start. KW_ERROR_LIMIT if it is too
/// long to try one.
kw_status kw_polygon_optimal(kw_ring ring, kw_index count, bool *vertices, bool *proven,
                             kw_arena *arena, kw_error *error);
