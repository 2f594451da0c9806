// model.h, axes.h, solid.h, function.h, detail.h and mesh.h.
#include "api/trials.h"

#define THE_MODEL NEEDED(the.model)
#define THE_SOLID NEEDED(the.solid)
#define DECIMATION ENUM(KW_DECIMATE_WAVELETS, KW_DECIMATE_POINTS)
#define REPORT OPTIONAL(&(kw_function_report){0})

static void models(void)
{
    STATUS(kw_model_create(NEW(model), error));
    STATUS(kw_model_copy(THE_MODEL, NEW(model), error));
    DESTROY(kw_model_destroy);
    STATUS(kw_model_add_curve(THE_MODEL, NEEDED(new_curve()), OPTIONAL("name"), error));
    STATUS(kw_model_add_surface(THE_MODEL, NEEDED(new_surface()), OPTIONAL("name"), error));
    VALUE(kw_model_curve_count(THE_MODEL));
    VALUE(kw_model_surface_count(THE_MODEL));
    VALUE(kw_model_curve(THE_MODEL, INDEX(0, 1)));
    VALUE(kw_model_surface(THE_MODEL, INDEX(0, 1)));
    VALUE(kw_model_curve_name(THE_MODEL, INDEX(0, 1)));
    VALUE(kw_model_surface_name(THE_MODEL, INDEX(0, 1)));
    VALUE(kw_model_edit_surface(THE_MODEL, INDEX(0, 1)));
    STATUS(kw_model_move_point(THE_MODEL, INDEX(0, 1), INDEX(1, 5), INDEX(2, 5), POINT(0, 0, 1),
                               error));
    EFFECT(kw_model_set_capped(THE_MODEL, INDEX(0, 1), true), kw_model_is_capped(the.model, 0));
    kw_model *capped = model_of(the.surface);
    kw_model_set_capped(capped, 0, true);
    VALUE(kw_model_is_capped(NEEDED(capped), INDEX(0, 1)));
    VALUE(kw_model_units(THE_MODEL));
    STATUS(kw_model_set_units(THE_MODEL, OPTIONAL("m"), error));
    VALUE(kw_model_label(THE_MODEL, INT(0, -1, 3)));
    STATUS(kw_model_set_label(THE_MODEL, (int)PICK(SUCCESS, "the ignored axis", 0, -1, 3),
                              OPTIONAL("x"), error));
    VALUE(kw_model_bounds(THE_MODEL));
    VALUE(kw_model_y_scale(THE_MODEL, (kw_box){.max = {3, 2, 1}}, 1));
    STATUS(kw_model_take_logarithms(THE_MODEL, NEW(model), OPTIONAL(&(kw_axes){0}), error));
}

static const kw_axes *metres(void)
{
    static kw_axes axes;
    for (int k = 0; k < 3; k++)
        axes.of[k] = (kw_axis_meaning){.unit = "m", .kind = KW_AXIS_LENGTH};
    axes.of[1].kind = ENUM(KW_AXIS_LENGTH, KW_AXIS_OTHER);
    return NEEDED(&axes);
}

static void axes(void)
{
    const kw_box unit = {{0, 0, 0}, {1, 1, 1}};
    const kw_axes lengths = {{kw_axis_from_label("x [m]"), kw_axis_from_label("y [cm]")}};
    VALUE(kw_axis_from_label(NEEDED("depth [m]")).kind);
    VALUE(kw_unit_millimetres(NEEDED("cm")));
    VALUE(kw_axes_compare(NEEDED(&lengths), INT(1, -1, 0, 3), unit).likeness);
    VALUE(kw_model_axes(THE_MODEL)->of[0].name[0]);
    STATUS(kw_model_set_axes(THE_MODEL, metres(), error));
    kw_model *source = model_of(the.surface);
    STATUS(kw_model_inherit_axes(THE_MODEL, NEEDED(source), error));
}

