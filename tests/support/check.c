#include "support/check.h"

#include <ftw.h>
#include <stdio.h>

kw_error failure;

// What is reachable from here at exit is no leak.
static void *volatile *kept;
static char folder[] = "/tmp/knotwork-test-XXXXXX";

void stop_test(const char *file, int line, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vprint_error(format, values);
    va_end(values);
    print_error("\n");
    _fail(file, line);
    abort();
}

void check_refusal(kw_status got, kw_status wanted, const char *words, const char *file, int line)
{
    if (got != wanted || failure.status != wanted || !strstr(failure.message, words))
        stop_test(file, line, "wanted status %d with \"%s\", got %d with \"%s\"", wanted, words,
                  got, got == KW_OK ? "" : failure.message);
}

void check_at_most(double value, double limit, const char *text, const char *file, int line)
{
    if (!(value <= limit))
        stop_test(file, line, "%s is %.6g, over the limit of %.6g", text, value, limit);
}

static void *keep(void *object)
{
    void **link = calloc(2, sizeof *link);
    CHECK(link && object, "out of memory");
    link[0] = (void *)kept;
    link[1] = object;
    kept = link;
    return object;
}

void *scratch(size_t count, size_t size)
{
    return keep(calloc(count + 1, size));
}

kw_curve *keep_curve(kw_curve *curve)
{
    return keep(curve);
}

kw_surface *keep_surface(kw_surface *surface)
{
    return keep(surface);
}

kw_model *keep_model(kw_model *model)
{
    return keep(model);
}

kw_mesh *keep_mesh(kw_mesh *mesh)
{
    return keep(mesh);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

static void remove_folder(void)
{
    nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_path(const char *name)
{
    static bool made;
    if (!made)
        CHECK(mkdtemp(folder) && atexit(remove_folder) == 0, "cannot make a folder");
    made = true;
    const size_t room = sizeof folder + strlen(name) + 1;
    char *path = scratch(room, 1);
    snprintf(path, room, "%s/%s", folder, name);
    return path;
}

const char *scratch_file(const char *name, const char *content)
{
    const char *path = scratch_path(name);
    FILE *stream = fopen(path, "wb");
    CHECK(stream, "cannot write %s", path);
    fputs(content, stream);
    fclose(stream);
    return path;
}
