#include "glu.h"

#include "accuracy.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

enum { HIGHEST_DEGREE = 22, TILE_SPANS = 8, MOST_KNOTS = (TILE_SPANS + 2) * (HIGHEST_DEGREE + 1) };

#define GLU_FUNCTIONS(X)                                                                           \
    X(gluNewNurbsRenderer);                                                                        \
    X(gluDeleteNurbsRenderer);                                                                     \
    X(gluNurbsProperty);                                                                           \
    X(gluNurbsCallback);                                                                           \
    X(gluNurbsCallbackData);                                                                       \
    X(gluBeginSurface);                                                                            \
    X(gluNurbsSurface);                                                                            \
    X(gluEndSurface)

#define DECLARE(name) __typeof__(&(name)) name // NOLINT(bugprone-macro-parentheses): a member
#define LOAD(name) (found = found && (*(void **)&g->name = dlsym(g->library, #name)))

struct glu {
    const trial *trial;
    void *library;
    GLU_FUNCTIONS(DECLARE);
    GLUnurbs *nurbs, *gauge;
    GLfloat (*points)[4]; // homogeneous, in the scene
    float tolerance;

    // While the error is measured:
    kw_drawn_vertex next, recent[4];
    kw_interval tile[2];
    GLenum primitive;
    size_t count;
    double most;
};

// A strip of quads has the same vertices as one of triangles, and is counted as such only if named
// so.
static void GLAPIENTRY begin_triangles(GLenum mode)
{
    glBegin(mode == GL_QUAD_STRIP ? GL_TRIANGLE_STRIP : mode);
}

static void GLAPIENTRY gauge_begin(GLenum mode, void *context)
{
    glu *g = context;
    g->primitive = mode;
    g->count = 0;
}

static void GLAPIENTRY gauge_parameters(const GLfloat *shares, void *context)
{
    glu *g = context;
    g->next.u = g->tile[0].min + shares[0] * (g->tile[0].max - g->tile[0].min);
    g->next.v = g->tile[1].min + shares[1] * (g->tile[1].max - g->tile[1].min);
}

static void GLAPIENTRY gauge_vertex(const GLfloat *point, void *context)
{
    glu *g = context;
    g->next.point = (kw_vec3){point[0], point[1], point[2]};
    const size_t kept = g->primitive == GL_TRIANGLE_FAN && g->count >= 3;
    memmove(g->recent + kept, g->recent + kept + 1, (2 - kept) * sizeof *g->recent);
    g->recent[2] = g->next;
    if (++g->count >= 3 && (g->primitive != GL_TRIANGLES || g->count % 3 == 0))
        g->most = kw_greater(triangle_error(g->trial, g->recent), g->most);
}

static bool load(glu *g)
{
    g->library = dlopen("libGLU.so.1", RTLD_NOW | RTLD_NODELETE);
    bool found = g->library != NULL;
    GLU_FUNCTIONS(LOAD);
    if (!found)
        return false;
    g->nurbs = g->gluNewNurbsRenderer();
    g->gauge = g->gluNewNurbsRenderer();
    g->gluNurbsCallback(g->nurbs, GLU_NURBS_BEGIN, (_GLUfuncptr)begin_triangles);
    g->gluNurbsCallback(g->nurbs, GLU_NURBS_NORMAL, (_GLUfuncptr)glNormal3fv);
    g->gluNurbsCallback(g->nurbs, GLU_NURBS_VERTEX, (_GLUfuncptr)glVertex3fv);
    g->gluNurbsCallback(g->nurbs, GLU_NURBS_END, glEnd);
    g->gluNurbsProperty(g->gauge, GLU_NURBS_MODE, GLU_NURBS_TESSELLATOR);
    g->gluNurbsCallbackData(g->gauge, g);
    g->gluNurbsCallback(g->gauge, GLU_NURBS_BEGIN_DATA, (_GLUfuncptr)gauge_begin);
    g->gluNurbsCallback(g->gauge, GLU_NURBS_TEXTURE_COORD_DATA, (_GLUfuncptr)gauge_parameters);
    g->gluNurbsCallback(g->gauge, GLU_NURBS_VERTEX_DATA, (_GLUfuncptr)gauge_vertex);
    return true;
}

static const char *copy_points(glu *g)
{
    const kw_model *model = g->trial->model;
    size_t count = 0;
    for (size_t s = 0; s < kw_model_surface_count(model); s++) {
        const kw_surface_def def = kw_surface_definition(kw_model_surface(model, s));
        if (def.degree[0] > HIGHEST_DEGREE || def.degree[1] > HIGHEST_DEGREE)
            return "GLU stops at degree 22";
        count += def.size[0] * def.size[1];
    }
    GLfloat(*next)[4] = g->points = calloc(count + 1, sizeof *g->points);
    for (size_t s = 0; s < kw_model_surface_count(model) && next; s++) {
        const kw_surface_def def = kw_surface_definition(kw_model_surface(model, s));
        for (size_t k = 0; k < def.size[0] * def.size[1]; k++) {
            const double w = def.weights ? def.weights[k] : 1;
            const kw_vec3 p = kw_scale(w, to_scene(&g->trial->projection, def.points[k]));
            memcpy(next++, (GLfloat[]){(GLfloat)p.x, (GLfloat)p.y, (GLfloat)p.z, (GLfloat)w},
                   sizeof *next);
        }
    }
    return g->points ? NULL : "out of memory";
}

