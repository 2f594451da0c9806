// A part: curves and surfaces that are uploaded together, and drawn with one matrix.
#pragma once

#include "scene/bodies.h"
#include "scene/pack.h"

/// Patches that are derived from a part. It is one block of memory, and a buffer.
typedef struct kw_cache {
    void *data; // NULL until it is made
    kw_texture_buffer buffer;
} kw_cache;

enum { KW_MOST_EDITED = 16 };

typedef struct kw_part {
    kw_model *model;
    size_t face_count; // its first surfaces; the rest are caps
    kw_extent extent;
    kw_box hull; // in box coordinates; it grows as control points move
    kw_gpu_splines splines;
    kw_texture_buffer points, records, trims;

    kw_vec3 sides; // the proportions of its box in which its cells measure lengths
    kw_cache tiles, cells;
    size_t edited[KW_MOST_EDITED], edited_count; // splines whose cells are out of date
    bool has_solids;
    bool is_edited;        // so its solids may be open, and its planes bent
    struct kw_part *edges; // NULL if it has none, or they are not known
    bool edges_known;
    kw_bodies bodies;
    size_t seen, order; // the latest list that it was in, and its place there
} kw_part;

/// A model with copies of the first `faces` surfaces and all the curves, but no instances.
kw_status kw_model_copy_own(const kw_model *model, size_t faces, kw_model **copy, kw_error *error);

/// Takes a model that is no assembly, even if this fails. `splines` is as for kw_extent_measure.
kw_status kw_part_make(kw_model *model, size_t splines, kw_part **part, kw_error *error);

/// The same, but a model with nothing to draw is no failure, and gives NULL.
kw_status kw_part_make_if_any(kw_model *model, size_t splines, kw_part **part, kw_error *error);
void kw_part_destroy(kw_part *part);

kw_status kw_part_prepare_edges(kw_part *part, kw_error *error);

/// Moves control points of a face, from the one at `first`, and uploads them. They must be in
/// range. Returns how many bytes that took.
size_t kw_part_move_points(kw_part *part, size_t face, size_t first, const kw_vec3 *points,
                           size_t count);

/// On the device.
size_t kw_part_bytes(const kw_part *part);

void kw_cache_free(kw_cache *cache);
