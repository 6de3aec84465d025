#include "lsp/debug/filters.h"

#include <string.h>

#include "lsp/debug/session.h"

static const struct {
    const char *id, *label, *description, *example;
    bool is_default;
} offered[MULI_FILTER_COUNT] = {
    [MULI_FILTER_CHOICE] = {"choice", "Choices", "Stop at each choice, before an alternative is taken",
                            "!$forced && $depth > 3", false},
    [MULI_FILTER_SOLUTION] = {"solution", "Solutions", "Stop where a path returns a solution", "$solutions >= 10",
                              false},
    [MULI_FILTER_FAIL] = {"fail", "Failures", "Stop where a path fails", "$depth > 5", false},
    [MULI_FILTER_THROWN] = {"thrown", "Thrown exceptions", "Stop wherever an exception is thrown", "$depth > 0", false},
    [MULI_FILTER_UNCAUGHT] = {"uncaught", "Uncaught exceptions", "Stop at an exception that will end the program",
                              "$solutions == 0", true},
    [MULI_FILTER_EXIT] = {"exit", "End of the program",
                          "Stop once when the program is done, so that its trees can still be inspected",
                          "$solutions == 0", true},
};

void filters_reset(Filters *filters) {
    for (size_t i = 0; i < MULI_FILTER_COUNT; i++) filters->each[i] = (Filter){.is_on = offered[i].is_default};
}

json_t *filters_offered(void) {
    json_t *filters = json_array();
    for (size_t i = 0; i < MULI_FILTER_COUNT; i++) {
        json_array_append_new(filters, json_pack("{s:s, s:s, s:s, s:b, s:b, s:s+}", "filter", offered[i].id, "label",
                                                 offered[i].label, "description", offered[i].description, "default",
                                                 offered[i].is_default, "supportsCondition", true,
                                                 "conditionDescription", "For example ", offered[i].example));
    }
    return filters;
}

/* Returns why the filter's condition was refused, or NULL. */
static char *apply(Session *session, MuliFilter which) {
    const Filter *filter = &session->filters.each[which];
    char *error = NULL;
    if (!session_debugger(session) ||
        muli_set_filter(session_debugger(session), which, filter->is_on, filter->condition, &error))
        return NULL;
    /* Few clients show what the response says about a filter. */
    client_say(&session->client, "The filter \"%s\" is off: %s", offered[which].label, error);
    return error;
}

void filters_apply(Session *session) {
    for (MuliFilter which = 0; which < MULI_FILTER_COUNT; which++) free(apply(session, which));
}

static MuliFilter filter_named(const char *id) {
    MuliFilter which = 0;
    while (which < MULI_FILTER_COUNT && strcmp(offered[which].id, id) != 0) which++;
    return which;
}

/* A filter that is named twice stops if either mention would. */
static void turn_on(Filter *filter, const char *condition) {
    char *old = filter->condition;
    if (!*condition || (filter->is_on && !old))
        filter->condition = NULL;
    else
        filter->condition = old ? string_format("(%s) || (%s)", old, condition) : string_copy(condition);
    filter->is_on = true;
    free(old);
}

static void free_conditions(Filters *filters) {
    for (size_t i = 0; i < MULI_FILTER_COUNT; i++) free(filters->each[i].condition);
}

/* Returns the ids in the order in which they must be answered: `filters`, then `filterOptions`. */
static json_t *read_filters(Request *request, Filters *filters) {
    json_t *ids = json_array();
    json_array_extend(ids, request_array(request, request->arguments, "filters"));
    json_array_extend(ids, request_array(request, request->arguments, "filterOptions"));
    for (size_t i = 0; i < json_array_size(ids); i++) {
        const json_t *entry = json_array_get(ids, i);
        const char *id =
            json_is_string(entry) ? json_string_value(entry) : request_text(request, entry, "filterId", "");
        const char *condition = request_text(request, entry, "condition", "");
        if (filter_named(id) < MULI_FILTER_COUNT) turn_on(&filters->each[filter_named(id)], condition);
        json_array_set_new(ids, i, json_string(id));
    }
    return ids;
}

static json_t *verdict(const char *id, char *const errors[MULI_FILTER_COUNT]) {
    MuliFilter which = filter_named(id);
    if (which < MULI_FILTER_COUNT && !errors[which]) return json_pack("{s:b}", "verified", true);
    const char *unknown = "there is no such filter: they are choice, solution, fail, thrown, uncaught and exit";
    return json_pack("{s:b, s:s, s:o}", "verified", false, "reason", "failed", "message",
                     json_text(which < MULI_FILTER_COUNT ? errors[which] : unknown));
}

json_t *handle_set_exception_breakpoints(Session *session, Request *request) {
    Filters wanted = {0};
    json_t *results = read_filters(request, &wanted);
    if (request->error) {
        free_conditions(&wanted);
        return results;
    }
    free_conditions(&session->filters);
    session->filters = wanted;
    char *errors[MULI_FILTER_COUNT];
    for (MuliFilter which = 0; which < MULI_FILTER_COUNT; which++) errors[which] = apply(session, which);
    for (size_t i = 0; i < json_array_size(results); i++)
        json_array_set_new(results, i, verdict(json_string_value(json_array_get(results, i)), errors));
    for (size_t i = 0; i < MULI_FILTER_COUNT; i++) free(errors[i]);
    return json_pack("{s:o}", "breakpoints", results);
}