glu *glu_create(const trial *t, const char **reason)
{
    glu *g = calloc(1, sizeof *g);
    *reason = "out of memory";
    if (!g)
        return NULL;
    *g = (glu){.trial = t, .tolerance = (float)t->view.pixel_error};
    *reason = load(g) ? copy_points(g) : "GLU is not installed";
    if (!*reason)
        return g;
    glu_destroy(g);
    return NULL;
}

void glu_destroy(glu *g)
{
    if (!g)
        return;
    if (g->nurbs) {
        g->gluDeleteNurbsRenderer(g->nurbs);
        g->gluDeleteNurbsRenderer(g->gauge);
    }
    if (g->library)
        dlclose(g->library);
    free(g->points);
    free(g);
}

// The tile runs from one knot to another in each direction, and those are scaled to 0 and 1.
static void draw_tile(glu *g, GLUnurbs *nurbs, const kw_surface_def *def, GLfloat (*points)[4],
                      const size_t from[2], const size_t to[2])
{
    GLfloat knots[2][MOST_KNOTS], ends[] = {0, 0, 1, 1}, shares[] = {0, 0, 0, 1, 1, 0, 1, 1};
    GLint counts[2];
    for (int d = 0; d < 2; d++) {
        const kw_interval tile = g->tile[d] =
            (kw_interval){def->knots[d][from[d]], def->knots[d][to[d]]};
        counts[d] = (GLint)(to[d] - from[d]) + 2 * def->degree[d] + 1;
        for (GLint k = 0; k < counts[d]; k++)
            knots[d][k] =
                (GLfloat)((def->knots[d][(GLint)from[d] - def->degree[d] + k] - tile.min) /
                          (tile.max - tile.min));
    }
    g->gluBeginSurface(nurbs);
    if (nurbs == g->gauge)
        g->gluNurbsSurface(nurbs, 4, ends, 4, ends, 4, 2, shares, 2, 2, GL_MAP2_TEXTURE_COORD_2);
    g->gluNurbsSurface(nurbs, counts[0], knots[0], counts[1], knots[1], 4 * (GLint)def->size[1], 4,
                       points[(from[0] - (size_t)def->degree[0]) * def->size[1] + from[1] -
                              (size_t)def->degree[1]],
                       def->degree[0] + 1, def->degree[1] + 1,
                       def->weights ? GL_MAP2_VERTEX_4 : GL_MAP2_VERTEX_3);
    g->gluEndSurface(nurbs);
}

// Moves `from` past empty spans, and returns the knot at which the tile ends.
static size_t tile_end(const kw_surface_def *def, int d, size_t *from, int spans)
{
    const double *knots = def->knots[d];
    while (knots[*from] == knots[*from + 1])
        ++*from;
    size_t to = *from + 1;
    while (to < def->size[d] && to - *from < (size_t)spans && knots[to] < knots[to + 1])
        to++;
    return to;
}

// A step of the parameter gives every span the same level only if each is a tile of its own.
static void draw_all(glu *g, GLUnurbs *nurbs)
{
    const trial *t = g->trial;
    const int level = t->view.level, spans = level > 0 ? 1 : TILE_SPANS;
    stage_begin_compatible(t->stage, &t->projection);
    glEnable(GL_AUTO_NORMAL);
    g->gluNurbsProperty(nurbs, GLU_SAMPLING_METHOD,
                        level > 0 ? GLU_DOMAIN_DISTANCE : GLU_PARAMETRIC_ERROR);
    g->gluNurbsProperty(nurbs, GLU_PARAMETRIC_TOLERANCE, g->tolerance);
    g->gluNurbsProperty(nurbs, GLU_CULLING, (GLfloat)(level == 0));
    g->gluNurbsProperty(nurbs, GLU_U_STEP, (GLfloat)kw_greater(level, 1));
    g->gluNurbsProperty(nurbs, GLU_V_STEP, (GLfloat)kw_greater(level, 1));
    const int flush = level > 0 ? 1 + 32768 / (level * level) : 32;
    GLfloat(*points)[4] = g->points;
    for (size_t s = 0, tiles = 0; s < kw_model_surface_count(t->model); s++) {
        const kw_surface_def def = kw_surface_definition(kw_model_surface(t->model, s));
        size_t from[2], to[2];
        g->next.surface = s;
        for (from[0] = (size_t)def.degree[0]; from[0] < def.size[0]; from[0] = to[0]) {
            to[0] = tile_end(&def, KW_U, &from[0], spans);
            for (from[1] = (size_t)def.degree[1]; from[1] < def.size[1]; from[1] = to[1]) {
                to[1] = tile_end(&def, KW_V, &from[1], spans);
                draw_tile(g, nurbs, &def, points, from, to);
                if (t->stage->software && ++tiles % (size_t)flush == 0)
                    glFlush();
            }
        }
        points += def.size[0] * def.size[1];
    }
}

void glu_draw(glu *g, bool callbacks)
{
    g->gluNurbsProperty(g->nurbs, GLU_NURBS_MODE,
                        callbacks ? GLU_NURBS_TESSELLATOR : GLU_NURBS_RENDERER);
    draw_all(g, g->nurbs);
}

double glu_match_error(glu *g, double wanted)
{
    if (g->trial->view.level > 0)
        return NAN;
    for (int attempt = 0;; attempt++) {
        g->most = 0;
        draw_all(g, g->gauge);
        if (attempt == 3 || g->most == 0 || fabs(g->most / wanted - 1.1) < 0.1)
            return g->most;
        g->tolerance *= (float)kw_clamp(1.1 * wanted / g->most, 0.25, 8);
    }
}
