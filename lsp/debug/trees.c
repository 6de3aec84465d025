#include "lsp/debug/trees.h"

#include <inttypes.h>
#include <string.h>

#include "lsp/debug/execution.h"
#include "protocol/profile.h"
#include "protocol/why.h"

enum { DEFAULT_SUBTREE_NODES = 1000, MOST_SUBTREE_NODES = 100000 };

static const MuliStop *current_stop(const Session *session) {
    return session->state == SESSION_STOPPED ? muli_debug_stop(session_debugger(session)) : NULL;
}

static MuliSearch *default_search(const Session *session) {
    const MuliStop *stop = current_stop(session);
    if (stop && stop->search) return stop->search;
    MuliSearch *active = muli_active_search(session->program->vm);
    return active ? active : muli_find_search(session->program->vm, session->program->search_count);
}

MuliSearch *trees_read_search(Session *session, Request *request) {
    uint32_t id = request_small_number(request, request->arguments, "search", UINT32_MAX);
    if (request->error) return NULL;
    if (!session->program || !session->program->search_count)
        return request_refuse(request, "no search has started yet");
    MuliSearch *search = id == UINT32_MAX ? default_search(session) : muli_find_search(session->program->vm, id);
    if (search) return search;
    return request_refuse(request, "there is no search %" PRIu32 ": the latest is %" PRIu32, id,
                          session->program->search_count);
}

MuliNode *trees_current_node(const Session *session, MuliSearch *search) {
    const MuliStop *stop = current_stop(session);
    MuliNode *node = stop && stop->search == search && stop->node ? stop->node : muli_search_current(search);
    return node ? node : muli_search_root(search);
}

static MuliNode *node_at_path(MuliSearch *search, const char *path) {
    MuliNode *node = muli_search_root(search);
    while (node && *path) {
        char *end = NULL;
        unsigned long index = strtoul(path, &end, 10);
        if (*path < '0' || *path > '9' || index >= muli_node_child_count(node) || (*end && *end != '.')) return NULL;
        node = muli_node_child(node, (uint32_t)index);
        path = end + (*end == '.');
    }
    return node;
}

static MuliNode *read_node(Request *request, MuliSearch *search, const char *id_name, const char *path_name) {
    const char *path = request_text(request, request->arguments, path_name, NULL);
    if (!path) request_require(request, request->arguments, id_name);
    uint64_t id = request_number(request, request->arguments, id_name, 0);
    if (request->error) return NULL;
    MuliNode *node = path ? node_at_path(search, path) : muli_search_node(search, id);
    if (node) return node;
    if (path)
        return request_refuse(request, "search %" PRIu32 " has no node at the path \"%.80s\"", muli_search_id(search),
                              path);
    MuliTotals totals = muli_search_stats(search).nodes;
    uint64_t count = totals.choices + totals.values + totals.exceptions + totals.fails + totals.unevaluated;
    if (id < count)
        return request_refuse(request, "node %" PRIu64 " was pruned to save memory. Raise \"maxNodes\" to keep it", id);
    return request_refuse(request, "search %" PRIu32 " has no node %" PRIu64 ": its nodes are 0 to %" PRIu64,
                          muli_search_id(search), id, count - 1);
}

TreePlace trees_read_place(Session *session, Request *request) {
    MuliSearch *search = trees_read_search(session, request);
    MuliNode *node = search ? read_node(request, search, "node", "path") : NULL;
    return (TreePlace){node ? search : NULL, node};
}

TreePlace trees_read_top(Session *session, Request *request) {
    if (json_object_get(request->arguments, "node") || json_object_get(request->arguments, "path"))
        return trees_read_place(session, request);
    MuliSearch *search = trees_read_search(session, request);
    return (TreePlace){search, search ? muli_search_root(search) : NULL};
}

void trees_learn_names(Session *session, MuliSearch *search, MuliNode *node) {
    muli_learn_names(search, node, events_relabelled, session->program->streamed);
}

