#include "lsp/debug/stack.h"

#include <string.h>

enum {
    /* nvim-dap asks for all frames at every stop, and an endless recursion has a million. */
    MOST_FRAMES = 5000,
    MOST_CAUSES = 16,
};

json_t *handle_threads(Session *session, Request *request) {
    (void)request;
    if (session->state == SESSION_ENDED) return json_pack("{s:[]}", "threads");
    return json_pack("{s:[{s:i, s:s}]}", "threads", "id", THREAD_ID, "name", "main");
}

static json_t *describe_frame(Session *session, const MuliFrame *frame) {
    json_t *result = json_pack("{s:I, s:o, s:i, s:i}", "id", (json_int_t)frame->handle, "name", json_text(frame->name),
                               "line", 0, "column", 0);
    if (frame->kind == MULI_FRAME_PROGRAM && program_add_location(session->program, result, &frame->location)) {
        if (!frame->location.column) json_object_set_new(result, "column", json_integer(session->sources.first_column));
    } else {
        json_object_set_new(result, "presentationHint",
                            json_string(frame->kind == MULI_FRAME_SEARCH ? "label" : "subtle"));
    }
    return result;
}

json_t *handle_stack_trace(Session *session, Request *request) {
    size_t start = request_small_number(request, request->arguments, "startFrame", 0);
    size_t levels = request_small_number(request, request->arguments, "levels", 0);
    if (request->error) return NULL;
    size_t count = 0, total = 0;
    const MuliFrame *frames = muli_frames(session_debugger(session), start,
                                          levels && levels < MOST_FRAMES ? levels : MOST_FRAMES, &count, &total);
    json_t *results = json_array();
    for (size_t i = 0; i < count; i++) json_array_append_new(results, describe_frame(session, &frames[i]));
    return json_pack("{s:o, s:I}", "stackFrames", results, "totalFrames", (json_int_t)total);
}

/* VS Code asks for this when a frame without a file is clicked, and shows the answer in place of the editor. */
json_t *handle_source(Session *session, Request *request) {
    (void)session;
    return request_refuse(request,
                          "there is no source for this code. If it is yours, add its folder to \"sourcePath\"");
}

static json_t *describe_exception(const MuliException *exception) {
    const char *dot = strrchr(exception->class_name, '.');
    json_t *details = json_pack("{s:o, s:o}", "typeName", json_text(dot ? dot + 1 : exception->class_name),
                                "fullTypeName", json_text(exception->class_name));
    if (exception->message) json_object_set_new(details, "message", json_text(exception->message));
    if (exception->stack_trace) json_object_set_new(details, "stackTrace", json_text(exception->stack_trace));
    return details;
}

json_t *handle_exception_info(Session *session, Request *request) {
    const MuliException *exception = muli_exception(session_debugger(session));
    if (!exception) return request_refuse(request, "the program is not stopped at an exception");
    json_t *details = describe_exception(exception), *outer = details;
    const MuliException *cause = exception->cause;
    for (int i = 0; cause && i < MOST_CAUSES; i++, cause = cause->cause) {
        json_t *inner = describe_exception(cause);
        json_object_set_new(outer, "innerException", json_pack("[o]", inner));
        outer = inner;
    }
    return json_pack("{s:o, s:o, s:s, s:o}", "exceptionId", json_text(exception->class_name), "description",
                     json_text(exception->message ? exception->message : exception->class_name), "breakMode",
                     exception->is_uncaught ? "unhandled" : "always", "details", details);
}
