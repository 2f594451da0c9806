// What each method needs, and how it draws a frame.
#pragma once

#include "glu.h"
#include "grid_mesh.h"
#include "opensubdiv.h"

typedef struct methods {
    trial *trial;
    int level; // that is as accurate as the reference
    static_mesh captured;
    grid_mesh mesh;
    glu *glu;
    opensubdiv osd;
} methods;

/// Fills in each outcome's accuracy, or why it is skipped. Free them even after a failure.
kw_status methods_set_up(methods *m, trial *t, kw_error *error);
void methods_free(methods *m);

/// Only the engine's own methods fill the report.
kw_status methods_draw(methods *m, bench_method method, kw_frame_report *report, kw_error *error);