json_t *trees_describe_node(Session *session, MuliSearch *search, MuliNode *node) {
    json_t *record = node_record_json(program_locator(session->program), search, node);
    json_object_set_new(record, "totals", totals_json(muli_node_totals(search, node)));
    return record;
}

/* A client that turned the exit filter off may still ask about the trees of a program that has ended. */
static bool check_resting(Session *session, Request *request) {
    MuliDebugger *debugger = session_debugger(session);
    bool is_over = debugger && session->state == SESSION_ENDED;
    if (is_over && !muli_debug_stop(debugger)) muli_debug_halt(debugger);
    return (is_over && muli_debug_stop(debugger)) || check_stopped(session, request);
}

static TreePlace read_place_at_stop(Session *session, Request *request) {
    return check_resting(session, request) ? trees_read_place(session, request) : (TreePlace){0};
}

typedef VECTOR(MuliNode *) NodeList;

/* Appends level after level below the list's one node, and says whether `limit` left any out. */
static bool add_levels(NodeList *nodes, uint32_t start, uint64_t levels, size_t limit) {
    uint32_t top = muli_node_depth(nodes->items[0]);
    for (size_t i = 0; i < nodes->count && muli_node_depth(nodes->items[i]) - top < levels; i++) {
        MuliNode *parent = nodes->items[i];
        MuliNode *child;
        for (uint32_t index = i ? 0 : start; (child = muli_node_child(parent, index)); index++) {
            if (nodes->count >= limit) return true;
            VECTOR_PUSH(nodes, child);
        }
    }
    return false;
}

json_t *handle_subtree(Session *session, Request *request) {
    const json_t *arguments = request->arguments;
    uint64_t levels = request_number(request, arguments, "depth", UINT64_MAX);
    uint64_t limit = request_number(request, arguments, "limit", 0);
    uint32_t start = request_small_number(request, arguments, "start", 0);
    TreePlace top = trees_read_top(session, request);
    if (!top.node) return NULL;
    NodeList nodes = {0};
    VECTOR_PUSH(&nodes, top.node);
    if (!limit) limit = DEFAULT_SUBTREE_NODES;
    bool is_truncated = add_levels(&nodes, start, levels, limit < MOST_SUBTREE_NODES ? limit : MOST_SUBTREE_NODES);
    json_t *results = json_array();
    VECTOR_EACH (node, &nodes) trees_learn_names(session, top.search, *node);
    VECTOR_EACH (node, &nodes) json_array_append_new(results, trees_describe_node(session, top.search, *node));
    VECTOR_FREE(&nodes);
    return json_pack("{s:o, s:b}", "nodes", results, "truncated", is_truncated);
}

/* VS Code shows the reason of the last stop until it hears that the program went on. */
static void announce_move(Session *session) {
    execution_announce_resume(session);
    execution_announce_stop(session);
}

json_t *handle_goto(Session *session, Request *request) {
    TreePlace place = read_place_at_stop(session, request);
    if (!place.node || !muli_goto(session_debugger(session), place.search, place.node, &request->error)) return NULL;
    session->after_reply = announce_move;
    return json_object();
}

static MuliUntil read_until(Request *request) {
    const char *until = request_text(request, request->arguments, "until", "node");
    if (strcmp(until, "solution") == 0) return MULI_UNTIL_SOLUTION;
    if (strcmp(until, "exhausted") == 0) return MULI_UNTIL_EXHAUSTED;
    if (strcmp(until, "node") != 0)
        request_refuse(request, "cannot explore until \"%.80s\": use node, solution or exhausted", until);
    return MULI_UNTIL_NODE;
}

json_t *handle_explore(Session *session, Request *request) {
    MuliUntil until = read_until(request);
    TreePlace place = read_place_at_stop(session, request);
    if (!place.node || !muli_explore(session_debugger(session), place.search, place.node, until, &request->error))
        return NULL;
    session->after_reply = execution_announce_resume;
    return json_object();
}

