#include "protocol/profile.h"

#include <stdlib.h>

static json_t *row_json(Locator locator, const MuliProfileRow *row) {
    enum { STEPS_PER_MILLISECOND = 10 };
    double time = (double)(int64_t)(row->solver_milliseconds * STEPS_PER_MILLISECOND + 0.5) / STEPS_PER_MILLISECOND;
    json_t *callers = row->caller.line ? json_pack("[o]", location_json(locator, &row->caller)) : NULL;
    return json_pack("{s:o, s:o*, s:I, s:I, s:I, s:I, s:f}", "location", location_json(locator, &row->location),
                     "callers", callers, "choices", (json_int_t)row->choices, "failures", (json_int_t)row->failures,
                     "impossible", (json_int_t)row->impossible, "below", (json_int_t)row->below, "solverMilliseconds",
                     time);
}

json_t *profile_json(Locator locator, const MuliVm *vm) {
    size_t count;
    MuliProfileRow *rows = muli_profile_rows(vm, &count);
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) json_array_append_new(list, row_json(locator, &rows[i]));
    free(rows);
    return json_pack("{s:o}", "rows", list);
}
