// The caller's OpenGL state, which every public function puts back.
#pragma once

#include "gl/output.h"
#include "gl/textures.h"

enum { KW_SWITCHES = 25, KW_BUFFER_TARGETS = 4, KW_PIXEL_SETTINGS = 12, KW_COLOUR_BUFFERS = 8 };

typedef struct kw_gl_state {
    GLint program, vertex_array, patch_vertices;
    GLint active_texture, textures[KW_UNITS], samplers[KW_UNITS];
    GLint buffers[KW_BUFFER_TARGETS], pixel_settings[KW_PIXEL_SETTINGS];
    GLint read_framebuffer, renderbuffer;
    GLint polygon_mode[2], depth_function, front_face, cull_face, blend[6];
    GLfloat sample_shading, polygon_offset[2];
    GLboolean switches[KW_SWITCHES], blending, masks[KW_COLOUR_BUFFERS][4];
    bool paused; // the caller's transform feedback
    kw_gl_output output;
} kw_gl_state;

/// Saves the state, and then sets the defaults that the engine relies on.
void kw_gl_enter(kw_gl_state *saved);

/// Restores the state. Returns `status`, or KW_ERROR_GRAPHICS if OpenGL has reported a fault.
kw_status kw_gl_leave(const kw_gl_state *saved, kw_status status, kw_error *error);

/// KW_ERROR_GRAPHICS if OpenGL has reported a fault since it was last asked.
kw_status kw_gl_check(kw_error *error);

typedef enum kw_blending { KW_BLEND_NONE, KW_BLEND_OVER, KW_BLEND_UNDER } kw_blending;

/// Of premultiplied colours, with the first colour buffer.
void kw_gl_blend(kw_blending blending);

/// Whether the caller has a query of this kind running, so that the engine can start none.
bool kw_gl_is_querying(GLenum target);
