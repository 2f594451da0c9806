#version 410 core
// A square of floor under the model, as wide as the grid of light.

uniform mat4 box_to_eye;
uniform mat4 projection;
uniform vec3 sky_scale; // from box coordinates to the grid's
uniform vec3 sky_centre;

out vec2 place;
out vec3 eye;

void main()
{
    place = vec2(gl_VertexID % 2, gl_VertexID / 2);
    eye = (box_to_eye * vec4((place - sky_centre.xy) / sky_scale.xy, -1.001, 1)).xyz;
    gl_Position = projection * vec4(eye, 1);
}
