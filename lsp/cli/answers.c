#include "lsp/cli/answers.h"

#include "lsp/view/answers.h"
#include "protocol/profile.h"
#include "protocol/why.h"

enum { MOST_EXPLAINED = 5 };

/* Takes the body and the text over. */
static void tell(Audience audience, const char *event, json_t *body, Buffer *text) {
    if (audience.text) fputs(buffer_text(text), audience.text);
    if (audience.events) events_send(audience.events, event, json_incref(body));
    buffer_free(text);
    json_decref(body);
}

static void explain(Audience audience, MuliSearch *search, bool needs_title) {
    char *error = NULL;
    MuliWhy *why = muli_why(search, muli_search_root(search), &error);
    if (!why) {
        fprintf(stderr, "muli: %s cannot be explained: %s\n", muli_search_region(search), error);
        free(error);
        return;
    }
    json_t *body = why_json(audience.locator, search, muli_search_root(search), why);
    Buffer text = {0};
    if (needs_title)
        buffer_format(&text, "Search %u, %s, found no solution.\n", muli_search_id(search), muli_search_region(search));
    why_write_text(&text, body);
    tell(audience, "muli/why", body, &text);
    muli_why_free(why);
}

void answer_why(Audience audience, const MuliVm *vm) {
    size_t count = 0;
    MuliSearch *search;
    for (uint32_t id = 1; (search = muli_find_search(vm, id)); id++) {
        MuliTotals nodes = muli_search_stats(search).nodes;
        if (muli_search_parent(search, NULL) || nodes.values || nodes.exceptions || !nodes.fails) continue;
        if (count++ < MOST_EXPLAINED) explain(audience, search, id > 1 || muli_find_search(vm, 2));
    }
    if (count > MOST_EXPLAINED) fprintf(stderr, "muli: %zu more searches found no solution\n", count - MOST_EXPLAINED);
    if (!count) fputs("muli: --why has nothing to explain, since no search found only failures\n", stderr);
}

void answer_profile(Audience audience, const MuliVm *vm) {
    json_t *body = profile_json(audience.locator, vm);
    Buffer text = {0};
    profile_write_text(&text, body, USUAL_PROFILE_ROWS);
    tell(audience, "muli/profile", body, &text);
}
