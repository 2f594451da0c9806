// Puts a picture on an object. Its alpha is premultiplied, so that it filters without fringes.
#include "common/try.h"
#include "scene/object.h"

#include <stdlib.h>

// The mean of a square of pixels, as far as the image has them.
static void average(const kw_image *image, int left, int top, int side, unsigned char *texel)
{
    double sum[4] = {0}, count = 0;
    for (ptrdiff_t y = top; y < top + side && y < image->height; y++)
        for (ptrdiff_t x = left; x < left + side && x < image->width; x++) {
            count++;
            const unsigned char *pixel = image->pixels + 4 * (y * image->width + x);
            for (int k = 0; k < 4; k++)
                sum[k] += pixel[3] * (k < 3 ? pixel[k] / 255.0 : 1);
        }
    for (int k = 0; k < 4; k++)
        texel[k] = (unsigned char)lrint(sum[k] / count);
}

static kw_status upload(const kw_image *image, kw_coat *coat, kw_error *error)
{
    const int longest = image->width > image->height ? image->width : image->height;
    const int factor = (longest - 1) / kw_gl_integer(GL_MAX_TEXTURE_SIZE) + 1;
    const int width = (image->width - 1) / factor + 1, height = (image->height - 1) / factor + 1;
    unsigned char *texels = calloc((size_t)width * (size_t)height, 4);
    if (!texels)
        return KW_OUT_OF_MEMORY(error);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            average(image, x * factor, y * factor, factor, texels + 4 * ((ptrdiff_t)y * width + x));
    coat->texture = kw_texture_make(KW_UNIT_PICTURE, GL_RGBA8, width, height, texels, GL_LINEAR);
    coat->bytes = (size_t)width * (size_t)height * 16 / 3;
    free(texels);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    if (GLEW_EXT_texture_filter_anisotropic)
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
    return KW_OK;
}

kw_status kw_object_set_picture(kw_object *object, const kw_image *image,
                                const kw_transform *projection, kw_error *error)
{
    KW_REQUIRE(object, error);
    object->scene->revision++;
    if (!image) {
        if (object->coat.paint != KW_PAINT_FIELD)
            kw_coat_free(&object->coat);
        return KW_OK;
    }
    KW_REQUIRE(image->pixels, error);
    KW_TRY(kw_check_range("the picture's width", image->width, 1, KW_MAX_IMAGE_SIDE, error));
    KW_TRY(kw_check_range("the picture's height", image->height, 1, KW_MAX_IMAGE_SIDE, error));
    for (int k = 0; projection && k < 8; k++)
        if (!kw_in_range(projection->rows[k / 4][k % 4]))
            return KW_FAIL(error, KW_ERROR_ARGUMENT, "the projection must be within +-1e60");
    kw_coat coat = {.paint = projection ? KW_PAINT_PROJECTED : KW_PAINT_PICTURE};
    if (projection)
        coat.projection = kw_affine_of(*projection);
    kw_gl_state saved;
    kw_gl_enter(&saved);
    const kw_status status = kw_gl_leave(&saved, upload(image, &coat, error), error);
    kw_coat_free(status == KW_OK ? &object->coat : &coat);
    if (status == KW_OK)
        object->coat = coat;
    return status;
}
