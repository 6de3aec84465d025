#include "vm/search/losses.h"

#include <stdio.h>

void search_lose_paths(Search *search, Site site, const char *message, bool warns) {
    const MuliListener *listener = &search->engine->options.listener;
    /* What an inner search has lost, the paths around it have not seen. */
    for (Search *each = search; each; each = each->reader->search) {
        if (!each->has_lost_paths) each->message = message;
        each->has_lost_paths = true;
    }
    if (!warns) return;
    MuliLocation location;
    bool is_located = site_location(site, &location);
    if (listener->warning) {
        listener->warning(listener->context, is_located ? &location : NULL, message);
        return;
    }
    if (is_located)
        fprintf(stderr, "%s:%u: ", location.source_file ? location.source_file : location.class_name, location.line);
    fprintf(stderr, "warning: %s\n", message);
}

void losses_note_undecided(Search *search, const Frozen *frames) {
    MuliVm *engine = search->engine;
    engine->losses->had_undecided = true;
    const char *message = gc_format("the solver could not decide a path within %g s, so solutions may be missing; "
                                    "narrow the variables' ranges or raise --solver-timeout",
                                    engine->options.solver_timeout);
    search_lose_paths(search, walk_to_program(frozen_walk(frames)), message,
                      search->totals.undecided++ == 0 && !search->is_silent);
}

static bool first_pin_on_line(Losses *losses, Site site) {
    uint32_t line = site.method ? code_line(site.method->code, site.pc) : 0;
    VECTOR_EACH (warned, &losses->warned_pins) {
        if (warned->pc == line && (warned->method == site.method ||
                                   (warned->method && site.method && warned->method->owner == site.method->owner)))
            return false;
    }
    GC_PUSH(&losses->warned_pins, (Site){site.method, line});
    return true;
}

void losses_note_pins(Search *search) {
    static const char message[] = "a symbolic value was pinned to one of several possible values, so solutions may be "
                                  "missing; call Muli.enumerate on it first to try each";
    const MuliVm *engine = search->engine;
    for (const LoosePin *pin = engine->vm->loose_pins; pin; pin = pin->next)
        search_lose_paths(search, pin->site, message,
                          !search->is_silent && first_pin_on_line(engine->losses, pin->site));
}
