#include "lsp/debug/breakpoints.h"

#include <string.h>

#include "lsp/debug/session.h"

static void free_list(BreakpointList *list) {
    VECTOR_EACH (breakpoint, list) {
        free((char *)breakpoint->function);
        free((char *)breakpoint->condition);
        free((char *)breakpoint->hit_condition);
        free((char *)breakpoint->log_message);
    }
    VECTOR_FREE(list);
}

static char *copy_text(Request *request, const json_t *object, const char *name) {
    return string_copy(request_text(request, object, name, ""));
}

static void read_place(Session *session, Request *request, const json_t *entry, MuliBreakpoint *breakpoint) {
    const char *mode = request_text(request, entry, "mode", "line");
    breakpoint->is_choice = strcmp(mode, "choice") == 0;
    if (!breakpoint->is_choice && strcmp(mode, "line") != 0)
        request_refuse(request, "there is no breakpoint mode \"%.80s\": use \"line\" or \"choice\"", mode);
    request_require(request, entry, "line");
    breakpoint->line = sources_read_line(&session->sources, request, entry, "line");
    breakpoint->column = sources_read_column(&session->sources, request, entry, "column");
}

static BreakpointList read_list(Session *session, Request *request, bool are_functions) {
    BreakpointList list = {0};
    const json_t *entries = request_array(request, request->arguments, "breakpoints");
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        MuliBreakpoint breakpoint = {.function = are_functions ? copy_text(request, entry, "name") : NULL,
                                     .condition = copy_text(request, entry, "condition"),
                                     .hit_condition = copy_text(request, entry, "hitCondition"),
                                     .log_message = copy_text(request, entry, "logMessage")};
        if (!are_functions) read_place(session, request, entry, &breakpoint);
        VECTOR_PUSH(&list, breakpoint);
    }
    /* The form from before breakpoints had conditions. */
    json_t *lines = entries || are_functions ? NULL : request_array(request, request->arguments, "lines");
    for (size_t i = 0; i < json_array_size(lines); i++) {
        json_t *entry = json_pack("{s:O}", "line", json_array_get(lines, i));
        MuliBreakpoint breakpoint = {0};
        read_place(session, request, entry, &breakpoint);
        VECTOR_PUSH(&list, breakpoint);
        json_decref(entry);
    }
    return list;
}

static bool same_text(const char *left, const char *right) {
    return strcmp(left ? left : "", right ? right : "") == 0;
}

static bool is_same(const MuliBreakpoint *left, const MuliBreakpoint *right) {
    return left->line == right->line && left->column == right->column && left->is_choice == right->is_choice &&
           same_text(left->function, right->function) && same_text(left->condition, right->condition) &&
           same_text(left->hit_condition, right->hit_condition);
}

/* Clients send all of a file's breakpoints when one changes. The others keep their ids, and so their hit counts. */
static void replace_list(Breakpoints *all, BreakpointList *old, BreakpointList fresh) {
    VECTOR_EACH (breakpoint, &fresh) {
        VECTOR_EACH (before, old) {
            if (!before->id || !is_same(before, breakpoint)) continue;
            breakpoint->id = before->id;
            before->id = 0;
            break;
        }
        if (!breakpoint->id) breakpoint->id = ++all->last_id;
    }
    free_list(old);
    *old = fresh;
}

static json_t *describe_bound(Session *session, uint32_t id, const MuliLocation *location) {
    json_t *result = json_pack("{s:I, s:b}", "id", (json_int_t)id, "verified", true);
    program_add_location(session->program, result, location);
    return result;
}

static json_t *describe(Session *session, const MuliBreakpoint *breakpoint, MuliBinding binding) {
    if (binding.is_bound) {
        /* With a column, editors draw a breakpoint inside the line and no longer beside it. */
        if (!breakpoint->column) binding.location.column = binding.location.end_line = binding.location.end_column = 0;
        return describe_bound(session, breakpoint->id, &binding.location);
    }
    json_t *result = json_pack("{s:I, s:b, s:s, s:o}", "id", (json_int_t)breakpoint->id, "verified", false, "reason",
                               binding.is_pending ? "pending" : "failed", "message",
                               json_text(binding.message ? binding.message : "its class is not loaded yet"));
    sources_add_range(&session->sources, result,
                      &(MuliLocation){.line = breakpoint->line, .column = breakpoint->column});
    return result;
}

