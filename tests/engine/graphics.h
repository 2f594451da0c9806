// One context and renderer for all the tests of a program.
#pragma once

#include "knotwork/render.h"
#include "support/shapes.h"

static kw_context *context;
static kw_renderer *renderer;

static inline int start_graphics(__attribute__((unused)) void **state)
{
    OK(kw_context_create(&context, &failure));
    OK(kw_renderer_create(&renderer, &failure));
    return 0;
}

static inline int stop_graphics(__attribute__((unused)) void **state)
{
    kw_renderer_destroy(renderer);
    kw_context_destroy(context);
    return 0;
}

/// A view in which a pixel is either covered or not.
static inline kw_view sharp_view(int level)
{
    kw_view view = kw_view_defaults();
    view.level = level;
    view.plain = true;
    view.antialias = false;
    return view;
}

static inline kw_image picture(const kw_view *view, int width, int height)
{
    kw_image image = {width, height, scratch((size_t)width * (size_t)height, 4)};
    OK(kw_renderer_picture(renderer, view, &image, NULL, &failure));
    return image;
}

static inline kw_frame_report report_of(const kw_view *view, int width, int height)
{
    kw_frame_report report;
    kw_image image = {width, height, scratch((size_t)width * (size_t)height, 4)};
    OK(kw_renderer_picture(renderer, view, &image, &report, &failure));
    return report;
}

/// Where a point of the model is, in pixels from the top left corner. z is from -1 to 1 in view.
static inline kw_vec3 project(const kw_projection *p, int width, int height, kw_vec3 point)
{
    const kw_vec3 offset = kw_sub(point, p->origin);
    const double scene[] = {offset.x * p->scale.x, offset.y * p->scale.y, offset.z * p->scale.z, 1};
    double clip[4] = {0};
    for (int k = 0; k < 16; k++)
        clip[k % 4] += p->scene_to_clip[k / 4][k % 4] * scene[k / 4];
    return xyz(width * (1 + clip[0] / clip[3]) / 2, height * (1 - clip[1] / clip[3]) / 2,
               clip[3] > 0 ? clip[2] / clip[3] : 2);
}

/// Hills on a square of side 100 with its corner at `corner`, interpolated on size x size.
static inline kw_surface *hills(size_t size, kw_vec3 corner)
{
    double *x = scratch(size, sizeof *x), *y = scratch(size, sizeof *y);
    double *heights = scratch(size * size, sizeof *heights);
    const double step = 1 / (double)(size - 1);
    for (size_t i = 0; i < size; i++) {
        x[i] = corner.x + 100 * step * (double)i;
        y[i] = corner.y + 100 * step * (double)i;
        for (size_t j = 0; j < size; j++)
            heights[i * size + j] = corner.z + 25 * franke(step * (double)i, step * (double)j) +
                                    sin(40 * step * (double)i) * sin(31 * step * (double)j);
    }
    kw_surface *surface;
    OK(kw_fit_grid(&(kw_grid){{size, size}, heights, .x = x, .y = y}, NULL, &surface, NULL,
                   &failure));
    return keep_surface(surface);
}

static inline const unsigned char *pixel(const kw_image *image, int x, int y)
{
    return image->pixels + 4 * ((ptrdiff_t)y * image->width + x);
}

/// The share of pixels that differ by more than drivers do.
static inline double changed(const kw_image *a, const kw_image *b)
{
    double count = 0;
    for (int k = 0; k < 4 * a->width * a->height; k += 4) {
        bool differs = false;
        for (int n = k; n < k + 4; n++)
            differs |= abs(a->pixels[n] - b->pixels[n]) > 12;
        count += differs;
    }
    return count / (a->width * a->height);
}

static inline double covered(const kw_image *image)
{
    double sum = 0;
    for (int k = 0; k < image->width * image->height; k++)
        sum += image->pixels[4 * k + 3] / 255.0;
    return sum;
}
