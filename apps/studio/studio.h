// The interactive window.
#pragma once

#include "knotwork/render.h"

/// The mouse and the keys, as lines for a help text.
extern const char studio_controls[];

typedef struct studio_exhibit {
    const kw_model *model;
    kw_view view;
    double zoom; // 0 for none
    const char *name;
    int size[2];

    /// Is called once the renderer holds the model, to give it the data points if there are any.
    kw_status (*add_data)(void *context, kw_renderer *renderer, bool *added);
    void *context;
} studio_exhibit;

/// Shows the model until the window is closed. KW_ERROR_GRAPHICS if there is no display.
kw_status studio_show(const studio_exhibit *exhibit, kw_error *error);
