// Reading the shaders' triangles back with transform feedback.
#include "common/try.h"
#include "renderer.h"
#include "tessellate/submit.h"

#include <stdlib.h>

// A vertex belongs to six triangles, and a cell's edges can have more vertices than it expects.
enum { CALL_VERTICES = 9000, CAPACITY = 20 * CALL_VERTICES };

typedef struct capture {
    const kw_draw_list *list;
    kw_triangle_sink *sink;
    void *context;
    GLuint query;
    kw_captured raw[CAPACITY];
    kw_drawn_vertex vertices[CAPACITY];
} capture;

static kw_vec3 widen(const float a[3])
{
    return (kw_vec3){a[0], a[1], a[2]};
}

static kw_drawn_vertex to_scene(const kw_drawn *drawn, const kw_captured *raw)
{
    const kw_gpu_splines *splines = &drawn->part->splines;
    const kw_affine map = kw_part_to_scene(drawn->object, drawn->placing, drawn->part);
    double at[2];
    for (int d = 0; d < 2; d++) {
        const kw_span_table *table = &splines->items[splines->order[raw->surface]].span_tables[d];
        const int32_t span = (raw->record[d] - table->first_record) / table->record_texels;
        at[d] = kw_span_table_parameter(table, span + (double)raw->t[d]);
    }
    return (kw_drawn_vertex){drawn->placing->first_face + (size_t)raw->surface,
                             at[0],
                             at[1],
                             kw_affine_point(&map, widen(raw->point)),
                             kw_affine_normal(&map, widen(raw->normal)),
                             drawn->object};
}

static void capture_call(void *context, bool after)
{
    capture *c = context;
    if (!after) {
        glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, c->query);
        glBeginTransformFeedback(GL_TRIANGLES);
        return;
    }
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);

    GLuint triangles = 0;
    glGetQueryObjectuiv(c->query, GL_QUERY_RESULT, &triangles);
    const size_t count = (size_t)3 * triangles;
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, (GLsizeiptr)(count * sizeof(kw_captured)),
                       c->raw);
    size_t kept = 0;
    for (const kw_captured *raw = c->raw; raw < c->raw + count; raw++) {
        const kw_drawn *drawn = &c->list->items[raw->instance];
        if ((size_t)raw->surface < drawn->part->face_count)
            c->vertices[kept++] = to_scene(drawn, raw);
    }
    c->sink(c->context, c->vertices, kept / 3);
}

// A draw call needs a complete framebuffer even when it draws nothing.
static kw_status run(kw_renderer *renderer, kw_frame *frame, capture *c, kw_error *error)
{
    KW_TRY(kw_frame_prepare_patches(renderer, frame, false, error));
    GLuint feedback = 0, buffer, framebuffer, renderbuffer;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &renderbuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);

    // Before OpenGL 4 there is only one feedback object, so its buffer is what is put back.
    GLint callers = 0;
    if (GLEW_VERSION_4_1) {
        glGetIntegerv(GL_TRANSFORM_FEEDBACK_BINDING, &callers);
        glGenTransformFeedbacks(1, &feedback);
        glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback);
    } else {
        glGetIntegeri_v(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, 0, &callers);
    }
    glGenQueries(1, &c->query);
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof c->raw, NULL, GL_STREAM_READ);

    glEnable(GL_RASTERIZER_DISCARD);
    glBindVertexArray(renderer->vertex_array);
    frame->output = kw_gl_output_plain(framebuffer, frame->size[0], frame->size[1]);
    kw_pass pass = kw_renderer_pass(renderer, KW_STAGE_CAPTURE);
    pass.call_vertices = CALL_VERTICES;
    pass.capture = capture_call;
    pass.context = c;
    const kw_status status = kw_patches_submit(&pass, frame, error);

    if (feedback) {
        glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, (GLuint)callers);
        glDeleteTransformFeedbacks(1, &feedback);
    } else {
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, (GLuint)callers);
    }
    glDeleteBuffers(1, &buffer);
    glDeleteQueries(1, &c->query);
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteRenderbuffers(1, &renderbuffer);
    return status;
}

kw_status kw_renderer_capture(kw_renderer *renderer, const kw_view *view, int width, int height,
                              kw_triangle_sink *sink, void *context, kw_error *error)
{
    KW_REQUIRE(renderer, error);
    KW_REQUIRE(view, error);
    KW_REQUIRE(sink, error);
    kw_frame frame;
    KW_TRY(kw_frame_plan(renderer, view, width, height, true, &frame, error));
    capture *c = calloc(1, sizeof *c);
    if (!c)
        return KW_OUT_OF_MEMORY(error);
    c->list = &renderer->list;
    c->sink = sink;
    c->context = context;

    kw_gl_state saved;
    kw_gl_enter(&saved);
    const kw_status status = kw_gl_leave(&saved, run(renderer, &frame, c, error), error);
    free(c);
    return status;
}