/* Hands a list to the debugger, as that of a file or, without a path, as the function breakpoints. */
static json_t *bind_list(Session *session, const char *path, const BreakpointList *list) {
    MuliDebugger *debugger = session_debugger(session);
    const MuliSource *source = debugger && path ? program_source(session->program, path) : NULL;
    MuliBinding refusal = {0};
    if (!session->program)
        refusal = (MuliBinding){.is_pending = true, .message = "the program is not launched yet"};
    else if (!debugger)
        refusal.message = "the program was started without debugging";
    else if (path && !source)
        refusal.message = "this file is not part of the program that was launched";
    else if (source && program_source_is_edited(session->program, path))
        refusal.message =
            "this file was edited after the launch, so its lines are not the program's. Restart to stop here";
    MuliBinding *bindings = memory_allocate((list->count + 1) * sizeof *bindings);
    if (source || !refusal.message)
        muli_set_breakpoints(debugger, source, list->items, refusal.message ? 0 : list->count, bindings);
    if (source && refusal.message && list->count)
        client_say(&session->client, "%s: %s.", path_name(path), refusal.message);
    json_t *results = json_array();
    for (size_t i = 0; i < list->count; i++)
        json_array_append_new(results, describe(session, &list->items[i], refusal.message ? refusal : bindings[i]));
    free(bindings);
    return results;
}

static void announce(Session *session, json_t *breakpoint) {
    client_event(&session->client, "breakpoint",
                 json_pack("{s:s, s:o}", "reason", "changed", "breakpoint", breakpoint));
}

static void bind_and_announce(Session *session, const char *path, const BreakpointList *list) {
    json_t *results = bind_list(session, path, list);
    for (size_t i = 0; i < json_array_size(results); i++) announce(session, json_incref(json_array_get(results, i)));
    json_decref(results);
}

void breakpoints_bind_all(Session *session) {
    MAP_EACH (file, &session->breakpoints.files) bind_and_announce(session, file->key, file->value);
    bind_and_announce(session, NULL, &session->breakpoints.functions);
}

void breakpoints_announce_bound(Session *session, uint32_t id, const MuliLocation *location) {
    MuliBreakpoint wanted = {.id = id};
    MAP_EACH (file, &session->breakpoints.files) {
        VECTOR_EACH (breakpoint, (BreakpointList *)file->value) {
            if (breakpoint->id == id) wanted = *breakpoint;
        }
    }
    announce(session, describe(session, &wanted, (MuliBinding){.is_bound = true, .location = *location}));
}

/* The real path of the request's source, for free(); or NULL, with the request failed. */
static char *read_source(Session *session, Request *request) {
    request_require(request, request->arguments, "source");
    const json_t *source = request_object(request, request->arguments, "source");
    if (!request_require(request, source, "path")) return NULL;
    const char *path = request_text(request, source, "path", NULL);
    return path ? sources_learn(&session->sources, path) : NULL;
}

json_t *handle_set_breakpoints(Session *session, Request *request) {
    char *path = read_source(session, request);
    BreakpointList fresh = read_list(session, request, false);
    json_t *body = NULL;
    if (request->error) {
        free_list(&fresh);
    } else {
        Map *files = &session->breakpoints.files;
        if (!map_get(files, path)) map_put(files, path, memory_allocate(sizeof(BreakpointList)));
        replace_list(&session->breakpoints, map_get(files, path), fresh);
        body = json_pack("{s:o}", "breakpoints", bind_list(session, path, map_get(files, path)));
    }
    free(path);
    return body;
}

json_t *handle_set_function_breakpoints(Session *session, Request *request) {
    BreakpointList fresh = read_list(session, request, true);
    if (request->error) {
        free_list(&fresh);
        return NULL;
    }
    replace_list(&session->breakpoints, &session->breakpoints.functions, fresh);
    return json_pack("{s:o}", "breakpoints", bind_list(session, NULL, &session->breakpoints.functions));
}

static bool starts_within(const MuliLocation *place, const MuliLocation *range) {
    if (place->line == range->line && place->column && place->column < range->column) return false;
    return place->line != range->end_line || !range->end_column || place->column <= range->end_column;
}

json_t *handle_breakpoint_locations(Session *session, Request *request) {
    const Sources *sources = &session->sources;
    char *path = read_source(session, request);
    request_require(request, request->arguments, "line");
    MuliLocation range = {.line = sources_read_line(sources, request, request->arguments, "line"),
                          .column = sources_read_column(sources, request, request->arguments, "column"),
                          .end_line = sources_read_line(sources, request, request->arguments, "endLine"),
                          .end_column = sources_read_column(sources, request, request->arguments, "endColumn")};
    if (!range.end_line) range.end_line = range.line;
    MuliDebugger *debugger = request->error ? NULL : session_debugger(session);
    const MuliSource *source = debugger ? program_source(session->program, path) : NULL;
    if (source && program_source_is_edited(session->program, path)) source = NULL;
    size_t count = 0;
    MuliPlace *places = source ? muli_breakpoint_places(debugger, source, range.line, range.end_line, &count) : NULL;
    json_t *locations = json_array();
    for (size_t i = 0; places && i < count; i++) {
        if (!starts_within(&places[i].location, &range)) continue;
        json_t *location = json_object();
        sources_add_range(sources, location, &places[i].location);
        json_array_append_new(locations, location);
    }
    free(places);
    free(path);
    return json_pack("{s:o}", "breakpoints", locations);
}
