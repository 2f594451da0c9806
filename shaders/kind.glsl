// The kind of spline. A general program has room for DEGREE_U and DEGREE_V, and is told what it draws.

#if GENERAL
uniform ivec3 kind; // the degrees, and 1 if it is trimmed
#define DEGREES kind.xy
#define HAS_TRIMS (kind.z == 1)
#else
#define DEGREES ivec2(DEGREE_U, DEGREE_V)
#define HAS_TRIMS true
#endif

#define RECORD_TEXELS max((DEGREES + 1) >> 1, 1)
