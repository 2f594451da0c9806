// The studio: a window in which to design a vessel, or to explore a fit.
#pragma once

#include "knotwork/render.h"

/// What a command made.
typedef struct studio_result {
    kw_model *model;
    kw_vec3 *samples; // that it was fitted to, or NULL
    size_t sample_count;
    kw_view view; // with no title or labels
    char title[400], report[4096];
} studio_result;

void studio_result_free(studio_result *result);

/// Runs a command, whose words end with NULL. It is called on other threads.
typedef kw_status studio_runner(char **words, kw_progress progress, studio_result *result,
                                kw_error *error);

typedef struct studio_start {
    studio_runner *run;
    studio_result *result; // to open on, which the studio empties; NULL for a vase
    char **words;          // that made it
    double zoom;           // 0 for none
    int size[2];
} studio_start;

/// Returns when the window is closed. KW_ERROR_GRAPHICS if there is no display.
kw_status studio_show(const studio_start *start, kw_error *error);
