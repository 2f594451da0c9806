// Making a renderer, and giving it a model.
#include "renderer.h"

#include "colour_map.h"
#include "knotwork/support/try.h"
#include "patches.h"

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
    if (!GLEW_VERSION_4_1)
        return KW_FAIL(error, KW_ERROR_GRAPHICS, "tessellation needs OpenGL 4.1, and %s has %s",
                       glGetString(GL_RENDERER), glGetString(GL_VERSION));
    return KW_OK;
}

kw_status kw_renderer_create(kw_renderer **renderer, kw_error *error)
{
    *renderer = NULL;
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
    glActiveTexture(GL_TEXTURE0 + KW_UNIT_COLOUR_MAP);
    glBindTexture(GL_TEXTURE_2D, made->colour_map);
    kw_colour_map_upload();
    const kw_status status = kw_gl_leave(&saved, KW_OK, error);
    if (status == KW_OK)
        *renderer = made;
    else
        kw_renderer_destroy(made);
    return status;
}

static void free_scene(kw_scene *scene)
{
    kw_shape_free(&scene->shape);
    kw_tiling_free(&scene->tiling);
    free(scene->sky.cells);
    glDeleteTextures(1, &scene->sky_texture);
    glDeleteTextures(KW_UNIT_COLOUR_MAP, scene->textures);
    glDeleteBuffers(KW_UNIT_COLOUR_MAP, scene->buffers);
}

void kw_renderer_destroy(kw_renderer *renderer)
{
    if (!renderer)
        return;
    free_scene(&renderer->scene);
    kw_programs_free(renderer->programs);
    glDeleteVertexArrays(1, &renderer->vertex_array);
    glDeleteTextures(1, &renderer->colour_map);
    free(renderer);
}

const char *kw_renderer_device(const kw_renderer *renderer)
{
    return renderer->device;
}

static void upload(const kw_scene *scene, GLuint unit, GLenum format, const void *data,
                   size_t bytes)
{
    glBindBuffer(GL_COPY_WRITE_BUFFER, scene->buffers[unit]);
    glBufferData(GL_COPY_WRITE_BUFFER, (GLsizeiptr)bytes, data, GL_STATIC_DRAW);
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_BUFFER, scene->textures[unit]);
    glTexBuffer(GL_TEXTURE_BUFFER, format, scene->buffers[unit]);
}

static kw_status make_scene(const kw_model *model, kw_scene *scene, kw_error *error)
{
    kw_tiling *tiling = &scene->tiling;
    GLint most_texels = 0;
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &most_texels);
    KW_TRY(kw_shape_measure(model, &scene->shape, error));
    KW_TRY(kw_tiling_make(model, &scene->shape, (size_t)most_texels, tiling, error));
    KW_TRY(kw_sky_block(model, &scene->shape, &scene->sky, error));
    glGenTextures(1, &scene->sky_texture);
    glGenBuffers(KW_UNIT_COLOUR_MAP, scene->buffers);
    glGenTextures(KW_UNIT_COLOUR_MAP, scene->textures);
    upload(scene, KW_UNIT_POINTS, GL_RGBA32F, tiling->points,
           tiling->point_count * sizeof(kw_texel));
    upload(scene, KW_UNIT_RECORDS, GL_RGBA32F, tiling->records,
           tiling->record_count * sizeof(kw_texel));
    upload(scene, KW_UNIT_TILES, GL_RGBA32I, tiling->tiles, tiling->tile_count * sizeof(kw_tile));
    kw_tiling_drop_uploaded(tiling);
    return KW_OK;
}

kw_status kw_renderer_set_model(kw_renderer *renderer, const kw_model *model, kw_error *error)
{
    kw_gl_state saved;
    kw_gl_enter(&saved);
    kw_scene scene = {0};
    const kw_status status = kw_gl_leave(&saved, make_scene(model, &scene, error), error);
    free_scene(status == KW_OK ? &renderer->scene : &scene);
    if (status == KW_OK)
        renderer->scene = scene;
    return status;
}
