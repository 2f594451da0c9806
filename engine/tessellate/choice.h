// Which program draws a run.
#pragma once

#include "tessellate/submit.h"

typedef struct kw_choice {
    const kw_pass *pass;
    const kw_frame *frame;
    kw_variant covers[2]; // of the splines up to cubics, and of the others
    bool many_planes;
    int allowance; // how many more special programs may be built
} kw_choice;

bool kw_run_is_in_stage(const kw_run *run, kw_stage stage);

kw_choice kw_choice_begin(const kw_pass *pass, const kw_frame *frame);

/// Without `exact`, it has no exact normals. The program is then taken to be built.
kw_program_key kw_choice_of(kw_choice *choice, const kw_run *run, bool exact);
