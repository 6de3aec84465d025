#include "lsp/language/features/library.h"

#include "lsp/language/analysis/resident.h"

static void on_found(Session *session, void *context, const json_t *answer) {
    HelperCall call = *(HelperCall *)context;
    free(context);
    const char *key = json_string_value(json_object_get(answer, "key"));
    if (!session->helper.library_sources) session->helper.library_sources = json_object();
    if (key) json_object_set(session->helper.library_sources, key, (json_t *)answer);
    call.callback(session, call.context, answer);
}

void library_ask(Session *session, const char *key, HelperCallback *callback, void *context) {
    const json_t *known = json_object_get(session->helper.library_sources, key);
    if (known) {
        callback(session, context, known);
        return;
    }
    HelperCall *call = memory_allocate(sizeof *call);
    *call = (HelperCall){callback, context};
    resident_call(session, (const char *[]){"library", key, NULL}, on_found, call);
}