json_t *handle_set_strategy(Session *session, Request *request) {
    request_require(request, request->arguments, "strategy");
    const char *name = request_text(request, request->arguments, "strategy", "");
    const MuliStrategy *strategy = muli_strategy_named(name);
    if (!strategy)
        return request_refuse(request, "there is no strategy \"%.80s\": use coverage, dfs, bfs or iddfs", name);
    MuliSearch *search = trees_read_search(session, request);
    if (!search) return NULL;
    if (muli_search_end_reason(search) != MULI_END_NONE)
        return request_refuse(request, "search %" PRIu32 " has ended, so it has no order to change",
                              muli_search_id(search));
    muli_search_set_strategy(search, strategy);
    session->after_reply = execution_announce_change;
    return json_object();
}

static json_t *describe_constraints(Session *session, MuliSearch *asked, const MuliConstraint *constraints,
                                    size_t count) {
    Locator locator = program_locator(session->program);
    json_t *results = json_array();
    for (size_t i = 0; i < count; i++) {
        const MuliConstraint *each = &constraints[i];
        json_t *result =
            json_pack("{s:I, s:o, s:o, s:o*, s:o*, s:o*, s:o*}", "search",
                      (json_int_t)muli_search_id(each->search ? each->search : asked), "node",
                      each->node ? json_integer((json_int_t)muli_node_id(each->node)) : json_null(), "constraint",
                      json_text(each->text), "named", json_text(each->label), "location",
                      each->location.line ? location_json(locator, &each->location) : NULL, "callers",
                      callers_json(locator, each->callers), "imposed", each->is_imposed ? json_true() : NULL);
        json_array_append_new(results, result);
    }
    return results;
}

json_t *handle_explain(Session *session, Request *request) {
    TreePlace place = read_place_at_stop(session, request);
    if (!place.node) return NULL;
    size_t count = 0;
    const MuliConstraint *conflict =
        muli_explain(session_debugger(session), place.search, place.node, &count, &request->error);
    return request->error
               ? NULL
               : json_pack("{s:o}", "conflict", describe_constraints(session, place.search, conflict, count));
}

json_t *handle_why(Session *session, Request *request) {
    TreePlace place = check_resting(session, request) ? trees_read_top(session, request) : (TreePlace){0};
    MuliWhy *why = place.node ? muli_why(place.search, place.node, &request->error) : NULL;
    json_t *body = why ? why_json(program_locator(session->program), place.search, place.node, why) : NULL;
    muli_why_free(why);
    return body;
}

json_t *handle_profile(Session *session, Request *request) {
    if (!session->program) return request_refuse(request, "no program is launched yet");
    return profile_json(program_locator(session->program), session->program->vm);
}

static json_t *describe_differences(const MuliComparison *comparison) {
    json_t *results = json_array();
    for (size_t i = 0; i < comparison->difference_count; i++) {
        const MuliDifference *each = &comparison->differences[i];
        json_array_append_new(results, json_pack("{s:o, s:o, s:o}", "name", json_text(each->name), "node",
                                                 each->values[0] ? json_text(each->values[0]) : json_null(), "other",
                                                 each->values[1] ? json_text(each->values[1]) : json_null()));
    }
    return results;
}

json_t *handle_compare(Session *session, Request *request) {
    TreePlace place = read_place_at_stop(session, request);
    MuliNode *other = place.node ? read_node(request, place.search, "other", "otherPath") : NULL;
    MuliComparison result;
    if (!other || !muli_compare(session_debugger(session), place.search, place.node, other, &result, &request->error))
        return NULL;
    return json_pack(
        "{s:I, s:{s:o, s:o}, s:o, s:b}", "ancestor", (json_int_t)muli_node_id(result.ancestor), "constraints", "node",
        describe_constraints(session, place.search, result.constraints[0], result.constraint_counts[0]), "other",
        describe_constraints(session, place.search, result.constraints[1], result.constraint_counts[1]), "differences",
        describe_differences(&result), "truncated", result.is_truncated);
}
