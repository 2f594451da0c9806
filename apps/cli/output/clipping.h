// The planes of --clip.
#pragma once

#include "job.h"

bool clipping_is_asked(const job *j);

/// Puts them in the job's view, which has its camera.
kw_status clipping_choose(job *j, const kw_model *model);
