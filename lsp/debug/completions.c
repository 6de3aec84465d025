#include "lsp/debug/completions.h"

#include <string.h>

#include "base/unicode.h"
#include "lsp/debug/console.h"

/* The text before a position that counts from 1, in UTF-16 units. Line 0 is the first, column 0 the end of its line. */
static char *text_before(const char *text, uint32_t line, uint32_t column) {
    const char *cursor = text, *end = text + strlen(text);
    for (; line > 1 && cursor < end; line--) {
        cursor += strcspn(cursor, "\r\n");
        cursor += cursor[0] == '\r' && cursor[1] == '\n' ? 2 : cursor < end;
    }
    for (uint32_t units = 1; (!column || units < column) && cursor < end && *cursor != '\r' && *cursor != '\n';)
        units += utf8_decode(&cursor, end) > UINT16_MAX ? 2 : 1;
    return string_copy_length(text, (size_t)(cursor - text));
}

/* Clients disagree on the base of `start`, and without it VS Code replaces `length` units before the cursor and
 * nvim-dap the word there. A sigil is no part of nvim-dap's word, so one that is typed already stays. */
static json_t *describe(const MuliCompletion *completion, const char *typed) {
    size_t kept = (*typed == ':' || *typed == '$') && *typed == *completion->label;
    json_t *item = json_pack("{s:o, s:s, s:I}", "label", json_text(completion->label), "type", completion->kind,
                             "length", (json_int_t)utf8_length_in_utf16(typed + kept, strlen(typed + kept)));
    if (kept) json_object_set_new(item, "text", json_text(completion->label + 1));
    if (completion->detail) json_object_set_new(item, "detail", json_text(completion->detail));
    return item;
}

json_t *handle_completions(Session *session, Request *request) {
    request_require(request, request->arguments, "text");
    const char *whole = request_text(request, request->arguments, "text", "");
    uint32_t line = sources_read_line(&session->sources, request, request->arguments, "line");
    uint32_t column = sources_read_column(&session->sources, request, request->arguments, "column");
    MuliHandle frame = request_small_number(request, request->arguments, "frameId", 0);
    if (request->error) return NULL;
    char *text = text_before(whole, line, column);
    MuliCompletion words[CONSOLE_MOST_COMPLETIONS];
    const MuliCompletion *completions = words;
    size_t count = 0, replaced = 0;
    if (console_is_command(text))
        count = console_complete(text, words, &replaced);
    else if (session->state == SESSION_STOPPED)
        completions = muli_completions(session_debugger(session), frame, text, &count, &replaced);
    json_t *targets = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(targets, describe(&completions[i], text + strlen(text) - replaced));
    free(text);
    return json_pack("{s:o}", "targets", targets);
}
