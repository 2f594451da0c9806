// Draws 256 rational bicubic patches at level 32, with Knotwork and with both modes of GLU NURBS,
// and prints one JSON line for each frame.
#include "knotwork/support/vec.h"
#include "stage.h"

#include <stdio.h>

enum { SIDE = 16, LEVEL = 32, FRAMES = 15, PIXELS = STAGE_WIDTH * STAGE_HEIGHT };

typedef struct contest {
    kw_renderer *renderer;
    kw_view view;
    GLUnurbs *nurbs;
    GLfloat patches[SIDE * SIDE][16][4];
} contest;

static kw_surface *make_patch(int row, int column, GLfloat homogeneous[16][4], kw_error *error)
{
    const double knots[] = {0, 0, 0, 0, 1, 1, 1, 1};
    kw_vec3 points[16];
    double weights[16];
    for (int k = 0; k < 16; k++) {
        const int i = 3 * row + k / 4, j = 3 * column + k % 4;
        const kw_vec3 p = points[k] = (kw_vec3){1.6 * i, j, 2 * sin(0.35 * i) * cos(0.3 * j)};
        weights[k] = 1 + 0.2 * sin(i + 2 * j);
        for (int c = 0; c < 4; c++)
            homogeneous[k][c] = (GLfloat)(weights[k] * (c < 3 ? kw_coordinate(p, c) : 1));
    }
    kw_surface *surface;
    stage_require(
        kw_surface_create(&(kw_surface_def){{3, 3}, {4, 4}, {knots, knots}, points, weights},
                          &surface, error),
        error);
    return surface;
}

// The camera of knotwork/render.h, in the matrices of old OpenGL.
static void aim(const kw_camera *camera, kw_box box)
{
    const kw_vec3 centre = kw_box_centre(box);
    const double scale = 2 / kw_box_diagonal(box);
    glMatrixMode(GL_PROJECTION);
    gluPerspective(camera->field_of_view, (double)STAGE_WIDTH / STAGE_HEIGHT, 0.1, 20);
    glMatrixMode(GL_MODELVIEW);
    glTranslated(0, 0, -camera->distance);
    glRotated(camera->elevation - 90, 1, 0, 0);
    glRotated(-camera->azimuth, 0, 0, 1);
    glTranslated(-camera->target.x, -camera->target.y, -camera->target.z);
    glScaled(scale, scale, scale);
    glTranslated(-centre.x, -centre.y, -centre.z);
}

static void set_scene(contest *c)
{
    kw_error error;
    kw_model *model;
    stage_require(kw_model_create(&model, &error), &error);
    for (int k = 0; k < SIDE * SIDE; k++)
        stage_require(kw_model_add_surface(model,
                                           make_patch(k / SIDE, k % SIDE, c->patches[k], &error),
                                           NULL, &error),
                      &error);
    c->view = kw_view_defaults();
    c->view.level = LEVEL;
    c->view.plain = true;
    c->view.camera.azimuth = 5;
    c->view.camera.elevation = 62;
    stage_require(kw_renderer_set_model(c->renderer, model, &error), &error);
    stage_require(kw_renderer_frame(c->renderer, &c->view, STAGE_WIDTH, STAGE_HEIGHT, &error),
                  &error);
    aim(&c->view.camera, kw_model_bounds(model));
    kw_model_destroy(model);
}

// A quad is drawn as two triangles, and strips of them are counted as such only if named so.
static void GLAPIENTRY begin_triangles(GLenum mode)
{
    glBegin(mode == GL_QUAD_STRIP ? GL_TRIANGLE_STRIP : mode);
}

// GLU gets the cheapest lighting there is: one light, at the vertices.
static void set_up_glu(contest *c)
{
    c->nurbs = gluNewNurbsRenderer();
    gluNurbsProperty(c->nurbs, GLU_SAMPLING_METHOD, GLU_DOMAIN_DISTANCE);
    gluNurbsProperty(c->nurbs, GLU_U_STEP, LEVEL);
    gluNurbsProperty(c->nurbs, GLU_V_STEP, LEVEL);
    gluNurbsCallback(c->nurbs, GLU_NURBS_BEGIN, (_GLUfuncptr)begin_triangles);
    gluNurbsCallback(c->nurbs, GLU_NURBS_NORMAL, (_GLUfuncptr)glNormal3fv);
    gluNurbsCallback(c->nurbs, GLU_NURBS_VERTEX, (_GLUfuncptr)glVertex3fv);
    gluNurbsCallback(c->nurbs, GLU_NURBS_END, glEnd);
    const GLenum wanted[] = {GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0, GL_AUTO_NORMAL,
                             GL_RESCALE_NORMAL};
    for (int k = 0; k < 5; k++)
        glEnable(wanted[k]);
}

static void draw(contest *c, GLenum glu_mode)
{
    kw_error error;
    if (!glu_mode) {
        stage_require(
            kw_renderer_draw(c->renderer, &c->view, STAGE_WIDTH, STAGE_HEIGHT, NULL, &error),
            &error);
        return;
    }
    GLfloat knots[] = {0, 0, 0, 0, 1, 1, 1, 1};
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    gluNurbsProperty(c->nurbs, GLU_NURBS_MODE, (GLfloat)glu_mode);
    for (int k = 0; k < SIDE * SIDE; k++) {
        gluBeginSurface(c->nurbs);
        gluNurbsSurface(c->nurbs, 8, knots, 8, knots, 16, 4, c->patches[k][0], 4, 4,
                        GL_MAP2_VERTEX_4);
        gluEndSurface(c->nurbs);
        if (k % 32 == 31)
            glFlush(); // as Knotwork does, so that a software renderer uses all cores
    }
}

// The first frame is not timed. It counts the triangles, and compares the pixels with Knotwork's.
static void inspect(contest *c, const char *name, GLenum glu_mode)
{
    static bool ours[PIXELS], theirs[PIXELS];
    GLuint query, triangles;
    glGenQueries(1, &query);
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    draw(c, glu_mode);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &triangles);
    stage_coverage(glu_mode ? theirs : ours);
    int covered = 0, different = 0;
    for (int k = 0; k < PIXELS; k++) {
        covered += ours[k];
        different += glu_mode && ours[k] != theirs[k];
    }
    printf("{\"who\": \"%s\", \"triangles\": %u, \"covered\": %d, \"different\": %d}\n", name,
           triangles, covered, different);
}

int main(void)
{
    static contest c;
    const char *const names[] = {"Knotwork", "GLU renderer", "GLU tessellator"};
    const GLenum modes[] = {0, GLU_NURBS_RENDERER, GLU_NURBS_TESSELLATOR};
    c.renderer = stage_open();
    set_scene(&c);
    set_up_glu(&c);
    fprintf(stderr, "Renderer: %s\n", kw_renderer_device(c.renderer));
    for (int k = 0; k < 3; k++)
        inspect(&c, names[k], modes[k]);
    for (int k = 0; k < 3 * FRAMES; k++) {
        const double start = stage_clock();
        draw(&c, modes[k % 3]);
        glFinish();
        printf("{\"who\": \"%s\", \"seconds\": %g}\n", names[k % 3], stage_clock() - start);
    }
    gluDeleteNurbsRenderer(c.nurbs);
    kw_renderer_destroy(c.renderer);
    return 0;
}
