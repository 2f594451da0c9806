#include "knotwork/base.h"

const char *kw_version(void)
{
    return KNOTWORK_VERSION;
}
