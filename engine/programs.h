// Shader programs, built when first needed: the first use of one can take 100 ms.
#pragma once

#include "gl_state.h"
#include "tiles.h"

typedef struct kw_program_key {
    kw_variant variant;
    int32_t capture, wireframe;
} kw_program_key;

typedef struct kw_program {
    kw_program_key key;
    GLuint name;
    GLint first_tile, tile_spans, tile_segments, tile_parts; // uniforms, from here on
    GLint box_to_eye, normal_to_eye, projection, line_width;
    struct kw_program *next;
} kw_program;

/// What a capturing program writes for each vertex.
typedef struct kw_captured {
    float point[3], normal[3], t[2];
    int32_t record[2], surface;
} kw_captured;

/// Finds the program in the list or adds it, and makes it current.
kw_status kw_program_use(kw_program **list, kw_program_key key, const kw_program **program,
                         kw_error *error);
void kw_programs_free(kw_program *list);
