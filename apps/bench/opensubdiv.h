// The model drawn by OpenSubdiv's shaders for regular patches, if that library is installed.
#pragma once

#include "trial.h"

typedef struct opensubdiv {
    GLuint program, vertex_array, buffers[2], texture;
    size_t patches, bytes;
} opensubdiv;

/// Returns why it cannot draw this model at this level, or NULL. Free it either way.
const char *opensubdiv_make(const trial *t, int level, opensubdiv *osd);
void opensubdiv_draw(const trial *t, const opensubdiv *osd, int level);
void opensubdiv_free(const opensubdiv *osd);
