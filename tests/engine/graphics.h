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

static inline const unsigned char *pixel(const kw_image *image, int x, int y)
{
    return image->pixels + 4 * ((ptrdiff_t)y * image->width + x);
}

static inline double covered(const kw_image *image)
{
    double sum = 0;
    for (int k = 0; k < image->width * image->height; k++)
        sum += image->pixels[4 * k + 3] / 255.0;
    return sum;
}
