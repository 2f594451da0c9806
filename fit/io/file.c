// Writing a file so that a failure leaves the old one as it was.
#include "base/error.h"
#include "knotwork/io.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static kw_status cannot_write(kw_error *error)
{
    return KW_FAIL(error, KW_ERROR_FILE, "cannot write: %s", strerror(errno));
}

static kw_status write_and_close(FILE *stream, kw_file_writer *writer, const void *context,
                                 kw_error *error)
{
    if (!stream)
        return cannot_write(error);
    kw_status status = writer(stream, context, error);
    if (fflush(stream) != 0 || ferror(stream))
        status = cannot_write(error);
    if (fclose(stream) != 0 && status == KW_OK)
        status = cannot_write(error);
    return status;
}

// In the target's folder, since a rename cannot cross file systems.
static FILE *open_beside(const char *target, char temporary[PATH_MAX])
{
    const char *slash = strrchr(target, '/');
    const int folder = slash ? (int)(slash - target + 1) : 0;
    for (int attempt = 0; attempt < 1000; attempt++) {
        if (snprintf(temporary, PATH_MAX, "%.*s.knotwork-%ld-%d.tmp", folder, target,
                     (long)getpid(), attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        FILE *stream = fopen(temporary, "wbx");
        if (stream || errno != EEXIST)
            return stream;
    }
    return NULL;
}

static kw_status replace(const char *path, kw_file_writer *writer, const void *context,
                         kw_error *error)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) // a pipe or a device must not be renamed over
        return write_and_close(fopen(path, "wb"), writer, context, error);
    if (exists && access(path, W_OK) != 0)
        return cannot_write(error);

    char resolved[PATH_MAX], temporary[PATH_MAX];
    const char *target = exists && realpath(path, resolved) ? resolved : path;
    FILE *stream = open_beside(target, temporary);
    if (!stream)
        return cannot_write(error);
    if (exists)
        fchmod(fileno(stream), old.st_mode & 0777);
    kw_status status = write_and_close(stream, writer, context, error);
    if (status == KW_OK && rename(temporary, target) != 0)
        status = cannot_write(error);
    if (status != KW_OK)
        remove(temporary);
    return status;
}

kw_status kw_file_write(const char *path, kw_file_writer *writer, const void *context,
                        kw_error *error)
{
    const kw_status status = replace(path, writer, context, error);
    if (status != KW_OK)
        kw_error_prefix(error, "%s", path);
    return status;
}
