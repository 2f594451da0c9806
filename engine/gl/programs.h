// Shader programs, built when first needed: the first use of one can take 100 ms.
#pragma once

#include "common/affine.h"
#include "gl/state.h"

#include <stdint.h>

/// What the shaders are compiled for.
typedef struct kw_variant {
    int32_t degree[2]; // a curve has degree 0 in v
    int32_t rational, bezier, trimmed;
    int32_t singular; // the net has a pole, or another place where the derivatives give no normal
    int32_t flat;
} kw_variant;

typedef enum kw_program_kind {
    KW_PROGRAM_UNIFORM,
    KW_PROGRAM_ADAPTIVE,
    KW_PROGRAM_UNIFORM_GRIDS, // the same two with no tessellator
    KW_PROGRAM_ADAPTIVE_GRIDS,
    KW_PROGRAM_SHADOW,
    KW_PROGRAM_MARKS,
    KW_PROGRAM_CHART,
    KW_PROGRAM_LAYER,
} kw_program_kind;

/// What one trip through the tessellator makes.
typedef enum kw_stage {
    KW_STAGE_COLOURS, // of all that is opaque
    KW_STAGE_LAYER,   // the next transparent layer
    KW_STAGE_EDGES,
    KW_STAGE_OUTLINES,
    KW_STAGE_CAPTURE,
} kw_stage;

typedef struct kw_program_key {
    int32_t kind;
    kw_variant variant; // for splines, from here on
    int32_t general;    // it draws any spline of these degrees or less
    int32_t stage, spacing, instanced, clipped, sealed;
    int32_t colouring, lighting, materials, exact, lines, wireframe, linear;
} kw_program_key;

typedef struct kw_program {
    kw_program_key key;
    GLuint name;

    struct kw_program *next;
} kw_program;

typedef struct kw_programs {
    kw_program *first;
    double seconds; // that building them has taken
} kw_programs;

/// What a capturing program writes for each vertex.
typedef struct kw_captured {
    float point[3], normal[3], t[2];
    int32_t record[2], surface, instance;
} kw_captured;

/// Finds the program in the list or adds it, and makes it current.
kw_status kw_program_use(kw_programs *programs, kw_program_key key, const kw_program **program,
                         kw_error *error);
bool kw_programs_have(const kw_programs *programs, kw_program_key key);
void kw_programs_free(kw_programs *programs);

static inline GLint kw_uniform(const kw_program *program, const char *name)
{
    return glGetUniformLocation(program->name, name);
}

// These are for the current program. A uniform that it lacks is skipped.
void kw_uniform_vector(const kw_program *program, const char *name, kw_vec3 value);
void kw_uniform_affine(const kw_program *program, const char *name, const kw_affine *map);