static const kw_solid_def *solid_def(void)
{
    static kw_solid_def def;
    def = kw_solid_definition(the.solid);
    def.degree[2] = INT(def.degree[2], -1, 0, 2, INT_MAX);
    def.size[2] = SIZE(def.size[2], 0, 1, SIZE_MAX);
    def.knots[0] = NEEDED(def.knots[0]);
    def.knots[2] = NEEDED(def.knots[2]);
    def.points = NEEDED(def.points);
    return NEEDED(&def);
}

static const kw_warp *warp(void)
{
    static kw_warp warp;
    warp = kw_warp_defaults();
    warp.axis.point.x = FINITE(warp.axis.point.x);
    warp.axis.direction.z = NUMBER(warp.axis.direction.z, 0);
    warp.taper[1] = NUMBER(warp.taper[1], -1);
    warp.twist = FINITE(warp.twist);
    warp.bend = FINITE(warp.bend);
    warp.towards.x = FINITE(warp.towards.x);
    return NEEDED(&warp);
}

static void solids(void)
{
    kw_vec3 derivatives[3];
    STATUS(kw_solid_create(solid_def(), NEW(solid), error));
    STATUS(kw_solid_identity(box(), NEEDED((size_t[]){2, 2, SIZE(2, 0, 1, SIZE_MAX)}), NEW(solid),
                             error));
    DESTROY(kw_solid_destroy);
    VALUE(kw_solid_definition(THE_SOLID).points);
    VALUE(kw_solid_domain(THE_SOLID));
    STATUS(kw_solid_set_point(THE_SOLID, NEEDED((size_t[]){INDEX(0, 2), 0, INDEX(1, 2)}),
                              POINT(1, 1, 1), error));
    STATUS(kw_solid_move_point(THE_SOLID, NEEDED((size_t[]){INDEX(0, 2), 0, INDEX(1, 2)}),
                               POINT(1, 1, 1), error));
    VALUE(kw_solid_point(THE_SOLID, xyz(ANY(1), 1, 1), OPTIONAL(derivatives)));
    STATUS(kw_solid_slice(THE_SOLID, INT(0, -1, 3), NUMBER(0.5, 9), NEW(surface), error));
    STATUS(kw_solid_add_faces(THE_SOLID, THE_MODEL, error));
    STATUS(kw_model_add_solid(THE_MODEL, NEEDED(new_solid()), OPTIONAL("name"), error));
    kw_model *block = model_of(the.surface);
    OK(kw_model_add_solid(block, new_solid(), "block", &failure));
    VALUE(kw_model_solid_count(NEEDED(block)));
    VALUE(kw_model_solid(NEEDED(block), INDEX(0, 1)));
    VALUE(kw_model_solid_name(NEEDED(block), INDEX(0, 1)));
    STATUS(kw_model_with_faces(NEEDED(block), NEW(model), error));
    VALUE(kw_warp_defaults().taper[0]);
    STATUS(kw_solid_warp(box(), warp(), NUMBER(0.01, -1), NEW(solid), error));
    STATUS(kw_model_deform(THE_MODEL, THE_SOLID, function_options(), NEW(model), REPORT, error));
}

static kw_vec3 evaluate(__attribute__((unused)) void *context, double u, double v)
{
    return hill(u, v);
}

static const kw_function *function(void)
{
    static kw_function function;
    function = (kw_function){NEEDED(evaluate), .domain = {{FINITE(0), NUMBER(1, 0, -1)}, {0, 1}}};
    return NEEDED(&function);
}

/// With the fields that only a fit to a callback reads.
static const kw_function_options *callback_options(void)
{
    static kw_function_options options;
    options = kw_function_defaults();
    options.degree[0] = INT(options.degree[0], -1, 0, 10);
    options.tolerance = NUMBER(options.tolerance, -1);
    options.segments[0] = SIZE(options.segments[0], SIZE_MAX);
    options.derivative_tolerances[0] = NUMBER(options.derivative_tolerances[0], -1);
    options.derivative_weights[1] = NUMBER(options.derivative_weights[1], -1);
    options.clip.min = EXCEPT(options.clip.min, NAN, 1);
    return OPTIONAL(&options);
}

