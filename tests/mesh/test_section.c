// Sections of meshes, and the edges of drawings, against closed forms.
#include "support/shapes.h"

static double section_area(const kw_model *model, kw_plane plane, size_t faces)
{
    kw_mesh *mesh;
    kw_model *section;
    kw_topology *topology;
    OK(kw_mesh_create(model, NULL, &mesh, &failure));
    OK(kw_mesh_section(keep_mesh(mesh), plane, &section, &failure));
    assert_int_equal(kw_model_surface_count(keep_model(section)), faces);
    if (faces == 0)
        return 0;
    NEAR_POINT(kw_surface_normal(kw_model_surface(section, 0), 0, 0), kw_normalize(plane.normal),
               1e-12);
    OK(kw_topology_create(section, KW_CAPS_NONE, &topology, &failure));
    const double area = topology->area;
    kw_topology_destroy(topology);
    return area;
}

static kw_model *turned(const kw_curve *profile, bool capped)
{
    kw_surface *surface;
    OK(kw_revolve(profile, (kw_axis){.direction = {0, 0, 1}}, 360, &surface, &failure));
    kw_model *model = model_of(keep_surface(surface));
    kw_model_set_capped(model, 0, capped);
    return model;
}

static void add_moved(kw_model *model, const kw_model *other, kw_vec3 offset)
{
    kw_model *moved;
    OK(kw_model_transform(other, kw_transform_translation(offset), &moved, &failure));
    OK(kw_model_append(model, keep_model(moved), &failure));
}

TEST(any_plane_cuts_a_disc_from_a_ball)
{
    kw_random random = {1};
    for (int k = 0; k < 10; k++) {
        const kw_plane plane = {random_point(&random, 1), random_point(&random, 1)};
        const double height = kw_dot(plane.point, kw_normalize(plane.normal));
        NEAR(section_area(model_of(sphere(2)), plane, 1), M_PI * (4 - height * height), 0.02);
    }
    section_area(model_of(sphere(2)), (kw_plane){{0, 0, 3}, {0, 0, 1}}, 0);
}

TEST(a_plane_through_vertices_and_a_seam_cuts_both_walls_of_a_tube)
{
    const kw_model *tube =
        turned(POLYGON({1, 0, 0}, {3, 0, 0}, {3, 0, 1}, {1, 0, 1}, {1, 0, 0}), false);
    NEAR(section_area(tube, (kw_plane){.normal = {0, 1, 0}}, 2), 4, 1e-5);
    NEAR(section_area(tube, (kw_plane){{0, 0, 0.5}, {0, 0, -1}}, 1), 8 * M_PI, 0.02);
}

TEST(solids_that_overlap_are_one_face_and_an_open_shell_is_none)
{
    kw_model *model = model_of(sphere(1));
    add_moved(model, model_of(sphere(1)), xyz(1, 0, 0));
    add_moved(model, turned(POLYGON({1, 0, -1}, {1, 0, 1}), false), xyz(0, 4, 0));
    NEAR(section_area(model, (kw_plane){.normal = {0, 0, 1}}, 1), 4 * M_PI / 3 + sqrt(3) / 2, 0.02);
}

static double edge_length(const kw_model *model)
{
    kw_model *edges;
    OK(kw_model_edges(model, &edges, &failure));
    double length = 0;
    for (size_t k = 0; k < kw_model_curve_count(edges); k++) {
        const kw_interval domain = kw_curve_domain(kw_model_curve(edges, k));
        const double step = (domain.max - domain.min) / 4000;
        for (int n = 0; n < 4000; n++)
            length +=
                kw_distance(kw_curve_point(kw_model_curve(edges, k), domain.min + n * step),
                            kw_curve_point(kw_model_curve(edges, k), domain.min + (n + 1) * step));
    }
    kw_model_destroy(edges);
    return length;
}

TEST(edges_are_rims_and_creases_but_not_seams)
{
    NEAR(edge_length(model_of(sphere(1))), 0, 0);
    NEAR(edge_length(turned(POLYGON({1, 0, 0}, {3, 0, 1}, {2, 0, 2}), true)), 12 * M_PI, 1e-4);
    NEAR(edge_length(turned(POLYGON({1, 0, 0}, {2, 0, 1}, {3, 0, 2}), false)), 8 * M_PI, 1e-4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_plane_cuts_a_disc_from_a_ball),
        cmocka_unit_test(a_plane_through_vertices_and_a_seam_cuts_both_walls_of_a_tube),
        cmocka_unit_test(solids_that_overlap_are_one_face_and_an_open_shell_is_none),
        cmocka_unit_test(edges_are_rims_and_creases_but_not_seams),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
