#include "lsp/debug/session.h"

bool check_stopped(Session *session, Request *request) {
    if (request->error) return false;
    request->needs_stop =
        session->state <= SESSION_CONFIGURING || (session_debugger(session) && session->state == SESSION_RUNNING);
    if (session->state <= SESSION_CONFIGURING) {
        request_refuse(request, "the program has not started yet");
    } else if (!session_debugger(session)) {
        request_refuse(request, "the program was started without debugging");
    } else if (session->state == SESSION_RUNNING) {
        request_refuse(request, "the program is running. Pause it first");
    } else if (session->state == SESSION_ENDED) {
        request_refuse(request, "the program has ended. Restart it");
    }
    return !request->error;
}
