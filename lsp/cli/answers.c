#include "lsp/cli/answers.h"

#include "lsp/view/answers.h"
#include "protocol/profile.h"
#include "protocol/why.h"

/* Takes the body and the text over. */
static void tell(Audience audience, const char *event, json_t *body, Buffer *text) {
    if (audience.text) fputs(buffer_text(text), audience.text);
    if (audience.events) events_send(audience.events, event, json_incref(body));
    buffer_free(text);
    json_decref(body);
}

typedef struct Hearing {
    Audience audience;
    bool needs_titles, has_begun;
} Hearing;

static void tell_why(void *context, const MuliSearch *search, json_t *body, const char *error) {
    Hearing *hearing = context;
    hearing->has_begun = true;
    if (!body) {
        fprintf(stderr, "muli: %s cannot be explained: %s\n", muli_search_region(search), error);
        return;
    }
    Buffer text = {0};
    const MuliSearch *outer = muli_search_parent(search, NULL);
    if (hearing->needs_titles) {
        buffer_format(&text, "Search %u, %s, ", muli_search_id(search), muli_search_region(search));
        if (outer) buffer_format(&text, "inside search %u, ", muli_search_id(outer));
        buffer_add(&text, "found no solution.\n");
    }
    why_write_text(&text, body);
    tell(hearing->audience, "muli/why", body, &text);
}

void answer_why(Audience audience, const MuliVm *vm) {
    Hearing hearing = {audience, muli_find_search(vm, 2) != NULL};
    size_t left_out = why_explain_all(audience.locator, vm, tell_why, &hearing);
    if (left_out) fprintf(stderr, "muli: %zu more searches found no solution\n", left_out);
    if (!hearing.has_begun)
        fputs("muli: --why has nothing to explain, since no outermost search found only failures\n", stderr);
}

void answer_profile(Audience audience, const MuliVm *vm) {
    json_t *body = profile_json(audience.locator, vm);
    Buffer text = {0};
    profile_write_text(&text, body, USUAL_PROFILE_ROWS);
    tell(audience, "muli/profile", body, &text);
}
