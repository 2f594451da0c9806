// The fitting flags whose value may be a name, a list of numbers or a file.
#pragma once

#include "command.h"

/// Completes the fit's options. Release the job even after a failure.
kw_status fitting_read_flags(job *j);
void fitting_release(job *j);
