#include "vm/search/losses.h"

#include <stdio.h>

void search_lose_paths(Search *search, Site site, const char *message, bool warns) {
    /* What an inner search has lost, the paths around it have not seen. */
    for (Search *each = search; each; each = each->reader->search) {
        if (!each->has_lost_paths) each->message = message;
        each->has_lost_paths = true;
    }
    if (warns) search_warn(search, site, message);
}

void search_warn(const Search *search, Site site, const char *message) {
    const MuliListener *listener = &search->engine->options.listener;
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

static bool is_first_on_line(Losses *losses, Site site, const char *message) {
    Warning warning = {site.method ? site.method->owner : NULL, site.method ? code_line(site.method->code, site.pc) : 0,
                       message};
    VECTOR_EACH (given, &losses->warnings) {
        if (given->class == warning.class && given->line == warning.line && strcmp(given->message, message) == 0)
            return false;
    }
    GC_PUSH(&losses->warnings, warning);
    return true;
}

void search_lose_paths_at(Search *search, Site site, const char *message) {
    search_lose_paths(search, site, message,
                      !search->is_silent && is_first_on_line(search->engine->losses, site, message));
}

void losses_note_pins(Search *search, bool is_solution) {
    static const char message[] = "a symbolic value was pinned to one of several possible values, so solutions may be "
                                  "missing; call Muli.enumerate on it first to try each";
    for (const LoosePin *pin = search->engine->vm->loose_pins; pin; pin = pin->next) {
        if (!pin->is_label || !is_solution) search_lose_paths_at(search, pin->site, message);
    }
}

void losses_note_unsupported(Search *search) {
    const Vm *vm = search->engine->vm;
    search_lose_paths_at(search, walk_to_program(stack_walk(&vm->stack)),
                         gc_format("a path was given up, so solutions may be missing: %s", vm->error));
}
