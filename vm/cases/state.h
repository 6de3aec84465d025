/* All the work on one class. */
#pragma once

#include "vm/cases/report.h"
#include "vm/cases/writing/source.h"

struct MuliCases {
    CasesPlan plan;
    Targets targets;
    Flows flows;
    const char *method;     /* the title of the region, if there is one */
    size_t part, parts;     /* it works on every so many of the targets */
    _Atomic uint8_t *board; /* a flag for each target and then each edge, shared with the other parts; or NULL */
    bool has_chosen;
    Trials chosen;
    TestSource source;     /* of those, as the last conclusion wrote them */
    VECTOR(bool) refusals; /* for each of them */
    MuliCasesReport report;
};

static inline bool cases_have_target(const MuliCases *cases, size_t index) {
    return index % cases->parts == cases->part;
}
