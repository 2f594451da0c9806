#version 410 core
// The soft shadow, which darkens whatever is behind it and fades out before the floor or the
// picture ends.

uniform sampler3D occlusion;
uniform float darkness;
uniform vec3 picture_slopes; // of the sides of the view; z is its depth, if it is orthographic

in vec2 place;
in vec3 eye;
out vec4 colour;

void main()
{
    float hidden = 1 - textureLod(occlusion, vec3(place, 0), 0).r;
    vec2 border = 1 - smoothstep(0.8, 1.0, abs(eye.xy / (picture_slopes.z > 0 ? picture_slopes.z : eye.z) / picture_slopes.xy));
    float fade = (1 - smoothstep(0.25, 0.5, length(place - 0.5))) * border.x * border.y;
    float shade = (0.28 * hidden + 0.42 * hidden * hidden * hidden) * darkness * fade * float(gl_FrontFacing);
    colour = vec4(0.02, 0.02, 0.03, 1) * shade;
}
