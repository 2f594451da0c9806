// Making a renderer.
#include "renderer.h"

#include "common/try.h"
#include "shade/colour_map.h"
#include "tessellate/submit.h"

#include <stdio.h>
#include <stdlib.h>

static kw_status load_opengl(kw_error *error)
{
    if (!glGetString(GL_VERSION))
        return KW_FAIL(error, KW_ERROR_GRAPHICS, "no OpenGL context is current");
    // Under EGL and Wayland, GLEW finds every entry point and then fails to find a GLX display.
    const GLenum loaded = glewInit();
    if (loaded != GLEW_OK && loaded != GLEW_ERROR_NO_GLX_DISPLAY)
        return KW_FAIL(error, KW_ERROR_GRAPHICS, "cannot load OpenGL: %s",
                       glewGetErrorString(loaded));
    if (!GLEW_VERSION_3_3)
        return KW_FAIL(error, KW_ERROR_GRAPHICS, "drawing needs OpenGL 3.3, and %s has %s",
                       glGetString(GL_RENDERER), glGetString(GL_VERSION));
    return KW_OK;
}

kw_status kw_renderer_create(kw_renderer **renderer, kw_error *error)
{
    KW_REQUIRE_RESULT(renderer, error);
    KW_TRY(load_opengl(error));
    kw_renderer *made = calloc(1, sizeof *made);
    if (!made)
        return KW_OUT_OF_MEMORY(error);
    snprintf(made->device, sizeof made->device, "%s", glGetString(GL_RENDERER));
    made->call_vertices = kw_patches_call_limit(made->device);

    kw_gl_state saved;
    kw_gl_enter(&saved);
    glGenVertexArrays(1, &made->vertex_array);
    glGenTextures(1, &made->colour_map);
    glGenQueries(1, &made->counter);
    kw_gl_bind(KW_UNIT_COLOUR_MAP, made->colour_map);
    kw_colour_map_upload();
    const kw_status status = kw_gl_leave(&saved, KW_OK, error);
    if (status == KW_OK)
        *renderer = made;
    else
        kw_renderer_destroy(made);
    return status;
}

void kw_renderer_destroy(kw_renderer *renderer)
{
    if (!renderer)
        return;
    kw_scene_free(&renderer->scene);
    kw_draw_list_free(&renderer->list);
    kw_plan_free(&renderer->plan);
    kw_grids_free(&renderer->grids);
    free(renderer->latest.key);
    kw_layers_free(&renderer->layers);
    kw_programs_free(&renderer->programs);
    kw_strokes_free(&renderer->strokes);
    kw_texture_buffer_free(&renderer->comb_buffer);
    glDeleteVertexArrays(1, &renderer->vertex_array);
    glDeleteTextures(1, &renderer->colour_map);
    glDeleteQueries(1, &renderer->counter);
    free(renderer);
}

const char *kw_renderer_device(const kw_renderer *renderer)
{
    return renderer ? renderer->device : NULL;
}
