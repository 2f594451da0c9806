#pragma once

/// Millimetres in one unit; 0 if the units are not known.
double kw_millimetres_per(const char *units);