static void functions(void)
{
    kw_model *curves;
    OK(kw_model_create(&curves, &failure));
    OK(kw_model_add_curve(keep_model(curves), new_curve(), NULL, &failure));
    VALUE(kw_function_defaults().degree[0]);
    STATUS(kw_approximate_curves(function(), callback_options(), THE_MODEL, REPORT, error));
    STATUS(kw_approximate_surface(function(), callback_options(), NEW(surface), REPORT, error));
    STATUS(kw_model_offset(THE_MODEL, FINITE(0.01), function_options(), NEW(model), REPORT, error));
    STATUS(kw_model_by_arc_length(NEEDED(curves), function_options(), NEW(model), REPORT, error));
    STATUS(kw_model_change_degree(THE_MODEL, function_options(), NEW(model), REPORT, error));
    STATUS(kw_model_map_onto(NEEDED(curves), NEEDED(the.surface), function_options(), NEW(model),
                             REPORT, error));
    STATUS(kw_model_lay_onto(NEEDED(curves), NEEDED(the.surface), POINT(0.5, 0.5, 1),
                             function_options(), NEW(model), REPORT, error));
}

static void details(void)
{
    STATUS(kw_model_simplify(THE_MODEL, function_options(), NEW(model), REPORT, error));
    STATUS(kw_model_at_level(THE_MODEL, DECIMATION, 0, NEW(model), REPORT, error));
    STATUS(kw_pyramid_of_curve(NEEDED(the.curve), DECIMATION, NEW(pyramid), error));
    STATUS(kw_pyramid_of_surface(NEEDED(the.surface), DECIMATION, NEW(pyramid), error));
    DESTROY(kw_pyramid_destroy);
    OK(kw_pyramid_of_surface(the.surface, KW_DECIMATE_KNOTS, &the.pyramid, &failure));
    OK(kw_pyramid_of_curve(the.curve, KW_DECIMATE_KNOTS, &the.second_pyramid, &failure));
    VALUE(kw_pyramid_level_count(NEEDED(the.pyramid)));
    VALUE(kw_pyramid_coefficient_count(NEEDED(the.pyramid)));
    STATUS(kw_pyramid_curve(NEEDED(the.second_pyramid), INDEX(0, 2), NEW(curve), error));
    STATUS(kw_pyramid_surface(NEEDED(the.pyramid), INDEX(0, 2), NEW(surface), error));
    STATUS(kw_pyramid_move(NEEDED(the.pyramid), INDEX(0, 2), INDEX(1, 4), INDEX(2, 4),
                           POINT(0, 0, 1), error));
}

static const kw_mesh_options *mesh_options(void)
{
    static kw_mesh_options options;
    options = kw_mesh_defaults();
    options.tolerance = NUMBER(options.tolerance, -1);
    options.caps = ENUM(options.caps, KW_CAPS_NONE);
    options.base = NUMBER(options.base, -1);
    options.width = NUMBER(options.width, -1);
    options.z_scale = NUMBER(options.z_scale, -1);
    options.aspect = NUMBER(options.aspect, -2);
    return OPTIONAL(&options);
}

static void meshes(void)
{
    VALUE(kw_mesh_defaults().caps == KW_CAPS_MARKED);
    STATUS(kw_mesh_create(THE_MODEL, mesh_options(), NEW(mesh), error));
    DESTROY(kw_mesh_destroy);
    kw_mesh *ball;
    OK(kw_mesh_create(model_of(sphere(1)), NULL, &ball, &failure));
    keep_mesh(ball);
    STATUS(kw_mesh_section(NEEDED(ball), (kw_plane){POINT(0, 0, 0.5), {0, 0, NUMBER(1, 0)}},
                           NEW(model), error));
}

void model_rows(void)
{
    models();
    axes();
    solids();
    functions();
    details();
    meshes();
}
