// The interactive window.
#pragma once

#include "knotwork/render.h"

/// The mouse and the keys, as lines for a help text.
extern const char studio_controls[];

/// Shows the model until the window is closed. KW_ERROR_GRAPHICS if there is no display.
kw_status studio_show(const kw_model *model, const kw_view *view, const char *name, int width,
                      int height, kw_error *error);
