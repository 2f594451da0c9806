// A vertex of an instanced grid.

uniform ivec3 grid; // its rows and its columns of segments, and the number of the first instance

void place_in_grid()
{
    ivec2 at = ivec2(gl_VertexID / (grid.y + 1), gl_VertexID % (grid.y + 1));
    place_vertex(mix(vec2(at) / vec2(grid.xy), vec2(1), equal(at, grid.xy)));
    if (!is_wanted(instance, net.z))
        gl_Position = vec4(2, 2, 2, 1);
}
