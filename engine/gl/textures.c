#include "gl/textures.h"

#include "common/try.h"
#include "gl/output.h"

enum { TEXEL_BYTES = 16 };

void kw_gl_bind(int unit, GLuint texture)
{
    glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
    glBindTexture(unit < KW_UNIT_COLOUR_MAP  ? GL_TEXTURE_BUFFER
                  : unit < KW_UNIT_OCCLUSION ? GL_TEXTURE_2D
                                             : GL_TEXTURE_3D,
                  texture);
}

GLuint kw_gl_bound(int unit)
{
    glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
    return (GLuint)kw_gl_integer(unit < KW_UNIT_COLOUR_MAP  ? GL_TEXTURE_BINDING_BUFFER
                                 : unit < KW_UNIT_OCCLUSION ? GL_TEXTURE_BINDING_2D
                                                            : GL_TEXTURE_BINDING_3D);
}

void kw_gl_set_sampling(GLenum target, GLint filter)
{
    const GLenum names[] = {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER, GL_TEXTURE_WRAP_S,
                            GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
    for (int k = 0; k < 5; k++)
        glTexParameteri(target, names[k], k < 2 ? filter : GL_CLAMP_TO_EDGE);
}

GLuint kw_texture_make(int unit, GLenum format, int width, int height, const void *texels,
                       GLint filter)
{
    const GLenum channels = format == GL_R32F                 ? GL_RED
                            : format == GL_RG32F              ? GL_RG
                            : format == GL_DEPTH_COMPONENT32F ? GL_DEPTH_COMPONENT
                                                              : GL_RGBA;
    GLuint texture;
    glGenTextures(1, &texture);
    kw_gl_bind(unit, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, width, height, 0, channels,
                 channels == GL_RGBA ? GL_UNSIGNED_BYTE : GL_FLOAT, texels);
    kw_gl_set_sampling(GL_TEXTURE_2D, filter);
    return texture;
}

kw_status kw_texture_buffer_check(const char *name, size_t bytes, kw_error *error)
{
    const size_t most = (size_t)kw_gl_integer(GL_MAX_TEXTURE_BUFFER_SIZE);
    if (bytes / TEXEL_BYTES <= most)
        return KW_OK;
    return KW_FAIL(error, KW_ERROR_LIMIT,
                   "the %s need %zu texels, and a buffer on this device holds %zu", name,
                   bytes / TEXEL_BYTES, most);
}

kw_status kw_texture_buffer_fill(kw_texture_buffer *buffer, kw_upload upload, kw_error *error)
{
    KW_TRY(kw_texture_buffer_check(upload.name, upload.bytes, error));
    if (!buffer->buffer) {
        glGenBuffers(1, &buffer->buffer);
        glGenTextures(1, &buffer->texture);
    }
    buffer->bytes = upload.bytes;
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer->buffer);
    glBufferData(GL_COPY_WRITE_BUFFER, upload.bytes > 0 ? (GLsizeiptr)upload.bytes : TEXEL_BYTES,
                 upload.bytes > 0 ? upload.data : NULL,
                 upload.streamed ? GL_STREAM_DRAW : GL_DYNAMIC_DRAW);
    kw_gl_bind(KW_UNIT_MARKS, buffer->texture);
    glTexBuffer(GL_TEXTURE_BUFFER, upload.integers ? GL_RGBA32I : GL_RGBA32F, buffer->buffer);
    return KW_OK;
}

void kw_texture_buffer_write(const kw_texture_buffer *buffer, size_t offset, const void *data,
                             size_t bytes)
{
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer->buffer);
    glBufferSubData(GL_COPY_WRITE_BUFFER, (GLintptr)offset, (GLsizeiptr)bytes, data);
}

void kw_texture_buffer_free(kw_texture_buffer *buffer)
{
    glDeleteTextures(1, &buffer->texture);
    glDeleteBuffers(1, &buffer->buffer);
    *buffer = (kw_texture_buffer){0};
}
