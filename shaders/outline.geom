#version 410 core
#extension GL_GOOGLE_include_directive : require
// Draws where a curved face turns away from the eye: the zeros of the normal's part along the line
// of sight, interpolated over each triangle (Hertzmann and Zorin 2000). The face itself would hide
// the inner half of such a line, so it is moved to the side of the fold that is empty.

#include "corners.glsl"
#include "lens.glsl"

layout(triangle_strip, max_vertices = 4) out;

uniform vec2 stroke; // half its width, and how far it is lifted, in pixels

// Positive if the side that faces the eye is the nearer one, so that normals point out of the fold.
float convexity(vec3 facing)
{
    vec3 a = corners[1].surfel.eye - corners[0].surfel.eye, b = corners[2].surfel.eye - corners[0].surfel.eye;
    float size = 1 / max(length(a), 1e-18);
    vec3 normal = cross(a * size, b * size);
    vec3 gradient = (facing.y - facing.x) * cross(b, normal) + (facing.z - facing.x) * cross(normal, a);
    return dot(gradient, towards_eye(corners[0].surfel.eye)) < 0 ? -1.0 : 1.0;
}

void emit_end(Surfel from, Surfel to, float share, float side)
{
    from.eye = mix(from.eye, to.eye, share);
#if PLACED
    from.place = mix(from.place, to.place, share);
#endif
    vec4 position = lifted(from.eye, stroke.y);
    vec2 way = side * pixel_step(position, mix(from.normal_height.xyz, to.normal_height.xyz, share));
    way *= inversesqrt(max(dot(way, way), 1e-36));
    for (int k = -1; k <= 1; k += 2) {
        from.across = k * stroke.x;
        emit(shifted(position, way * (from.across + 0.6 * stroke.x)), from);
    }
}

void main()
{
    vec3 facing;
    for (int k = 0; k < 3; k++)
        facing[k] = dot(corners[k].surfel.normal_height.xyz, towards_eye(corners[k].surfel.eye)) - 1e-4;
    float side = convexity(facing);
    for (int k = 0; k < 3; k++) {
        int next = (k + 1) % 3;
        if ((facing[k] > 0) != (facing[next] > 0))
            emit_end(corners[k].surfel, corners[next].surfel, facing[k] / (facing[k] - facing[next]), side);
    }
}
