// One case of the benchmark: a scene drawn by several methods, which are checked and then timed.
#pragma once

#include "common/vec.h"
#include "stage.h"

#define BENCH_METHODS "tessellation|uniform|mesh|remesh|glu|glu-callbacks"

enum { MOST_FRAMES = 1000 };

typedef enum bench_method {
    BY_TESSELLATION,
    BY_UNIFORM, // with a pixel error: the shaders at the lowest fixed level that is as accurate
    BY_MESH,
    BY_REMESH,
    BY_GLU,
    BY_GLU_CALLBACKS,
    METHOD_COUNT,
} bench_method;

typedef struct spread {
    double median, least, most;
} spread;

typedef struct outcome {
    const char *skipped; // why, or NULL if it ran
    bool agrees;         // with the shaders' picture; it is timed only then
    double difference;   // the share of pixels that do not
    int level, frames;
    double warm_up; // seconds for the first frame
    spread wall, gpu;
    size_t triangles, buffer_bytes;
    double pixel_error;
} outcome;

typedef struct trial {
    const stage *stage;
    const kw_model *model; // the renderer has it already
    kw_view view;
    int size[2];
    unsigned methods; // one bit for each
    int frames;       // 0 for as many as fit a moment
    kw_projection projection;
    outcome outcomes[METHOD_COUNT];
} trial;

kw_status trial_run(trial *t, kw_error *error);

static inline kw_vec3 to_scene(const kw_projection *p, kw_vec3 point)
{
    const kw_vec3 offset = kw_sub(point, p->origin);
    return (kw_vec3){offset.x * p->scale.x, offset.y * p->scale.y, offset.z * p->scale.z};
}
