/* Signature help. */
#include <string.h>

#include "lsp/language/candidates.h"
#include "lsp/language/features.h"
#include "lsp/language/syntax.h"

typedef struct Call {
    Span name, arguments; /* the second with its brackets, or up to the cursor if it is not closed */
    size_t argument;
    bool is_constructor;
} Call;

static uint32_t end_of_arguments(const Text *text, const Lexeme *open, uint32_t cursor) {
    int depth = 0;
    for (const Lexeme *lexeme = open; lexeme->kind != LEXEME_END; lexeme++) {
        depth += lexeme_among(lexeme, "([{") - lexeme_among(lexeme, ")]}");
        if (depth == 0 && lexeme_is(lexeme, ")")) return lexeme_span(text, lexeme).end;
        if (depth == 0 || (depth == 1 && lexeme_is(lexeme, ";"))) break;
    }
    return cursor;
}

/* The name before an opening bracket, past any type arguments: `new Box<String>(`. */
static const Lexeme *callee_of(const Lexeme *open) {
    const Lexeme *name = open - 1;
    for (int depth = 0; name->kind != LEXEME_END && (depth > 0 || lexeme_is(name, ">")); name--) {
        depth += lexeme_is(name, ">") - lexeme_is(name, "<");
        if (lexeme_among(name, ";{}()-")) return NULL;
    }
    return name->kind == LEXEME_NAME ? name : NULL;
}

static bool find_call(const Request *request, Call *call) {
    const Text *text = request->text;
    Lexemes lexemes = text_lexemes(text);
    const Lexeme *name = NULL, *lexeme = lexeme_before(text, &lexemes, request->offset);
    *call = (Call){0};
    for (int depth = 0; !name && lexeme->kind != LEXEME_END && (depth > 0 || !lexeme_among(lexeme, ";{")); lexeme--) {
        call->argument += depth == 0 && lexeme_is(lexeme, ",");
        depth += lexeme_among(lexeme, ")]}") - lexeme_among(lexeme, "([{");
        if (depth >= 0) continue;
        name = lexeme_is(lexeme, "(") ? callee_of(lexeme) : NULL;
        if (!name) call->argument = depth = 0;
    }
    if (name) {
        call->name = lexeme_span(text, name);
        call->arguments =
            (Span){lexeme_span(text, lexeme + 1).start, end_of_arguments(text, lexeme + 1, request->offset)};
        while (lexeme_is(name - 1, ".") && name[-2].kind == LEXEME_NAME) name -= 2;
        call->is_constructor = lexeme_is(name - 1, "new");
    }
    VECTOR_FREE(&lexemes);
    return call->name.end > 0;
}

static json_t *signature_of(const json_t *candidate, size_t argument, bool *fits) {
    json_t *parameters = json_array();
    size_t i;
    json_t *label;
    bool has_more = false;
    json_array_foreach (json_object_get(candidate, "parameters"), i, label) {
        json_array_append_new(parameters, json_pack("{sO}", "label", label));
        has_more = strstr(json_string_value(label), "...") != NULL;
    }
    size_t count = json_array_size(parameters);
    *fits = argument < count || has_more;
    return json_pack("{sO so si}", "label", json_object_get(candidate, "signature"), "parameters", parameters,
                     "activeParameter", (int)(has_more && argument >= count ? count - 1 : argument));
}

static void on_signatures(Session *session, void *context, const json_t *answer) {
    Request *request = context;
    (void)session;
    if (request_is_overtaken(request)) return;
    Call call;
    find_call(request, &call);
    char *name = span_copy(request->text, call.name);
    json_t *signatures = json_array();
    int active = -1;
    size_t i;
    const json_t *candidate;
    json_array_foreach (json_object_get(answer, "candidates"), i, candidate) {
        const char *kind = json_string_value(json_object_get(candidate, "kind"));
        if (strcmp(kind, call.is_constructor ? "constructor" : "method") != 0) continue;
        if (strcmp(json_string_value(json_object_get(candidate, "name")), name) != 0) continue;
        bool fits;
        json_array_append_new(signatures, signature_of(candidate, call.argument, &fits));
        if (fits && active < 0) active = (int)json_array_size(signatures) - 1;
    }
    request_reply(request, json_array_size(signatures) == 0
                               ? NULL
                               : json_pack("{sO si si}", "signatures", signatures, "activeSignature",
                                           active < 0 ? 0 : active, "activeParameter", (int)call.argument));
    json_decref(signatures);
    free(name);
}

void handle_signature_help(Request *request) {
    request_keep_text(request);
    Call call;
    if (find_call(request, &call))
        candidates_ask(request, call.arguments, "()", call.name.end, on_signatures);
    else
        request_reply(request, NULL);
}
