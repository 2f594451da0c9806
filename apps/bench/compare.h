// Two saved runs, side by side.
#pragma once

#include "results.h"

/// Gives a document like a run's. It has a row from A and then one from B for each case and method
/// that both timed, and B's has the ratio of their times.
kw_status compare_runs(const char *const paths[2], json_t **document, kw_error *error);
void compare_print(FILE *stream, const json_t *document);
