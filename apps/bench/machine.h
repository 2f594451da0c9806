// What a run was measured on.
#pragma once

#include "knotwork/base.h"

#include <jansson.h>

/// The version, the date, the machine and the current context's driver, with no results yet.
json_t *machine_describe(void);

/// For each of EGL's devices, its number and its driver, or why it cannot draw.
json_t *machine_devices(void);
