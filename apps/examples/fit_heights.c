// Fits scattered heights, and evaluates the surface between them.
#include <knotwork/knotwork.h>

#include <math.h>

enum { COUNT = 500 };

int main(void)
{
    kw_vec3 samples[COUNT];
    for (int k = 0; k < COUNT; k++) {
        const double x = fmod(k * 0.7548776662, 1), y = fmod(k * 0.5698402910, 1);
        samples[k] = (kw_vec3){x, y, sin(3 * x) * cos(2 * y)};
    }

    const kw_points points = {.points = samples, .count = COUNT};
    kw_surface *surface;
    kw_fit_report report;
    kw_error error;
    if (kw_fit_scattered(&points, NULL, &surface, &report, &error) != KW_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }

    printf("net: %zu x %zu\n", report.net[KW_U], report.net[KW_V]);
    printf("height: %.5f\n", kw_surface_point(surface, 0.5, 0.25).z);
    printf("Gaussian curvature: %.5f\n", kw_surface_curvature(surface, 0.5, 0.25).gaussian);
    kw_surface_destroy(surface);
    return 0;
}
