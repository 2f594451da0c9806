#include "flags.h"

#include <string.h>

#define AT(member) offsetof(settings, member)

const flag flags[] = {
    {"--output", "FILE", "write this file, in the format of its extension; may repeat",
     "a file name", as_texts, AT(outputs)},
    {"--view", NULL, "open the result in a window", NULL, as_switch, AT(open_window)},
    {"--json", NULL, "print the report as one JSON object on standard output", NULL, as_switch,
     AT(json)},

    {"--columns", "X,Y,Z[,W]", "columns of a table, by name or by number from 1; W is a weight",
     "names or numbers", as_text, AT(read.columns)},
    {"--as", LAYOUTS, "each row of a table is x, y and a height; or each cell is a height", NULL,
     as_layout, AT(read.layout)},

    {"--degree", "P[xQ]", "degree; 3 by default", "whole numbers from 1 to 31, such as 3 or 3x2",
     as_degree, AT(fit.degree)},
    {"--net", "N[xM]", "number of control points",
     "whole numbers of at least 2, such as 32 or 40x20", as_net, AT(fit.net)},
    {"--tolerance", "E", "use as few control points as keep every error within E",
     "a positive number", as_positive, AT(fit.tolerance)},
    {"--smooth", "auto|LAMBDA",
     "weight of the bending penalty; auto by default for scattered points",
     "auto, or a number that is not negative", as_smoothing, AT(fit.smoothing)},
    {"--tension", "T", "penalise slope too, to level out gaps; automatic with --smooth auto",
     "a number that is not negative", as_not_negative, AT(fit.tension)},
    {"--param", PARAMETERS, "how ordered 3D points are spaced in their parameters", NULL,
     as_parameters, AT(fit.parameters)},
    {"--closed", "[=u|v|uv|none]", "join the ends smoothly; alone, wherever they are a step apart",
     "u, v, uv or none", as_closure, AT(fit.closed)},

    {"--no-trim", NULL, "keep the whole rectangle, with its guesses where there is no data", NULL,
     as_off, AT(fit.trim)},

    {"--corners", "LIST|all|none", "points where the curve turns sharply, by number from 1",
     "numbers, all or none", as_text, AT(corners)},
    {"--corner-angle", "DEG", "make a corner wherever the points turn by this much",
     "an angle up to 180", as_positive, AT(fit.corner_angle)},
    {"--pin-ends", NULL, "with --net or --tolerance, meet the end points exactly", NULL, as_switch,
     AT(fit.pin_ends)},
    {"--method", METHODS, "what joins the points; a spline by default", NULL, as_method,
     AT(method)},
    {"--circle", "R[,R2]", "instead of points, an exact circle or ellipse about the origin",
     "one or two positive radii", as_radii, AT(circle)},

    {"--wall", "MM", "thickness of the wall; it makes a closed vessel with an open mouth",
     "a number that is not negative", as_not_negative, AT(design.wall)},
    {"--base", "MM", "thickness of a vessel's floor, or of the base under a relief",
     "a positive number", as_positive, AT(base)},
    {"--height", "MM", "overall height", "a positive number", as_positive, AT(design.height)},
    {"--capacity", "ML", "scale the profile to hold this much, up to the brim", "a positive number",
     as_positive, AT(design.capacity)},
    {"--foot", "H[,R[,W]]", "stand on a ring of this height, outer radius and width",
     "one to three sizes, such as 4 or 4,22,3", as_foot, AT(design.foot)},
    {"--flutes", "N", "number of grooves up the side", "a whole number up to 200", as_flutes,
     AT(design.flutes.count)},
    {"--flute-depth", "MM", "their depth at the widest radius", "a positive number", as_positive,
     AT(design.flutes.depth)},
    {"--twist", "DEG", "how far the flutes or the section turn from start to end", "an angle",
     as_number, AT(twist)},
    {"--handle", "[=yes|no]", "add a handle", "yes or no", as_yes_or_no, AT(design.handle.present)},
    {"--handle-ends", "LOW,HIGH", "where it joins, as shares of the height; 0.27,0.8 by default",
     "two numbers between 0 and 1", as_two_sizes, AT(design.handle.ends)},
    {"--handle-reach", "MM", "how far it stands out", "a positive number", as_positive,
     AT(design.handle.reach)},
    {"--handle-section", "W,T", "its width and thickness", "two sizes, such as 12,7", as_two_sizes,
     AT(design.handle.section)},
    {"--angle", "DEG", "how far round; 360 by default", "an angle", as_number, AT(design.angle)},
    {"--axis", "x|y|z|X,Y,Z", "direction of the axis; z by default",
     "x, y, z or three numbers, not all 0", as_direction, AT(axis.direction)},
    {"--through", "X,Y,Z", "a point on the axis; the origin by default", "three numbers", as_vector,
     AT(axis.point)},
    {"--along", "X,Y,Z", "move by this vector, instead of --height and --axis", "three numbers",
     as_vector, AT(along)},
    {"--frames", FRAMES, "how the section turns: least, with the bend, or never tilting", NULL,
     as_frames, AT(sweep.frames)},
    {"--up", "x|y|z|X,Y,Z", "where the section's y axis points; z by default",
     "x, y, z or three numbers, not all 0", as_direction, AT(sweep.up)},
    {"--scale", "S1|S0,S1", "size of the section at the start and at the end",
     "one or two numbers that are not negative", as_scales, AT(sweep.scale)},
    {"--no-align", NULL, "keep each section's direction and start point", NULL, as_switch,
     AT(no_align)},

    {"--mesh-tolerance", "E",
     "largest gap between a mesh and the surface; 1e-4 of its size by default", "a positive number",
     as_positive, AT(mesh.tolerance)},
    {"--solid", NULL, "close every opening of a mesh; a height field becomes a relief", NULL,
     as_switch, AT(solid)},
    {"--open", NULL, "leave the ends of a mesh open", NULL, as_switch, AT(open)},
    {"--width", "MM", "scale a relief's longer side to this", "a positive number", as_positive,
     AT(mesh.width)},

    {"--colour", COLOURINGS, "what the colours show; height by default, and glaze for vessels",
     NULL, as_colouring, AT(view.colouring)},
    {"--colour-map", COLOUR_MAPS, "the colours for height, curvature, residual or level", NULL,
     as_colour_map, AT(view.colour_map)},
    {"--range", "LOW,HIGH", "the values at the ends of the colour bar", "two rising numbers",
     as_range, AT(view.range)},
    {"--glaze", "COLOUR", "#rrggbb, or " KW_COLOUR_NAMES, "#rrggbb, or " KW_COLOUR_NAMES, as_colour,
     AT(design.glaze)},
    {"--size", "WxH", "size of the picture or window, in pixels; 1280x960 by default",
     "a width and height from 1 to 16384, such as 1600x900", as_size, AT(size)},
    {"--pixel-error", "E", "farthest a drawn point may be from its true place; 0.5 by default",
     "a positive number", as_positive, AT(view.pixel_error)},
    {"--level", "N", "instead, N segments in every knot span", "a whole number from 1 to 1024",
     as_level, AT(view.level)},
    {"--spacing", SPACINGS, "how the tessellator divides an edge; even and odd are fractional",
     NULL, as_spacing, AT(view.spacing)},
    {"--z-scale", "S", "draw or print z at S times the scale of x; 1 is true scale",
     "a positive number", as_positive, AT(view.z_scale)},
    {"--camera", "AZ,EL|" VIEWS,
     "degrees round z and above the xy plane, or an orthographic view by name",
     "a view's name, or two angles, the second from -90 to 90, such as 30,20", as_camera,
     AT(view.camera)},
    {"--orthographic", "[=yes|no]", "no perspective", "yes or no", as_yes_or_no,
     AT(view.camera.orthographic)},
    {"--zoom", "M", "magnify the middle of the picture", "a positive number", as_positive,
     AT(zoom)},
    {"--turntable", "N", "write N pictures of one whole turn, numbered from 000",
     "a whole number from 1", as_ordinal, AT(turntable)},
    {"--axes", "[=yes|no]", "axes and a colour bar; by default for data and curves", "yes or no",
     as_yes_or_no, AT(view.axes)},
    {"--title", "TEXT", "a title above the picture", "some text", as_text, AT(view.title)},
    {"--x-label", "TEXT", "name of the x axis; by default its column's", "some text", as_text,
     AT(view.labels[0])},
    {"--y-label", "TEXT", "the same for y", "some text", as_text, AT(view.labels[1])},
    {"--z-label", "TEXT", "the same for z", "some text", as_text, AT(view.labels[2])},
    {"--background", BACKGROUNDS, "light by default", NULL, as_background, AT(view.background)},
    {"--contours", "[=STEP]", "draw lines of equal height", "a positive number", as_contours,
     AT(view)},
    {"--knot-lines", NULL, "draw the edges of the knot spans", NULL, as_switch,
     AT(view.knot_lines)},
    {"--control-net", NULL, "draw the control points, and the lines between them", NULL, as_switch,
     AT(view.control_net)},
    {"--data-points", NULL, "draw the points that were fitted", NULL, as_switch,
     AT(view.data_points)},
    {"--data", "FILE", "the points that a saved model was fitted to", "a file name", as_text,
     AT(data)},
    {"--curve-width", "PIXELS", "of curves; 2.5 by default", "a positive number", as_positive,
     AT(view.curve_width)},
    {"--wireframe", NULL, "draw the edges of the triangles", NULL, as_switch, AT(view.wireframe)},
    {"--plain", NULL, "the model alone, on a transparent background", NULL, as_switch,
     AT(view.plain)},

    {"--grid", "N[xM]", "sample evenly, edges included; 11x11 by default",
     "whole numbers of at least 2, such as 50 or 40x20", as_counts, AT(grid)},
    {"--at", "U[,V]", "sample at these parameters; may repeat",
     "one or two numbers, such as 0.5,0.25", as_parameter, AT(at)},
    {"--points", "FILE", "sample at the parameters in the first two columns of a table",
     "a file name", as_text, AT(points)},
    {"--surface", "K", "only this surface, counted from 1", "a whole number from 1", as_ordinal,
     AT(surface)},
    {"--curve", "K", "only this curve, counted from 1", "a whole number from 1", as_ordinal,
     AT(curve)},

    {"--scenes", "LIST", "of patches, terrain and vase", "a list with commas between", as_text,
     AT(bench.scenes)},
    {"--levels", "LIST", "segments in a knot span; 16 by default", "a list with commas between",
     as_text, AT(bench.levels)},
    {"--pixel-errors", "LIST",
     "for adaptive levels; the other methods match the error that is measured",
     "a list with commas between", as_text, AT(bench.pixel_errors)},
    {"--degrees", "LIST", "of the patches or the terrain; 3 by default",
     "a list with commas between", as_text, AT(bench.degrees)},
    {"--patches", "LIST", "how many patches, or knot spans of the terrain; 256 by default",
     "a list with commas between", as_text, AT(bench.patches)},
    {"--spacings", "LIST", "of equal, even and odd", "a list with commas between", as_text,
     AT(bench.spacings)},
    {"--sizes", "LIST", "of pictures, such as 640x360; 1280x720 by default",
     "a list with commas between", as_text, AT(bench.sizes)},
    {"--methods", "LIST", "of uniform, mesh, remesh, glu and glu-callbacks, beside tessellation",
     "a list with commas between", as_text, AT(bench.methods)},
    {"--repeats", "N", "timed frames for each method, up to 1000; by default 3 to 9",
     "a whole number from 1", as_ordinal, AT(bench.frames)},

    {"--help", NULL, "show this help", NULL, as_switch, AT(help)},
    {0},
};

settings settings_defaults(void)
{
    return (settings){.read = kw_read_defaults(),
                      .fit = kw_fit_defaults(),
                      .view = kw_view_defaults(),
                      .size = {1280, 960},
                      .mesh = kw_mesh_defaults(),
                      .design = kw_design_defaults(),
                      .axis.direction = {0, 0, 1},
                      .sweep = kw_sweep_defaults(),
                      .grid = {11, 11}};
}

bool flag_listed(const char *names, const char *name)
{
    const size_t length = strlen(name);
    for (const char *at = strstr(names, name); at; at = strstr(at + 1, name))
        if (at[length] == ' ')
            return true;
    return false;
}

const char *flag_given(const settings *s, const char *names)
{
    for (int k = 0; k < s->given.count; k++)
        if (flag_listed(names, s->given.items[k]))
            return s->given.items[k];
    return NULL;
}

void flags_apply_again(settings *s, const char *names)
{
    for (int k = 0; k < s->given.count; k++)
        for (const flag *f = flags; f->name; f++)
            if (f->name == s->given.items[k] && flag_listed(names, f->name))
                f->read(s->values.items[k], (char *)s + f->offset);
}
