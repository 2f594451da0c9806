// What a frame draws: each placing of a part that is in view, with its cut faces and its edges.
#pragma once

#include "scene/frame.h"
#include "scene/look.h"

/// One instance of a part.
typedef struct kw_drawn {
    kw_object *object;
    const kw_placing *placing;
    kw_part *part; // the placing's own, or one that is derived from it
    int cut;       // the clipping plane that it lies in; or -1
    bool is_edges;
    kw_look look;
    int winding;      // -1 if it is mirrored, or else 1; 0 if the backs of its solids may show
    size_t painter;   // its object's number from 1, if it needs textures of that object's own
    int32_t material; // its object's first record
    kw_affine to_eye; // from the part's box coordinates
    double gain;      // the most that this lengthens a step, as the part's sides measure it
} kw_drawn;

/// Instances of one part with one look, the nearest first.
typedef struct kw_batch {
    int32_t first, count;
} kw_batch;

/// Nine texels, as instance.glsl reads them. Maps are by rows, and from the part's box coordinates.
typedef struct kw_instance_record {
    float to_eye[3][4], to_shape[3][4], height[4];
    float material, per_face, first_slot, gain;
    float shrinking; // the inverse of its placing's scale
    float cut, handedness, unused;
} kw_instance_record;

typedef struct kw_draw_list {
    kw_drawn *items;
    kw_batch *batches;
    kw_instance_record *records;
    kw_material_record *materials;
    size_t count, batch_count, material_count;
    size_t room, batch_room, record_room, material_room;
    size_t number;    // how many have been made
    bool instanced;   // a batch has several instances, so the records are in a buffer
    bool transparent; // anything is
    kw_texture_buffer record_buffer, material_buffer;
} kw_draw_list;

/// Replaces the items and the batches.
kw_status kw_draw_list_gather(kw_draw_list *list, const kw_frame *frame, kw_error *error);

/// Makes and uploads the records, and counts the bytes in the frame's report.
kw_status kw_draw_list_upload(kw_draw_list *list, kw_frame *frame, kw_error *error);
void kw_draw_list_free(kw_draw_list *list);
