/* What --why and --profile say once the program has ended. */
#pragma once

#include "protocol/events.h"

enum { WHY_MAX_NODES = 2500000 };

typedef struct Audience {
    Locator locator;
    Events *events; /* or NULL */
    FILE *text;     /* or NULL */
} Audience;

/* Explains the searches that found nothing. The VM must have been made for debugging. */
void answer_why(Audience audience, const MuliVm *vm);
void answer_profile(Audience audience, const MuliVm *vm);
