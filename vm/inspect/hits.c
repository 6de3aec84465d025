/* Reaching breakpoints and filters. What has none costs a few comparisons: a node is only visited for a condition. */
#include "vm/inspect/debugger.h"

/* One event, and the state to evaluate in once something asks for it. */
typedef struct Occasion {
    MuliDebugger *debugger;
    Hits *hits;
    Node *ended;
    Object *thrown;
    bool is_repeated;     /* this has happened before, so nothing counts or logs */
    bool is_stepped_over; /* in a lambda of the line that a step is leaving */
} Occasion;

void hits_add(Hits *hits, MuliStopReason reason, const char *description) {
    if (!hits->stops) hits->reason = reason;
    if (!hits->description) hits->description = description;
    hits->stops = true;
}

static Scope scope_of(const Occasion *occasion) {
    MuliVm *engine = occasion->debugger->engine;
    if (occasion->ended && engine->machine.errand != ERRAND_VISIT)
        engine_visit(engine, engine->machine.search, occasion->ended);
    Scope scope = present_scope(occasion->debugger);
    scope.thrown = occasion->thrown;
    return scope;
}

static Judgement judge(const Occasion *occasion, const Trigger *trigger) {
    const Expression *condition = trigger->condition;
    /* Editors that cannot mark a choice breakpoint send this condition, and it must cost no more. */
    bool is_mark = condition && occasion->ended && occasion->ended->kind == MULI_CHOICE &&
                   condition->kind == EXPRESSION_NAME && strcmp(condition->name, "$choice") == 0;
    if (!condition || is_mark) return (Judgement){.holds = true};
    Scope scope = scope_of(occasion);
    return trigger_judge(trigger, &scope);
}

static const char *complaint(const Trigger *trigger, const char *error) {
    return gc_format("the condition %.*s could not be evaluated: %s", trigger->condition->length,
                     trigger->condition->text, error);
}

static void reach(const Occasion *occasion, Breakpoint *breakpoint, MuliStopReason reason) {
    Trigger *trigger = &breakpoint->trigger;
    if (occasion->is_repeated && (trigger->comparison || trigger->log.count)) return;
    Judgement judgement = judge(occasion, trigger);
    if (!judgement.error && (!judgement.holds || (!occasion->is_repeated && !trigger_count(trigger)))) return;
    if (!judgement.error && trigger->log.count) {
        Scope scope = scope_of(occasion);
        debugger_log(occasion->debugger, scope.site, trigger_message(trigger, &scope));
        return;
    }
    if (occasion->is_stepped_over && reason == MULI_STOP_BREAKPOINT && !breakpoint->column) return;
    hits_add(occasion->hits, reason, judgement.error ? complaint(trigger, judgement.error) : NULL);
    GC_PUSH(&occasion->hits->ids, breakpoint->id);
}

static bool stands_at(const Breakpoint *breakpoint, PlaceKind kind, Site site) {
    VECTOR_EACH (place, &breakpoint->places) {
        if (place->kind != kind) return false;
        if (place_is_at(place, site.method, site.pc)) return true;
    }
    return false;
}

void hit_hook(MuliDebugger *debugger, Hits *hits, Site site, bool has_entered, bool is_stepped_over) {
    Occasion occasion = {debugger, hits, .is_repeated = debugger->vm->is_muted, .is_stepped_over = is_stepped_over};
    /* A condition that calls a method may load a class, and so bind breakpoints again; the list itself stays. */
    VECTOR_EACH (breakpoint, &debugger->breakpoints) {
        if (stands_at(*breakpoint, PLACE_STATEMENT, site)) reach(&occasion, *breakpoint, MULI_STOP_BREAKPOINT);
        if (has_entered && stands_at(*breakpoint, PLACE_ENTRY, site)) reach(&occasion, *breakpoint, MULI_STOP_FUNCTION);
    }
}

/* A filter applies all over the program, so a variable of its condition is missing in most places. */
static void reach_filter(const Occasion *occasion, MuliFilter which, MuliStopReason reason) {
    Filter *filter = &occasion->debugger->filters[which];
    if (!filter->is_on) return;
    Judgement judgement = judge(occasion, &filter->trigger);
    const char *description = judgement.error ? complaint(&filter->trigger, judgement.error) : NULL;
    if (judgement.holds || (judgement.error && !judgement.lacks_name)) hits_add(occasion->hits, reason, description);
    if (!judgement.lacks_name || filter->has_complained) return;
    filter->has_complained = true;
    debugger_log(occasion->debugger, scope_of(occasion).site,
                 gc_format("%s. It counts as false in such places", description));
}

void hit_filter(MuliDebugger *debugger, Hits *hits, MuliFilter which, MuliStopReason reason, Object *thrown) {
    reach_filter(&(Occasion){debugger, hits, .thrown = thrown}, which, reason);
}

static bool is_on_line_of(const Breakpoint *breakpoint, Site site) {
    return breakpoint->source && !breakpoint->is_choice && breakpoint->binding.is_bound &&
           breakpoint->binding.location.line == code_line(site.method->code, site.pc) &&
           source_has_class(breakpoint->source, site.method->owner);
}

static void reach_choice(const Occasion *occasion, bool is_backwards) {
    Site site = occasion->debugger->breakpoints.count ? node_site(occasion->ended) : (Site){0};
    for (size_t i = 0; site.method && i < occasion->debugger->breakpoints.count; i++) {
        Breakpoint *breakpoint = occasion->debugger->breakpoints.items[i];
        if (stands_at(breakpoint, PLACE_CHOICE, site)) reach(occasion, breakpoint, MULI_STOP_CHOICE);
        if (is_backwards && is_on_line_of(breakpoint, site)) reach(occasion, breakpoint, MULI_STOP_BREAKPOINT);
    }
    reach_filter(occasion, MULI_FILTER_CHOICE, MULI_STOP_CHOICE);
}

void hit_node(MuliDebugger *debugger, Hits *hits, Node *node, bool is_backwards) {
    Occasion occasion = {debugger, hits, node, .is_repeated = is_backwards || debugger->vm->is_muted};
    if (node->kind == MULI_CHOICE)
        reach_choice(&occasion, is_backwards);
    else if (node->kind == MULI_FAIL)
        reach_filter(&occasion, MULI_FILTER_FAIL, MULI_STOP_FAIL);
    else
        reach_filter(&occasion, MULI_FILTER_SOLUTION, MULI_STOP_SOLUTION);
    if (hits->stops && !hits->description) hits->description = node_description(node);
    if (!is_backwards) engine_end_visit(debugger->engine);
}
