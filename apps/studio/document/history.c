#include "history.h"

#include <stdlib.h>
#include <string.h>

bool history_record(history *h, const document *d)
{
    document *copy =
        h->count > 0 && document_equals(h->steps[h->now], d) ? NULL : malloc(sizeof *copy);
    if (!copy)
        return false;
    while (h->count > h->now + 1)
        free(h->steps[--h->count]);
    if (h->count == MOST_STEPS) {
        free(h->steps[0]);
        memmove(h->steps, h->steps + 1, (size_t)--h->count * sizeof(document *));
    }
    h->now = h->count++;
    h->steps[h->now] = memcpy(copy, d, sizeof *copy);
    return true;
}

// Where the document is saved is not an edit.
bool history_step(history *h, int way, document *d)
{
    if (!history_has(h, way))
        return false;
    h->now += way;
    memcpy(d, h->steps[h->now], offsetof(document, path));
    return true;
}

void history_free(history *h)
{
    while (h->count > 0)
        free(h->steps[--h->count]);
    h->now = 0;
}
