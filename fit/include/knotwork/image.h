// Pictures in memory.
#ifndef KNOTWORK_IMAGE_H
#define KNOTWORK_IMAGE_H

#include "knotwork/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/// The largest width or height of an image, in pixels.
#define KW_MAX_IMAGE_SIDE 16384

typedef struct kw_image {
    int width, height;
    unsigned char *pixels; ///< sRGB red, green, blue and straight alpha; the top row comes first
} kw_image;

/// Makes a transparent image. KW_ERROR_LIMIT if a side is not from 1 to KW_MAX_IMAGE_SIDE.
KW_API kw_status kw_image_create(int width, int height, kw_image **image, kw_error *error);
KW_API void kw_image_destroy(kw_image *image);

/// Reads a PNG, JPEG or PNM file, by its content, and turns it as its EXIF orientation says.
KW_API kw_status kw_image_read(const char *path, kw_image **image, kw_error *error);

/// Whether the file starts like one of those or, if it cannot be looked into, is named like one.
KW_API bool kw_image_can_read(const char *path);

/// Writes a PNG, safely as kw_file_write does.
KW_API kw_status kw_image_write(const kw_image *image, const char *path, kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
