// A device with small limits, which this program makes by answering for the driver.
#include "graphics.h"

#include <dlfcn.h>

static struct {
    GLenum name;
    GLint value;
} limit;

void GLAPIENTRY glGetIntegerv(GLenum pname, GLint *params)
{
    void (*real)(GLenum, GLint *) = (void (*)(GLenum, GLint *))dlsym(RTLD_NEXT, "glGetIntegerv");
    real(pname, params);
    if (pname == limit.name)
        *params = limit.value;
}

static void lower(GLenum name, GLint value)
{
    limit.name = name;
    limit.value = value;
}

TEST(what_no_buffer_holds_is_refused_and_the_scene_is_kept)
{
    OK(kw_renderer_set_model(renderer, model_of(sphere(1)), &failure));
    lower(GL_MAX_TEXTURE_BUFFER_SIZE, 1000);
    REFUSED(kw_renderer_set_model(renderer, model_of(hills(40, xyz(0, 0, 0))), &failure),
            KW_ERROR_LIMIT, "control points need 1600 texels");
    REFUSED(kw_renderer_set_data(renderer, scratch(1001, sizeof(kw_vec3)), 1001, &failure),
            KW_ERROR_LIMIT, "data points");
    const kw_view view = sharp_view(0);
    const kw_image image = picture(&view, 40, 40);
    assert_true(covered(&image) > 900);
    for (int k = 0; k < 200; k++)
        repeat(kw_scene_object(scene, 0), shift(k, 0, 0));
    REFUSED(kw_renderer_picture(renderer, &view, &(kw_image){40, 40, image.pixels}, NULL, &failure),
            KW_ERROR_LIMIT, "instances");
    lower(0, 0);
}

TEST(a_picture_is_split_to_fit_the_device)
{
    OK(kw_renderer_set_model(renderer, model_of(hills(9, xyz(0, 0, 0))), &failure));
    const kw_material clear = kw_material_preset(KW_PRESET_TRANSPARENT);
    kw_view view = kw_view_defaults();
    view.material = &clear;
    view.axes = true;
    const kw_image whole = picture(&view, 150, 110);
    lower(GL_MAX_RENDERBUFFER_SIZE, 101);
    const kw_image split = picture(&view, 150, 110);
    lower(0, 0);
    AT_MOST(changed(&whole, &split), 0.001);
}

TEST(a_large_texture_is_shrunk_and_a_fine_field_is_refused)
{
    OK(kw_renderer_set_model(renderer, square(), &failure));
    kw_object *object = kw_scene_object(scene, 0);
    const kw_image white = {200, 100, memset(scratch(200, 400), 255, 80000)};
    const kw_view view = sharp_view(1);
    const size_t bare = report_of(&view, 8, 8).buffer_bytes;
    lower(GL_MAX_TEXTURE_SIZE, 64);
    OK(kw_object_set_picture(object, &white, NULL, &failure));
    assert_int_equal(report_of(&view, 8, 8).buffer_bytes - bare, 50 * 25 * 16 / 3);
    kw_scalar_field field = {.spline = sphere(1)};
    OK(kw_object_set_field(object, &field, &failure));
    field.resolution = 65;
    REFUSED(kw_object_set_field(object, &field, &failure), KW_ERROR_LIMIT, "the limit is 64");
    lower(0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_no_buffer_holds_is_refused_and_the_scene_is_kept),
        cmocka_unit_test(a_picture_is_split_to_fit_the_device),
        cmocka_unit_test(a_large_texture_is_shrunk_and_a_fine_field_is_refused),
    };
    return cmocka_run_group_tests(tests, start_graphics, stop_graphics);
}
