// Percentiles are by nearest rank. The interval of the median is that of the sign test, which
// assumes nothing of the distribution: the k-th least and k-th greatest of n values miss the median
// with probability 2 P(B < k), where B counts heads in n tosses.
#include "spread.h"

#include "common/vec.h"

#include <stdlib.h>

static int rank_of_interval(int count)
{
    double chance = ldexp(1, -count), below = chance;
    int rank = 0;
    while (2 * (below + chance * (count - rank) / (rank + 1)) <= 0.05) {
        chance *= (double)(count - rank) / (rank + 1);
        below += chance;
        rank++;
    }
    return rank;
}

spread spread_of(double *values, int count)
{
    if (count == 0)
        return (spread){0};
    qsort(values, (size_t)count, sizeof *values, kw_compare_doubles);
    const int rank = rank_of_interval(count);
    return (spread){(values[(count - 1) / 2] + values[count / 2]) / 2,
                    values[0],
                    values[count - 1],
                    values[(95 * count - 1) / 100],
                    values[(99 * count - 1) / 100],
                    values[rank],
                    values[count - 1 - rank]};
}
