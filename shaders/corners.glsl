// The triangle that a geometry shader is given.

#include "instance.glsl"
#include "surfel.glsl"
#include "clip.glsl"

layout(triangles) in;

in Vertex { SURFEL } corners[];
out Vertex { SURFEL };

void emit(vec4 position, Surfel own)
{
    gl_Position = position;
    surfel = own;
#if PLACED
    surfel_net = corners[0].surfel_net;
    surfel_spans = corners[0].surfel_spans;
    surfel_instance = corners[0].surfel_instance;
    surfel_dense = corners[0].surfel_dense;
#endif
    clip_at(own.eye, int(instance_row(corners[0].surfel_instance, TRAITS).y));
    EmitVertex();
}
