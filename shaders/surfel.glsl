// What each vertex hands on to the pixels. Only what a variant needs is passed, as a software
// renderer pays for every number.

// The values of kw_colouring, and those of kw_paint.
#define HEIGHT 0
#define GLAZE 1
#define GAUSSIAN 2
#define MEAN 3
#define RESIDUAL 4
#define NORMAL 5
#define LEVEL 6
#define ZEBRA 7
#define STD_ERROR 8
#define OWN 9
#define FIELD 10
#define PICTURE 11
#define PROJECTED 12

// The values of kw_lighting.
#define MATTE 0
#define STUDIO 1
#define LAMPS 2

// The values of kw_stage.
#define COLOURS 0
#define LAYER 1
#define EDGES 2
#define OUTLINES 3
#define CAPTURE 4

#define CURVE (DEGREE_V == 0)
#define STROKE (STAGE == EDGES || STAGE == OUTLINES)
#define CURVATURE (COLOURING == GAUSSIAN || COLOURING == MEAN)
#define EVALUATED (EXACT == 1 || CURVATURE)
#define MAPPED (COLOURING == RESIDUAL || COLOURING == STD_ERROR)
#define TEXTURED (MAPPED || COLOURING >= OWN)
#define PLACED (EVALUATED || TRIMMED == 1 || LINES == 1 || TEXTURED || MATERIALS == 1 || CLIPPED == 1)
#define SEEN (LIGHTING != MATTE || COLOURING == ZEBRA || TRIMMED == 1 || CLIPPED == 1 || STAGE == LAYER || STAGE == OUTLINES)
#define IN_SHAPE (LIGHTING == STUDIO || COLOURING == PROJECTED)

struct Surfel {
    vec4 normal_height; // the normal in eye coordinates, and z in the scene's box
#if PLACED
    vec4 place; // u and v from 0 to 1, and in spans from the patch's first
#endif
#if SEEN
    vec3 eye;
#endif
#if IN_SHAPE
    vec3 point; // in the box of the object's whole model
#endif
#if LIGHTING == STUDIO
    vec3 outward; // the normal in that model's grid of light
#endif
#if COLOURING == LEVEL
    float level;
#endif
#if STROKE
    float across; // pixels from the middle of the line
#endif
};

#if PLACED
#define SURFEL Surfel surfel; flat ivec4 surfel_net; flat ivec4 surfel_spans; flat int surfel_instance; flat int surfel_dense;
#else
#define SURFEL Surfel surfel;
#endif
