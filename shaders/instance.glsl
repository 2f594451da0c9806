// The numbers of one instance, laid out as kw_instance_record. A frame that repeats no part has
// them as uniforms.

const int TO_EYE = 0, TO_SHAPE = 3, HEIGHT_ROW = 6, SLOTS = 7, TRAITS = 8, INSTANCE_TEXELS = 9;

#if INSTANCED
uniform samplerBuffer instances;
#define instance_row(instance, row) texelFetch(instances, INSTANCE_TEXELS * (instance) + (row))
#else
uniform vec4 instance_rows[INSTANCE_TEXELS];
#define instance_row(instance, row) instance_rows[row]
#endif

// A map from box coordinates. Multiply a row vector by it.
#define instance_map(instance, first) mat3x4(instance_row(instance, first), instance_row(instance, first + 1), instance_row(instance, first + 2))
