// What a list of times says.
#pragma once

typedef struct spread {
    double median, least, most;
    double p95, p99;
    double low, high; // a 95% interval of the median; under 6 times, it is their range
} spread;

/// Sorts the values.
spread spread_of(double *values, int count);
