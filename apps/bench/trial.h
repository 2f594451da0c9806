// One case of the benchmark: a scene drawn by several methods, which are checked and then timed.
#pragma once

#include "common/vec.h"
#include "spread.h"
#include "stage.h"

#define BENCH_METHODS                                                                              \
    "tessellation|instanced|uniform|adaptive-mesh|mesh|remesh|glu|glu-callbacks|opensubdiv|"       \
    "shaded|shaded-instanced|shaded-moving"

enum { MOST_FRAMES = 1000, COUNTERS = 4 };

typedef enum bench_method {
    BY_TESSELLATION,
    BY_INSTANCING,
    BY_UNIFORM, // with a pixel error: the shaders at the lowest fixed level that is as accurate
    BY_ADAPTIVE_MESH,
    BY_MESH,
    BY_REMESH,
    BY_GLU,
    BY_GLU_CALLBACKS,
    BY_OPENSUBDIV,
    BY_SHADED, // from here on, the whole model with its shading and multisampling
    BY_SHADED_INSTANCING,
    BY_SHADED_MOVING,
    METHOD_COUNT,
} bench_method;

typedef struct outcome {
    const char *skipped; // why; "" if it is not wanted; or NULL if it ran
    bool agrees;         // with its reference's picture; it is timed only then
    double difference;   // the share of pixels that do not
    int level, frames;
    double warm_up, compiling; // seconds for the first frame, and for shaders
    spread wall, gpu, cpu, planning, uploads;
    size_t triangles, buffer_bytes;
    double counters[COUNTERS]; // runs of the vertex, evaluation and pixel shaders, and triangles
                               // that are not clipped away; or NaN
    double pixel_error;
} outcome;

typedef struct trial {
    const stage *stage;
    const kw_model *model; // the stage's plain renderer has it already
    kw_view view, shaded;
    int size[2];
    unsigned methods; // one bit for each
    bool chosen;      // they were named, so one that cannot run says why
    int frames;       // 0 for as many as fit a moment
    double orbit;     // degrees in each frame
    kw_projection projection;
    outcome outcomes[METHOD_COUNT];
} trial;

/// The method whose picture and time another is compared with.
static inline bench_method reference_of(bench_method method)
{
    return method >= BY_SHADED ? BY_SHADED : GLEW_VERSION_4_1 ? BY_TESSELLATION : BY_INSTANCING;
}

kw_status trial_run(trial *t, kw_error *error);

static inline kw_vec3 to_scene(const kw_projection *p, kw_vec3 point)
{
    const kw_vec3 offset = kw_sub(point, p->origin);
    return (kw_vec3){offset.x * p->scale.x, offset.y * p->scale.y, offset.z * p->scale.z};
}
