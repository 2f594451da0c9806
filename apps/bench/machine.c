#include "machine.h"

#include "common/json_text.h"
#include "knotwork/render.h"

#include <GL/glew.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

static json_t *processor(void)
{
    FILE *stream = fopen("/proc/cpuinfo", "r");
    char line[256], name[256] = "";
    while (stream && !*name && fgets(line, sizeof line, stream))
        if (strncmp(line, "model name", 10) == 0 && strchr(line, ':'))
            snprintf(name, sizeof name, "%s", strchr(line, ':') + 2);
    if (stream)
        fclose(stream);
    name[strcspn(name, "\n")] = '\0';
    return json_of_text(name);
}

static json_t *driver(void)
{
    return json_pack("{s:o, s:o, s:o}", "renderer",
                     json_of_text((const char *)glGetString(GL_RENDERER)), "version",
                     json_of_text((const char *)glGetString(GL_VERSION)), "vendor",
                     json_of_text((const char *)glGetString(GL_VENDOR)));
}

json_t *machine_describe(void)
{
    struct utsname system = {0};
    uname(&system);
    char date[32];
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ",
             gmtime_r(&(time_t){time(NULL)}, &(struct tm){0}));
    return json_pack("{s:s, s:s, s:o, s:{s:o, s:i, s:o, s:o, s:o}, s:[]}", "knotwork", kw_version(),
                     "date", date, "driver", driver(), "machine", "processor", processor(), "cores",
                     (int)sysconf(_SC_NPROCESSORS_ONLN), "system", json_of_text(system.sysname),
                     "release", json_of_text(system.release), "architecture",
                     json_of_text(system.machine), "results");
}

json_t *machine_devices(void)
{
    json_t *devices = json_array();
    for (int k = 0; k < kw_context_device_count(); k++) {
        kw_context *context;
        kw_error error;
        json_t *device = kw_context_create_on(k, &context, &error) == KW_OK
                             ? driver()
                             : json_pack("{s:o}", "error", json_of_text(error.message));
        json_object_set_new(device, "device", json_integer(k));
        json_array_append_new(devices, device);
        kw_context_destroy(context);
    }
    return devices;
}
