// Measures how far drawn triangles are from their surfaces, and looks for pinholes.
#pragma once

#include "graphics.h"

enum { WIDTH = 240, HEIGHT = 180 };

static inline int cameras(void)
{
    const char *asked = getenv("KNOTWORK_TEST_CAMERAS");
    return asked ? (int)strtol(asked, NULL, 10) : 12;
}

typedef struct gauge {
    const kw_model *model;
    kw_projection projection;
    kw_random random;
    double most;
} gauge;

// At the middle of each side, and at a random place inside.
static inline void measure(void *sum, const kw_drawn_vertex *vertices, size_t triangles)
{
    gauge *g = sum;
    for (size_t k = 0; k < 4 * triangles; k++) {
        const kw_drawn_vertex *corners = vertices + 3 * (k / 4);
        double shares[3], u = 0, v = 0;
        kw_vec3 point = {0, 0, 0};
        for (size_t n = 0; n < 3; n++)
            shares[n] = k % 4 == 3 ? kw_random_between(&g->random, 0.01, 1) : n != k % 4;
        for (size_t n = 0; n < 3; n++) {
            const double share = shares[n] / (shares[0] + shares[1] + shares[2]);
            u += share * corners[n].u;
            v += share * corners[n].v;
            point = kw_add_scaled(point, share, corners[n].point);
        }
        const kw_vec3 drawn = project(&g->projection, WIDTH, HEIGHT, point);
        if (fabs(drawn.z) > 1 || drawn.x < 0 || drawn.x > WIDTH || drawn.y < 0 || drawn.y > HEIGHT)
            continue;
        const kw_vec3 exact =
            project(&g->projection, WIDTH, HEIGHT,
                    mapped(kw_object_transform(corners->object),
                           kw_surface_point(kw_model_surface(g->model, corners->surface), u, v)));
        g->most = fmax(g->most, hypot(drawn.x - exact.x, drawn.y - exact.y));
    }
}

static inline double error_of(const kw_model *model, const kw_view *view)
{
    gauge g = {.model = model, .random = {1}};
    OK(kw_renderer_projection(renderer, view, WIDTH, HEIGHT, &g.projection, &failure));
    OK(kw_renderer_capture(renderer, view, WIDTH, HEIGHT, measure, &g, &failure));
    return g.most;
}

// Pixels of background that are well inside the outline of a finer, multisampled picture.
static inline int pinholes(const kw_view *view)
{
    kw_view finer = *view;
    finer.pixel_error = 0.2;
    finer.antialias = true;
    const kw_image image = picture(view, WIDTH, HEIGHT), reference = picture(&finer, WIDTH, HEIGHT);
    const int reach = 1 + (int)view->pixel_error, side = 2 * reach + 1;
    int count = 0;
    for (int y = reach; y < HEIGHT - reach; y++)
        for (int x = reach; x < WIDTH - reach; x++) {
            bool hole = pixel(&image, x, y)[3] == 0;
            for (int k = 0; k < side * side && hole; k++)
                hole = pixel(&reference, x - reach + k % side, y - reach + k / side)[3] == 255;
            count += hole;
        }
    return count;
}

// Pixels of background at which the exact surfaces are met, there and all round as far as the
// error.
static inline int see_through(const kw_view *view)
{
    const kw_image image = picture(view, WIDTH, HEIGHT);
    int count = 0;
    for (int k = 0; k < WIDTH * HEIGHT; k++) {
        const int x = k % WIDTH, y = k / WIDTH;
        if (pixel(&image, x, y)[3] > 0 || x == 0 || y == 0 || x == WIDTH - 1 || y == HEIGHT - 1)
            continue;
        bool hole = (pixel(&image, x - 1, y)[3] && pixel(&image, x + 1, y)[3]) ||
                    (pixel(&image, x, y - 1)[3] && pixel(&image, x, y + 1)[3]);
        for (int n = 0; n <= 32 && hole; n++) {
            const double reach = view->pixel_error * sqrt(n / 32.0), turn = 2.4 * n;
            kw_pick pick;
            OK(kw_renderer_pick(renderer, view, WIDTH, HEIGHT,
                                (kw_vec2){x + 0.5 + reach * cos(turn), y + 0.5 + reach * sin(turn)},
                                &pick, &failure));
            hole = pick.object != NULL;
        }
        count += hole;
    }
    return count;
}
