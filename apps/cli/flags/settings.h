// What the command line asks for: a request for the pipeline, and what to do with its result.
#pragma once

#include "knotwork/render.h"
#include "pipeline/request.h"

/// The flags that are not options of a request. The others go by their OPTION_ names.
enum {
    FLAG_OUTPUT = OPTION_COUNT,
    FLAG_VIEW,
    FLAG_JSON,
    FLAG_STRICT,
    FLAG_HELP,
    FLAG_SAVE_PROFILE,
    FLAG_SAVE_LATTICE,
    FLAG_MESH_TOLERANCE,
    FLAG_WIDTH,
    FLAG_COLOUR,
    FLAG_COLOUR_MAP,
    FLAG_RANGE,
    FLAG_MATERIAL,
    FLAG_SIZE,
    FLAG_PIXEL_ERROR,
    FLAG_LEVEL,
    FLAG_SPACING,
    FLAG_Z_SCALE,
    FLAG_ASPECT,
    FLAG_CAMERA,
    FLAG_ORTHOGRAPHIC,
    FLAG_ZOOM,
    FLAG_TURNTABLE,
    FLAG_AXES,
    FLAG_TITLE,
    FLAG_X_LABEL,
    FLAG_Y_LABEL,
    FLAG_Z_LABEL,
    FLAG_BACKGROUND,
    FLAG_EDGES,
    FLAG_CONTOURS,
    FLAG_KNOT_LINES,
    FLAG_CONTROL_NET,
    FLAG_COMB,
    FLAG_DATA_POINTS,
    FLAG_DATA,
    FLAG_CURVE_WIDTH,
    FLAG_WIREFRAME,
    FLAG_PLAIN,
    FLAG_SCENES,
    FLAG_LEVELS,
    FLAG_PIXEL_ERRORS,
    FLAG_DEGREES,
    FLAG_PATCHES,
    FLAG_SPACINGS,
    FLAG_SIZES,
    FLAG_METHODS,
    FLAG_REPEATS,
    FLAG_ORBIT,
    FLAG_DEVICE,
    FLAG_COMPARE,
    FLAG_COUNT,
};

// Flags that go together.
#define MESH_FLAGS FLAG_MESH_TOLERANCE, OPTION_SOLID, OPTION_OPEN
#define RELIEF_FLAGS OPTION_BASE, FLAG_WIDTH
#define VIEW_FLAGS                                                                                 \
    FLAG_COLOUR, FLAG_COLOUR_MAP, FLAG_RANGE, OPTION_GLAZE, FLAG_MATERIAL, FLAG_SIZE,              \
        FLAG_PIXEL_ERROR, FLAG_LEVEL, FLAG_SPACING, FLAG_Z_SCALE, FLAG_ASPECT, FLAG_CAMERA,        \
        FLAG_ORTHOGRAPHIC, FLAG_ZOOM, FLAG_AXES, FLAG_TITLE, FLAG_X_LABEL, FLAG_Y_LABEL,           \
        FLAG_Z_LABEL, FLAG_BACKGROUND, FLAG_EDGES, OPTION_CLIP, FLAG_CONTOURS, FLAG_KNOT_LINES,    \
        FLAG_CONTROL_NET, FLAG_COMB, FLAG_DATA_POINTS, FLAG_DATA, FLAG_CURVE_WIDTH, FLAG_WIREFRAME
#define OUTPUT_FLAGS                                                                               \
    FLAG_OUTPUT, FLAG_VIEW, FLAG_JSON, VIEW_FLAGS, FLAG_PLAIN, FLAG_TURNTABLE, MESH_FLAGS

typedef struct bench_lists {
    const char *scenes, *levels, *pixel_errors, *degrees, *patches, *spacings, *sizes, *methods;
    int frames;
    double orbit;
    const char *device, *compared;
} bench_lists;

/// A clipping plane as it was written. What stays has normal . point <= level.
typedef struct asked_clip {
    kw_vec3 normal;
    double level;     // NaN for the middle of the model
    bool either_side; // the one nearer the camera is cut away
} asked_clip;

typedef struct settings {
    pipeline_request request; // is first, so that an option has the same offset in both
    text_list outputs;
    bool help, json, strict, open_window;
    const char *profile, *saved_lattice; // more files to write

    kw_view view;
    kw_preset preset;
    kw_material material; // that the view points to
    int size[2];
    double zoom;
    int turntable;
    const char *data;

    kw_mesh_options mesh;
    bench_lists bench;
} settings;
