/* Beginning and ending a stop. */
#include "vm/inspect/debugger.h"

const char *muli_stop_reason_name(MuliStopReason reason) {
    static const char *const names[] = {"entry",     "breakpoint", "function breakpoint",
                                        "choice",    "solution",   "fail",
                                        "exception", "step",       "pause",
                                        "goto",      "explore",    "limit",
                                        "exit"};
    return names[reason];
}

void debugger_log(MuliDebugger *debugger, Site site, const char *text) {
    MuliLocation location;
    if (debugger->listener.log)
        debugger->listener.log(debugger->listener.context, site_location(site, &location) ? &location : NULL, text);
}

bool require_stop(const MuliDebugger *debugger, char **error) {
    if (!debugger->is_stopped) *error = string_copy("the program is not stopped; pause it first");
    return debugger->is_stopped;
}

void exploration_end(MuliDebugger *debugger) {
    Exploration *exploration = &debugger->exploration;
    if (exploration->search && exploration->strategy->destroy) exploration->strategy->destroy(exploration->frontier);
    *exploration = (Exploration){0};
}

void debugger_resume(MuliDebugger *debugger) {
    debugger->first_handle += (MuliHandle)debugger->view.references.count;
    debugger->view = (View){0};
    debugger->is_stopped = debugger->is_stop_due = false;
}

void debugger_stop(MuliDebugger *debugger, MuliStopReason reason, const char *description) {
    debugger_resume(debugger);
    debugger->is_stopped = true;
    debugger->stepper = (Stepper){0};
    exploration_end(debugger);
    const Machine *machine = &debugger->engine->machine;
    MuliStop *stop = &debugger->view.stop;
    *stop = (MuliStop){.reason = reason, .description = description, .search = machine->search, .node = machine->node};
    /* Nobody has heard of a search that a replay started. */
    for (const Reader *reader = machine->reader; stop->search && !muli_search_id(stop->search);
         reader = reader->outer) {
        stop->search = reader->search;
        stop->node = reader->node;
    }
}

void debugger_stop_for(MuliDebugger *debugger, const Hits *hits) {
    debugger_stop(debugger, hits->reason, hits->description);
    debugger->view.stop.breakpoints = hits->ids.items;
    debugger->view.stop.breakpoint_count = hits->ids.count;
}

const MuliStop *muli_debug_stop(const MuliDebugger *debugger) {
    return debugger->is_stopped ? &debugger->view.stop : NULL;
}
