// Times rebuilding a vessel after one point of its profile has moved, and drawing the result.
#include "bench/stage.h"
#include "common/clock.h"
#include "knotwork/io.h"
#include "knotwork/vessel.h"

#include <stdlib.h>
#include <string.h>

enum { FRAMES = 15, MOST_POINTS = 64, WIDTH = 1280, HEIGHT = 720 };

static kw_error error;

static void require(kw_status status)
{
    if (status == KW_OK)
        return;
    fprintf(stderr, "bench: %s\n", error.message);
    exit(1);
}

static double draw(kw_renderer *renderer, const kw_view *view)
{
    const double start = kw_clock();
    require(kw_renderer_draw(renderer, view, WIDTH, HEIGHT, NULL, &error));
    glFinish();
    return kw_clock() - start;
}

static void step(kw_renderer *renderer, const kw_design *design, bool timed)
{
    kw_model *model;
    kw_vessel_report report;
    const double start = kw_clock();
    require(kw_vessel_build(design, &model, &report, &error));
    const double built = kw_clock();
    require(kw_renderer_set_model(renderer, model, &error));
    const double uploaded = kw_clock();
    const kw_view view = kw_view_for(model);
    const double first = draw(renderer, &view), again = draw(renderer, &view);
    if (timed)
        printf("{\"build\": %g, \"upload\": %g, \"first_frame\": %g, \"frame\": %g, \"capacity\": "
               "%.9g}\n",
               built - start, uploaded - built, first, again, report.capacity);
    kw_model_destroy(model);
}

int main(int count, char **words)
{
    kw_model *saved;
    require(kw_model_read(count > 1 ? words[1] : "-", &saved, &error));
    if (!kw_model_design(saved) || kw_model_design(saved)->profile.count - 2 > MOST_POINTS - 2)
        return 2;
    kw_design design = *kw_model_design(saved);
    kw_vec3 points[MOST_POINTS];
    memcpy(points, design.profile.points, design.profile.count * sizeof *points);
    design.profile.points = points;
    stage s;
    require(stage_open(&s, -1, &error));
    require(stage_resize(&s, (const int[]){WIDTH, HEIGHT}, false, &error));
    kw_renderer *renderer = s.renderer;
    fprintf(stderr, "Renderer: %s\n", kw_renderer_device(renderer));
    for (int frame = 0; frame <= FRAMES; frame++) {
        points[design.profile.count - 2].x += 0.1;
        step(renderer, &design, frame > 0);
    }
    stage_close(&s);
    kw_model_destroy(saved);
    return 0;
}
