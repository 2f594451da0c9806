// Undo and redo, as copies of the document.
#pragma once

#include "document.h"

enum { MOST_STEPS = 300 };

typedef struct history {
    document *steps[MOST_STEPS];
    int count, now;
} history;

/// Adds a step if the document has changed, and forgets what was undone. True if it has.
bool history_record(history *h, const document *d);

/// Goes back for -1 and on for 1. False if there is no such step.
bool history_step(history *h, int way, document *d);
void history_free(history *h);

static inline bool history_has(const history *h, int way)
{
    return h->now + way >= 0 && h->now + way < h->count;
}
