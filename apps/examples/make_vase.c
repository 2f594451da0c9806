// Makes a fluted vase that holds a litre, and writes it for a slicer and for CAD.
#include <knotwork/knotwork.h>

int main(void)
{
    const kw_vec3 profile[] = {{30, 0, 0}, {52, 55, 0}, {42, 115, 0}, {24, 160, 0}, {32, 190, 0}};
    kw_design design = kw_design_defaults();
    design.profile = (kw_points){.points = profile, .count = 5};
    design.wall = 2;
    design.capacity = 1000;
    design.flutes = (kw_flutes){.count = 12, .twist = 45};

    kw_model *vase;
    kw_vessel_report report;
    kw_error error;
    kw_status status = kw_vessel_build(&design, &vase, &report, &error);
    if (status == KW_OK)
        status = kw_model_write(vase, "vase.stl", &error);
    if (status == KW_OK)
        status = kw_model_write(vase, "vase.step", &error);
    kw_model_destroy(vase);

    if (status == KW_OK)
        printf("height: %.1f mm\nmaterial: %.1f ml\n", report.height, report.material);
    else
        fprintf(stderr, "%s\n", error.message);
    return status != KW_OK;
}
