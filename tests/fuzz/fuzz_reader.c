// A libFuzzer target for one reader. FUZZ_EXTENSION picks it, together with the seeds.
#include "knotwork/knotwork.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *extension = getenv("FUZZ_EXTENSION");
    char path[64];
    snprintf(path, sizeof path, "input-%ld.%s", (long)getpid(), extension ? extension : "txt");
    FILE *stream = fopen(path, "wb");
    if (!stream || fwrite(bytes, 1, size, stream) != size || fclose(stream) != 0)
        abort();
    kw_error error = {0};
    kw_image *image = NULL;
    kw_input *input = NULL;
    kw_read_options options = kw_read_defaults();
    options.layout = size % 2 ? KW_LAYOUT_AUTO : (kw_layout)(size / 2 % (KW_LAYOUT_CONTROLS + 1));
    const kw_status status = extension && strcmp(extension, "pgm") == 0
                                 ? kw_image_read(path, &image, &error)
                                 : kw_input_read(path, &options, &input, &error);
    if (status == KW_ERROR_MEMORY || (status != KW_OK && !strstr(error.message, path))) {
        fprintf(stderr, "a failure must have a cause and name the file: %s\n", error.message);
        abort();
    }
    kw_image_destroy(image);
    kw_input_destroy(input);
    remove(path);
    return 0;
}
