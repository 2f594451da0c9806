// The text of OpenSubdiv's shaders, from its library, which is loaded at run time.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

/// The vertex, control or evaluation shader of regular patches, by the numbers 0, 1 and 2, between
/// two texts of the caller's. The caller frees it. NULL if the library is absent.
char *opensubdiv_source(int stage, const char *before, const char *after);

#ifdef __cplusplus
}
#endif
