#include "lsp/language/session/progress.h"

#include "lsp/language/session/client.h"

/* Takes the reference to `value`. */
static void send_value(Session *session, json_t *value) {
    client_notify(session, "$/progress", json_pack("{si so}", "token", session->progress.token, "value", value));
}

static void show(Session *session, size_t left) {
    Progress *progress = &session->progress;
    bool begins = progress->state == PROGRESS_GRANTED;
    int percent = (int)(100 * (progress->total - left) / progress->total);
    if (!begins && percent <= progress->percent) return;
    progress->state = PROGRESS_SHOWN;
    progress->percent = percent;
    send_value(session, json_pack("{ss ss* so si}", "kind", begins ? "begin" : "report", "title",
                                  begins ? "Checking Muli files" : NULL, "message", json_sprintf("%zu left", left),
                                  "percentage", percent));
}

void progress_report(Session *session, size_t left, bool may_begin) {
    Progress *progress = &session->progress;
    if (progress->state == PROGRESS_IDLE) {
        if (!may_begin || !client_can(session, "window.workDoneProgress")) return;
        *progress = (Progress){PROGRESS_ASKED, progress->token + 1};
        progress->request =
            client_request(session, "window/workDoneProgress/create", json_pack("{si}", "token", progress->token));
    }
    if (left > progress->total) progress->total = left;
    if (left == 0 && progress->state == PROGRESS_SHOWN) send_value(session, json_pack("{ss}", "kind", "end"));
    if (left == 0) progress->state = PROGRESS_IDLE;
    if (progress->state == PROGRESS_GRANTED || progress->state == PROGRESS_SHOWN) show(session, left);
}

void progress_take_answer(Session *session, const json_t *answer) {
    Progress *progress = &session->progress;
    if (progress->state != PROGRESS_ASKED || json_integer_value(json_object_get(answer, "id")) != progress->request)
        return;
    progress->state = json_is_object(json_object_get(answer, "error")) ? PROGRESS_REFUSED : PROGRESS_GRANTED;
}
