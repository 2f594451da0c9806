// A command, and the job that it is given.
#pragma once

#include "knotwork/support/try.h"
#include "report.h"
#include "settings.h"

typedef struct job {
    settings settings;
    report report;
    kw_error *error;
} job;

typedef struct command {
    const char *name;
    const char *operands; // as the usage line shows them
    int least_operands, most_operands;
    const char *summary, *description;
    const char *flags; // names, with a space after each
    const char *examples;
    bool reports_on_stdout;
    kw_status (*run)(job *job); // KW_ERROR_ARGUMENT is wrong usage
} command;

// Flags that go together.
#define READ_FLAGS "--columns --as "
#define FIT_FLAGS "--degree --net --tolerance --smooth --tension --param --closed "
#define VIEW_FLAGS "--size --level --z-scale --camera --wireframe "
#define OUTPUT_FLAGS "--output --view --json " VIEW_FLAGS "--plain "

extern const command fit_command, render_command, view_command, info_command, eval_command,
    convert_command;
