// region.h, topology.h, place.h, wall.h and assembly.h.
#include "api/trials.h"

static kw_model *discs(void)
{
    kw_model *model;
    OK(kw_model_create(&model, &failure));
    for (int k = 0; k < 2; k++) {
        kw_curve *disc;
        OK(kw_curve_copy(ring(xyz(k, 0, 0), 1, 0), &disc, &failure));
        OK(kw_model_add_curve(model, disc, NULL, &failure));
    }
    return keep_model(model);
}

static void regions(void)
{
    const kw_model *two = discs();
    STATUS(kw_region_fill(NEEDED(two), ENUM(KW_FILL_NESTED, KW_FILL_EVEN_ODD), NEW(model), error));
    STATUS(kw_region_combine(NEEDED(two), ENUM(KW_UNION, KW_INTERSECTION), NEEDED(two), NEW(model),
                             error));
    STATUS(kw_region_stroke(NEEDED(two),
                            (kw_pen){NUMBER(0.1, 0, -1), ENUM(KW_JOIN_MITRE, KW_JOIN_BEVEL),
                                     ENUM(KW_LINE_END_BUTT, KW_LINE_END_SQUARE), NUMBER(0, -1)},
                            NEW(model), error));
    STATUS(kw_region_offset(NEEDED(two), FINITE(0.1), NEW(model), error));
    STATUS(kw_curve_close(NEEDED(the.curve), NEW(curve), error));
    VALUE(kw_curve_encloses(NEEDED(circle(2)), NEEDED(circle(1))));
}

static kw_status sew(const kw_model *model, kw_caps caps, bool wanted)
{
    kw_topology *topology = NULL;
    const kw_status status = kw_topology_create(model, caps, wanted ? &topology : NULL, error);
    assert_int_equal(status == KW_OK, topology != NULL);
    kw_topology_destroy(topology);
    return status;
}

static void topologies(void)
{
    FOR_TRIALS("kw_topology_create(")
    judge_status(
        sew(NEEDED(the.model), ENUM(KW_CAPS_MARKED, KW_CAPS_NONE), NEEDED("result") != NULL));
    DESTROY(kw_topology_destroy);
    STATUS(kw_model_with_caps(NEEDED(the.model), NEW(model), error));
    STATUS(kw_model_thicken(NEEDED(the.model), NUMBER(0.01, 0, -1), NULL, NEW(model),
                            OPTIONAL(&(kw_wall_report){0}), error));
}

static void places(void)
{
    const kw_vec3 x = {1, 0, 0}, twice = {2, 2, 2};
    const kw_transform shift = kw_transform_translation(x);
    VALUE(kw_transform_translation(x));
    VALUE(kw_transform_scaling(twice, x));
    VALUE(kw_transform_rotation((kw_axis){twice, x}, 30));
    VALUE(kw_transform_mirror(x, twice));
    VALUE(kw_transform_then(shift, shift));
    VALUE(kw_transform_from_columns(NEEDED((const float[16]){1})));
    STATUS(kw_model_find_outsides(NEEDED(the.model), NEEDED((signed char[1]){0}), error));
    STATUS(kw_model_edges(NEEDED(the.model), NEW(model), error));
    STATUS(kw_model_transform(NEEDED(the.model), kw_transform_scaling(xyz(NUMBER(2, 0), 1, 1), x),
                              NEW(model), error));
    STATUS(kw_model_append(NEEDED(the.model), NEEDED(discs()), error));
}

static kw_model *part_for(const kw_model *model)
{
    kw_model *part = NULL;
    kw_model_copy(model, &part, NULL);
    return part;
}

static kw_model *assembly(void)
{
    kw_model *model = discs();
    OK(kw_model_add_part(model, part_for(model), &failure));
    OK(kw_model_add_instance(model, KW_NO_INDEX,
                             (kw_instance){.transform = kw_transform_translation(xyz(9, 0, 0))},
                             &failure));
    OK(kw_model_set_name(model, "pair", &failure));
    return model;
}

static kw_surface *copy_of(const kw_surface *surface)
{
    kw_surface *copy = NULL;
    kw_surface_copy(surface, &copy, NULL);
    return copy;
}

static void assemblies(void)
{
    kw_model *pair = assembly(), *ball = model_of(sphere(1));
    STATUS(kw_model_add_part(NEEDED(the.model), part_for(NEEDED(ball)), error));
    VALUE(kw_model_part_count(NEEDED(pair)));
    VALUE(kw_model_part(NEEDED(pair), INDEX(0, 1)));
    VALUE(kw_model_instance_count(NEEDED(pair)));
    VALUE(kw_model_instance(NEEDED(pair), INDEX(0, 1)));
    STATUS(kw_model_add_instance(
        NEEDED(pair), SIZE(KW_NO_INDEX, 0, 1),
        (kw_instance){INDEX(0, 1), kw_transform_scaling(xyz(NUMBER(2, 0, 1), 2, 2), xyz(0, 0, 0)),
                      OPTIONAL("a")},
        error));
    STATUS(kw_model_flatten(NEEDED(pair), NEW(model), error));
    VALUE(kw_model_name(NEEDED(pair)));
    STATUS(kw_model_set_name(NEEDED(the.model), OPTIONAL("a"), error));
    STATUS(kw_model_add_surface_like(NEEDED(the.model), copy_of(NEEDED(the.surface)), NEEDED(ball),
                                     INDEX(0, 1), error));
    EFFECT(kw_model_set_traits(NEEDED(the.model), INDEX(0, 1), (kw_surface_traits){.body = 3}),
           kw_model_traits(the.model, 0).body == 3);
    kw_model_set_traits(ball, 0, (kw_surface_traits){.body = 3});
    VALUE(kw_model_traits(NEEDED(ball), INDEX(0, 1)).body);
}

void solid_rows(void)
{
    regions();
    topologies();
    places();
    assemblies();
}
