#include "protocol/why.h"

static json_t *requirement_json(Locator locator, const MuliRequirement *requirement) {
    return json_pack("{s:o, s:o*, s:o*, s:I, s:o*}", "constraint", json_text(requirement->text), "location",
                     requirement->location.line ? location_json(locator, &requirement->location) : NULL, "callers",
                     callers_json(locator, requirement->callers), "node", (json_int_t)requirement->node, "case",
                     requirement->is_case ? json_true() : NULL);
}

static json_t *culprit_json(Locator locator, const MuliCulprit *culprit) {
    return json_pack("{s:o, s:o*, s:I, s:I}", "location", location_json(locator, &culprit->location), "callers",
                     callers_json(locator, culprit->callers), "failures", (json_int_t)culprit->failures, "impossible",
                     (json_int_t)culprit->impossible);
}

json_t *why_json(Locator locator, const MuliSearch *search, const MuliNode *node, const MuliWhy *why) {
    json_t *constraints = json_array(), *lines = json_array();
    for (size_t i = 0; i < why->requirement_count; i++)
        json_array_append_new(constraints, requirement_json(locator, &why->requirements[i]));
    for (size_t i = 0; i < why->culprit_count; i++) {
        if (why->culprits[i].location.line) json_array_append_new(lines, culprit_json(locator, &why->culprits[i]));
    }
    return json_pack("{s:I, s:I, s:b, s:o, s:o, s:o*}", "search", (json_int_t)muli_search_id(search), "node",
                     (json_int_t)muli_node_id(node), "reduced", why->requirement_count > 0, "constraints", constraints,
                     "lines", lines, "message", json_text(why->message));
}
