#pragma once

/// Fills the texture that is bound to GL_TEXTURE_2D with one row of colours, from low to high.
void kw_colour_map_upload(void);
