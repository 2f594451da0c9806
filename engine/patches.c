#include "patches.h"

#include "glaze.h"
#include "knotwork/support/try.h"

#include <limits.h>
#include <string.h>

// Every OpenGL 4 device tessellates a side into this many segments.
enum { MOST_SEGMENTS = 64 };

// Mesa's software pipeline silently loses geometry, and slows down thirtyfold, when one call makes
// more than about 65,000 vertices. GPUs want calls as large as they can be.
int kw_patches_call_limit(const char *device)
{
    return strstr(device, "llvmpipe") || strstr(device, "softpipe") ? 9000 : INT_MAX;
}

double kw_patches_choose_level(const kw_tiling *tiling, double pixels)
{
    const double level = sqrt(pixels / (2 * tiling->span_count));
    if (level >= 1)
        return kw_lesser(round(level), MOST_SEGMENTS);
    return kw_greater(exp2(round(log2(level))), 1.0 / KW_TILE_SPANS);
}

static int segments_of(const kw_tile_group *group, int d, double level)
{
    return (int)ceil(group->spans[d] * level);
}

double kw_patches_count_triangles(const kw_tiling *tiling, double level)
{
    double triangles = 0;
    for (const kw_tile_group *g = tiling->groups; g < tiling->groups + tiling->group_count; g++)
        triangles += 2.0 * g->count * segments_of(g, KW_U, level) * segments_of(g, KW_V, level);
    return triangles;
}

static int divide_up(int a, int b)
{
    return (a + b - 1) / b;
}

static void submit_group(const kw_tile_group *group, const kw_program *program, const kw_pass *pass,
                         int call_vertices, kw_frame_report *report)
{
    int segments[2], parts[2], patch_vertices = 1;
    for (int d = 0; d < 2; d++) {
        segments[d] = segments_of(group, d, report->level);
        parts[d] = divide_up(segments[d], MOST_SEGMENTS);
        patch_vertices *= divide_up(segments[d], parts[d]) + 1;
    }
    glUniform1i(kw_uniform(program, "first_tile"), group->first);
    glUniform2iv(kw_uniform(program, "tile_spans"), 1, group->spans);
    glUniform2iv(kw_uniform(program, "tile_segments"), 1, segments);
    glUniform2iv(kw_uniform(program, "tile_parts"), 1, parts);

    const int patches = group->count * parts[0] * parts[1], step = call_vertices / patch_vertices;
    for (int first = 0; first < patches; first += step) {
        const int count = patches - first < step ? patches - first : step;
        if (pass->capture)
            pass->capture(pass->context, first, count);
        else
            glDrawArrays(GL_PATCHES, first, count);
        // A software renderer fills pixels on other threads, which start only at a flush.
        if (++report->draw_calls % 4 == 0 && call_vertices < INT_MAX)
            glFlush();
    }
}

static void bind_scene(const kw_renderer *renderer)
{
    glBindVertexArray(renderer->vertex_array);
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    for (GLuint unit = 0; unit < KW_UNIT_COLOUR_MAP; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_BUFFER, renderer->scene.textures[unit]);
    }
    glActiveTexture(GL_TEXTURE0 + KW_UNIT_COLOUR_MAP);
    glBindTexture(GL_TEXTURE_2D, renderer->colour_map);
}

kw_status kw_patches_submit(kw_renderer *renderer, kw_frame *frame, const kw_pass *pass,
                            kw_error *error)
{
    const kw_tiling *tiling = &renderer->scene.tiling;
    const int call_vertices = pass->call_vertices ? pass->call_vertices : renderer->call_vertices;
    const bool glaze = frame->view.colouring == KW_COLOUR_GLAZE && !pass->capture;
    bind_scene(renderer);
    if (glaze)
        KW_TRY(kw_glaze_prepare(&renderer->scene, error));
    for (const kw_tile_group *g = tiling->groups; g < tiling->groups + tiling->group_count; g++) {
        const kw_program *program;
        const kw_program_key key = {g->variant, glaze ? KW_PROGRAM_GLAZE : KW_PROGRAM_HEIGHT,
                                    pass->capture != NULL, frame->view.wireframe && !pass->capture};
        KW_TRY(kw_program_use(&renderer->programs, key, &program, error));
        kw_uniform_matrices(program, &frame->matrices);
        if (glaze)
            kw_glaze_set_uniforms(program, &renderer->scene, frame);
        glUniform1f(kw_uniform(program, "line_width"), frame->pixel_size);
        submit_group(g, program, pass, call_vertices, &frame->report);
    }
    return KW_OK;
}
