// Texture units, and textures that stay within the device's limits.
#pragma once

#include "knotwork/base.h"

#include <GL/glew.h>

/// Texture units, by what is bound to them.
enum {
    KW_UNIT_POINTS, // buffers
    KW_UNIT_RECORDS,
    KW_UNIT_TRIMS,
    KW_UNIT_TILES,
    KW_UNIT_MARKS,
    KW_UNIT_INSTANCES,
    KW_UNIT_MATERIALS,
    KW_UNIT_COLOUR_MAP, // 2D
    KW_UNIT_PICTURE,
    KW_UNIT_LAYER,
    KW_UNIT_DEPTHS,
    KW_UNIT_OCCLUSION, // 3D
    KW_UNITS
};

void kw_gl_bind(int unit, GLuint texture);

/// What is bound to a unit, which becomes the active one.
GLuint kw_gl_bound(int unit);

/// Sets the bound texture's filter, and clamps it at its edges.
void kw_gl_set_sampling(GLenum target, GLint filter);

/// A new 2D texture, which is left bound to the unit. The formats are GL_R32F, GL_RG32F and
/// GL_DEPTH_COMPONENT32F with floats, and GL_RGBA8 and GL_RGBA16 with bytes. `texels` may be NULL.
GLuint kw_texture_make(int unit, GLenum format, int width, int height, const void *texels,
                       GLint filter);

/// A buffer of texels of four 32-bit numbers, with the texture that reads it.
typedef struct kw_texture_buffer {
    GLuint buffer, texture;
    size_t bytes;
} kw_texture_buffer;

typedef struct kw_upload {
    const char *name; // of what it is for, in a message
    const void *data;
    size_t bytes;
    bool integers;
    bool streamed; // it changes with most frames
} kw_upload;

/// KW_ERROR_LIMIT if a buffer of this size is too large for the device.
kw_status kw_texture_buffer_check(const char *name, size_t bytes, kw_error *error);

/// Checks that, and replaces its content. It is made on first use.
kw_status kw_texture_buffer_fill(kw_texture_buffer *buffer, kw_upload upload, kw_error *error);
void kw_texture_buffer_write(const kw_texture_buffer *buffer, size_t offset, const void *data,
                             size_t bytes);
void kw_texture_buffer_free(kw_texture_buffer *buffer);
