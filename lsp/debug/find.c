#include "lsp/debug/find.h"

#include <muli/explain.h>
#include <string.h>

#include "lsp/debug/trees.h"

enum { DEFAULT_MATCHES = 200, MOST_MATCHES = 10000, NODES_BETWEEN_POLLS = 4096, ANY_KIND = MULI_FAIL + 1 };

/* Zero and NULL ask for nothing. */
typedef struct Query {
    Session *session;
    MuliSearch *search;
    uint32_t line;
    char *source; /* a real path */
    const char *constraint, *value;
    unsigned kind;
} Query;

static bool is_wanted_place(const Query *query, const MuliLocation *location) {
    if (!location->line || (query->line && location->line != query->line)) return false;
    const char *real = query->source ? launch_source_of(&query->session->program->launch, location) : NULL;
    return !query->source || (real && strcmp(real, query->source) == 0);
}

static bool has_wanted_place(const Query *query, const MuliLocation *location, const MuliCallers *callers) {
    bool is_found = is_wanted_place(query, location);
    for (size_t i = 0; i < callers->count && !is_found; i++) is_found = is_wanted_place(query, &callers->locations[i]);
    return is_found;
}

static bool contains(const char *text, const char *part) {
    return text && strstr(text, part);
}

/* What one node has of what is asked for. */
typedef struct Match {
    const Query *query;
    bool has_place, has_constraint;
} Match;

static void match_imposed(void *context, const MuliRequirement *imposed) {
    Match *match = context;
    const char *part = match->query->constraint;
    match->has_place = match->has_place || has_wanted_place(match->query, &imposed->location, &imposed->callers);
    match->has_constraint =
        match->has_constraint || contains(imposed->text, part) || contains(imposed->constraint, part);
}

static bool matches(const Query *query, const MuliNode *node) {
    if (query->kind != ANY_KIND && muli_node_kind(node) != query->kind) return false;
    if (query->value && !contains(muli_node_text(node), query->value)) return false;
    Match match = {query, !query->line && !query->source, !query->constraint};
    MuliLocation location;
    if (!match.has_place && muli_node_location(node, &location)) {
        MuliCallers callers = muli_node_callers(query->search, node);
        match.has_place = has_wanted_place(query, &location, &callers);
    }
    if (!match.has_constraint) {
        char *constraint = muli_node_constraint(node), *label = muli_node_label(node);
        match.has_constraint = contains(constraint, query->constraint) || contains(label, query->constraint);
        free(constraint);
        free(label);
    }
    if (!match.has_place || !match.has_constraint)
        muli_node_imposed(query->search, node, SIZE_MAX, match_imposed, &match);
    return match.has_place && match.has_constraint;
}

/* The totals spare growing a shed subtree again that cannot have a match. */
static bool may_have_match_below(const Query *query, MuliNode *node) {
    if (muli_node_kind(node) != MULI_CHOICE) return false;
    if (!query->value && query->kind == ANY_KIND) return true;
    MuliTotals totals = muli_node_totals(query->search, node);
    const uint64_t counts[] = {totals.unevaluated, totals.choices, totals.values, totals.exceptions, totals.fails, 1};
    return counts[query->kind] && (!query->value || totals.values + totals.exceptions);
}

static MuliNode *next_node(const Query *query, MuliNode *node, const MuliNode *top) {
    if (may_have_match_below(query, node) && muli_node_child(node, 0)) return muli_node_child(node, 0);
    for (MuliNode *parent; node != top && (parent = muli_node_parent(node)); node = parent) {
        if (muli_node_index(node) + 1 < muli_node_child_count(parent)) return muli_node_sibling(node, 1);
    }
    return NULL;
}

static unsigned read_kind(Request *request) {
    const char *name = request_text(request, request->arguments, "kind", NULL);
    unsigned kind = name ? 0 : ANY_KIND;
    while (kind < ANY_KIND && strcmp(name, muli_node_kind_name(kind)) != 0) kind++;
    if (name && kind == ANY_KIND)
        request_refuse(request, "there is no kind \"%.80s\": use unevaluated, choice, value, exception or fail", name);
    return kind;
}

/* The first node to look at: the top, or the one that follows `after`. */
static MuliNode *read_start(const Query *query, Request *request, MuliNode *top) {
    uint64_t id = request_number(request, request->arguments, "after", UINT64_MAX);
    if (id == UINT64_MAX) return top;
    MuliNode *after = muli_search_node(query->search, id), *above = after;
    while (above && above != top) above = muli_node_parent(above);
    return above ? next_node(query, after, top) : request_refuse(request, "\"after\" is no node of that subtree");
}

static json_t *collect(const Query *query, Request *request, MuliNode *top, uint64_t limit) {
    Client *client = &query->session->client;
    json_t *nodes = json_array(), *paths = json_array();
    MuliNode *node = read_start(query, request, top);
    for (size_t count = 1; node && !request->error; node = next_node(query, node, top), count++) {
        if (count % NODES_BETWEEN_POLLS == 0) client_poll(client);
        if (client->first->is_cancelled || client_is_leaving(client)) request_refuse(request, "cancelled");
        if (query->constraint) trees_learn_names(query->session, query->search, node);
        if (!matches(query, node)) continue;
        if (json_array_size(nodes) == limit) break;
        char *path = muli_node_path(node);
        json_array_append_new(nodes, trees_describe_node(query->session, query->search, node));
        json_array_append_new(paths, json_string(path));
        free(path);
    }
    return json_pack("{s:o, s:o, s:b}", "nodes", nodes, "paths", paths, "truncated", node != NULL);
}

json_t *handle_find_nodes(Session *session, Request *request) {
    const json_t *arguments = request->arguments;
    const char *source = request_text(request, arguments, "source", NULL);
    uint64_t limit = request_number(request, arguments, "limit", 0);
    Query query = {.session = session,
                   .line = request_small_number(request, arguments, "line", 0),
                   .constraint = request_text(request, arguments, "constraint", NULL),
                   .value = request_text(request, arguments, "value", NULL),
                   .kind = read_kind(request)};
    TreePlace top = trees_read_top(session, request);
    if (!top.node) return NULL;
    query.search = top.search;
    query.source = source ? sources_learn(&session->sources, source) : NULL;
    if (!limit) limit = DEFAULT_MATCHES;
    json_t *body = collect(&query, request, top.node, limit < MOST_MATCHES ? limit : MOST_MATCHES);
    free(query.source);
    return body;
}
