// Keeps the latest frame, so that a still one costs no planning and no upload.
#include "common/grow.h"
#include "renderer.h"

#include <string.h>

static bool append(kw_latest *latest, const void *bytes, size_t count)
{
    const size_t end = latest->length + latest->next_length;
    if (!KW_MAKE_ROOM(latest->key, latest->room, end + count + 1))
        return false;
    latest->key[end] = bytes != NULL;
    if (bytes)
        memcpy(latest->key + end + 1, bytes, count);
    latest->next_length += 1 + (bytes ? count : 0);
    return true;
}

static void point_as(kw_view *view, const kw_view *other)
{
    view->title = other->title;
    for (int k = 0; k < 3; k++)
        view->labels[k] = other->labels[k];
    view->host = other->host;
    view->material = other->material;
    view->lights = other->lights;
}

// Writes the next key, after the latest. Padding that differs only costs a new plan.
static bool write_key(kw_latest *latest, const kw_view *view, int width, int height)
{
    const int numbers[] = {width, height, view->host && kw_gl_output_current().zero_to_one};
    kw_view bare;
    memcpy(&bare, view, sizeof bare);
    point_as(&bare, &(const kw_view){0});
    latest->next_length = 0;
    bool written = view->light_count <= KW_MAX_LIGHTS && append(latest, numbers, sizeof numbers) &&
                   append(latest, &bare, sizeof bare) &&
                   append(latest, view->host, sizeof *view->host) &&
                   append(latest, view->material, sizeof *view->material) &&
                   append(latest, view->lights, view->light_count * sizeof *view->lights);
    for (int k = 0; k < 4 && written; k++) {
        const char *text = k < 3 ? view->labels[k] : view->title;
        written = append(latest, text, text ? strlen(text) + 1 : 0);
    }
    latest->next_length *= written;
    return written;
}

kw_status kw_frame_recall(kw_renderer *renderer, const kw_view *view, int width, int height,
                          kw_frame *frame, bool *prepared, kw_error *error)
{
    kw_latest *latest = &renderer->latest;
    *prepared = write_key(latest, view, width, height) &&
                latest->revision == renderer->scene.revision &&
                latest->length == latest->next_length &&
                memcmp(latest->key, latest->key + latest->length, latest->length) == 0;
    if (!*prepared) {
        if (latest->next_length > 0)
            memmove(latest->key, latest->key + latest->length, latest->next_length);
        latest->length = 0;
        return kw_frame_plan(renderer, view, width, height, true, frame, error);
    }
    *frame = latest->frame;
    point_as(&frame->view, view);
    frame->report.streamed_bytes = 0;
    frame->report.plan_seconds = 0;
    return KW_OK;
}

void kw_frame_remember(kw_renderer *renderer, const kw_frame *frame)
{
    kw_latest *latest = &renderer->latest;
    latest->length = latest->next_length;
    latest->revision = renderer->scene.revision;
    latest->frame = *frame;
}
