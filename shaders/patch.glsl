// What a control shader tells the evaluation shader. PATCH declares a variable as
// `patch out` or `patch in`, and with grids as a plain one.

PATCH(ivec4, net);   // first control point, row length, surface, trims
PATCH(ivec4, spans); // first span's record in u and v; last span, counted from the first
PATCH(vec4, range);  // where it starts in its first span, and where it ends in its last
PATCH(vec4, detail); // equal segments in u and v, or 0; segments in a span; a bit for each sealed side
PATCH(vec4, edge_segments); // equal segments along the sides at low u, low v, high u and high v; or 0
PATCH(int, instance);
PATCH(int, dense); // 1 if its triangles are too small for exact normals to show
