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

typedef struct Explainer {
    Locator locator;
    WhyReceiver *receive;
    void *context;
    size_t count; /* of explanations */
} Explainer;

/* Whether it came to a set of constraints. */
static bool explain(Explainer *explainer, MuliSearch *search) {
    char *error = NULL;
    MuliNode *root = muli_search_root(search);
    MuliWhy *why = muli_why(search, root, &error);
    bool is_reduced = why && why->requirement_count;
    explainer->count++;
    explainer->receive(explainer->context, search, why ? why_json(explainer->locator, search, root, why) : NULL, error);
    muli_why_free(why);
    free(error);
    return is_reduced;
}

static bool has_only_failures(const MuliSearch *search) {
    MuliTotals nodes = muli_search_stats(search).nodes;
    return !nodes.values && !nodes.exceptions && nodes.fails;
}

static const MuliSearch *outermost_around(const MuliSearch *search) {
    while (muli_search_parent(search, NULL)) search = muli_search_parent(search, NULL);
    return search;
}

static void explain_first_inside(Explainer *explainer, const MuliVm *vm, const MuliSearch *outer) {
    MuliSearch *search;
    /* Inner searches follow theirs, unless two outermost ones are read in turn. */
    for (uint32_t id = muli_search_id(outer) + 1;
         (search = muli_find_search(vm, id)) && outermost_around(search) == outer; id++) {
        if (!has_only_failures(search)) continue;
        explain(explainer, search);
        return;
    }
}

size_t why_explain_all(Locator locator, const MuliVm *vm, WhyReceiver *receive, void *context) {
    Explainer explainer = {locator, receive, context};
    size_t failed = 0;
    MuliSearch *search;
    for (uint32_t id = 1; (search = muli_find_search(vm, id)); id++) {
        if (muli_search_parent(search, NULL) || muli_search_stats(search).nodes.values) continue;
        bool has_failed = has_only_failures(search);
        if (has_failed && (++failed > MOST_EXPLAINED || explain(&explainer, search))) continue;
        if (explainer.count <= MOST_EXPLAINED) explain_first_inside(&explainer, vm, search);
    }
    return failed > MOST_EXPLAINED ? failed - MOST_EXPLAINED : 0;
}
