/* Signature help. */
#include <ctype.h>
#include <string.h>

#include "lsp/language/documents/syntax.h"
#include "lsp/language/features/candidates.h"
#include "lsp/language/features/features.h"
#include "lsp/language/features/javadoc.h"
#include "lsp/language/features/library.h"

typedef struct Call {
    Span name;
    size_t argument;
    Span unfinished; /* of the arguments, what javac must not see */
    const char *filler;
    bool is_constructor;
} Call;

/* A reply that waits for the library's comment on its active signature. */
typedef struct Help {
    Request *request;
    json_t *result, *active;
} Help;

static bool is_closed(const Lexeme *open) {
    int depth = 0;
    for (const Lexeme *lexeme = open; lexeme->kind != LEXEME_END; lexeme++) {
        depth += lexeme_among(lexeme, "([{") - lexeme_among(lexeme, ")]}");
        if (depth == 0 || (depth == 1 && lexeme_is(lexeme, ";"))) return lexeme_is(lexeme, ")");
    }
    return false;
}

/* The `<` of the type arguments that end here, or else the lexeme itself. */
static const Lexeme *start_of_type_arguments(const Lexeme *close) {
    int depth = 0;
    for (const Lexeme *lexeme = close; lexeme_is(close, ">") && lexeme->kind != LEXEME_END; lexeme--) {
        if (lexeme->kind == LEXEME_LITERAL || (lexeme->kind == LEXEME_SYMBOL && !lexeme_among(lexeme, "<>,.?[]")))
            break;
        depth += lexeme_is(lexeme, ">") - lexeme_is(lexeme, "<");
        if (depth > 0) continue;
        /* `a < b, c > d` are two comparisons. */
        bool is_type =
            lexeme_is(lexeme - 1, ".") || isupper((unsigned char)*lexeme[-1].start) || lexeme_is(close + 1, "(");
        return is_type ? lexeme : close;
    }
    return close;
}

/* The name before an opening bracket, past any type arguments: `new Box<String>(`. */
static const Lexeme *callee_of(const Lexeme *open) {
    const Lexeme *name = start_of_type_arguments(open - 1);
    if (name != open - 1) name--;
    return name->kind == LEXEME_NAME || lexeme_is(name, "this") || lexeme_is(name, "super") ? name : NULL;
}

/* The opening bracket of the innermost call around the lexeme, or NULL. `*separator` starts the lexeme's argument. */
static const Lexeme *find_opening(const Lexeme *lexeme, size_t *argument, const Lexeme **separator) {
    for (int depth = 0; lexeme->kind != LEXEME_END; lexeme = start_of_type_arguments(lexeme) - 1) {
        bool opens_block = lexeme_is(lexeme, "{") && !lexeme_is(lexeme - 1, "]");
        if (depth == 0 && (opens_block || lexeme_is(lexeme, ";"))) break;
        if (depth == 0 && *argument == 0 && lexeme_among(lexeme, ",(")) *separator = lexeme;
        *argument += depth == 0 && lexeme_is(lexeme, ",");
        depth += lexeme_among(lexeme, ")]}") - lexeme_among(lexeme, "([{");
        if (depth >= 0) continue;
        if (lexeme_is(lexeme, "(") && callee_of(lexeme)) return lexeme;
        *argument = depth = 0;
    }
    return NULL;
}

static bool find_call(const Request *request, Call *call) {
    const Text *text = request->text;
    Lexemes lexemes = text_lexemes(text);
    *call = (Call){0};
    const Lexeme *last = lexeme_before(text, &lexemes, request->offset), *separator = last;
    const Lexeme *open = find_opening(last, &call->argument, &separator);
    if (open) {
        const Lexeme *name = callee_of(open);
        call->name = lexeme_span(text, name);
        while (lexeme_is(name - 1, ".") && name[-2].kind == LEXEME_NAME) name -= 2;
        call->is_constructor = lexeme_is(name - 1, "new") || name->kind == LEXEME_KEYWORD;
        uint32_t start = lexeme_span(text, separator).end;
        bool closes = is_closed(open);
        call->unfinished = (Span){start, closes ? start : request->offset};
        call->filler = !closes ? PLACEHOLDER ")" : lexeme_among(separator + 1, ",)") ? PLACEHOLDER : "";
    }
    VECTOR_FREE(&lexemes);
    return open != NULL;
}

static json_t *signature_of(const json_t *candidate, size_t argument, bool *has_room) {
    json_t *parameters = json_array();
    size_t i;
    json_t *label;
    bool has_more = false;
    json_array_foreach (json_object_get(candidate, "parameters"), i, label) {
        json_array_append_new(parameters, json_pack("{sO}", "label", label));
        has_more = strstr(json_string_value(label), "...") != NULL;
    }
    size_t count = json_array_size(parameters);
    *has_room = argument < count || has_more;
    return json_pack("{sO so si}", "label", json_object_get(candidate, "signature"), "parameters", parameters,
                     "activeParameter", (int)(has_more && argument >= count ? count - 1 : argument));
}

static void add_comment(const Session *session, json_t *signature, const char *comment) {
    if (!comment) return;
    Buffer out = {0};
    javadoc_to_markdown(&out, comment);
    json_object_set_new(signature, "documentation",
                        client_markup(session, "textDocument.signatureHelp.signatureInformation.documentationFormat",
                                      buffer_text(&out)));
    buffer_free(&out);
}

static const Symbol *project_declaration(const Request *request, const char *key) {
    const Symbol *found = index_declaration(&request->document->index, key);
    VECTOR_EACH (document, &request->session->workspace.documents) {
        if (!found && project_sees(request->document->project, *document))
            found = index_declaration(&(*document)->index, key);
    }
    return found;
}

static void on_library_comment(Session *session, void *context, const json_t *answer) {
    Help *help = context;
    add_comment(session, help->active, json_string_value(json_object_get(answer, "comment")));
    request_reply(help->request, help->result);
    free(help);
}

static bool is_callee(const Request *request, const Call *call, const json_t *candidate) {
    const char *kind = json_string_value(json_object_get(candidate, "kind"));
    if (call->is_constructor) return strcmp(kind, "constructor") == 0;
    Lexeme name = {request->text->bytes.data + call->name.start, call->name.end - call->name.start, LEXEME_NAME};
    return strcmp(kind, "method") == 0 && lexeme_is(&name, json_string_value(json_object_get(candidate, "name")));
}

static void on_signatures(Session *session, void *context, const json_t *answer) {
    Request *request = context;
    if (request_is_overtaken(request)) return;
    Call call;
    find_call(request, &call);
    json_t *signatures = json_array(), *candidate;
    const char *library_key = NULL;
    json_int_t best = -1;
    size_t active = 0, i;
    json_array_foreach (json_object_get(answer, "candidates"), i, candidate) {
        if (!is_callee(request, &call, candidate)) continue;
        bool has_room;
        json_t *signature = signature_of(candidate, call.argument, &has_room);
        const char *key = json_string_value(json_object_get(candidate, "key"));
        const Symbol *declaration = key ? project_declaration(request, key) : NULL;
        if (declaration) add_comment(session, signature, declaration->comment);
        json_int_t rank = has_room ? 1 + json_integer_value(json_object_get(candidate, "fit")) : 0;
        if (rank > best) best = rank, active = json_array_size(signatures), library_key = declaration ? NULL : key;
        json_array_append_new(signatures, signature);
    }
    json_t *chosen = json_array_get(signatures, active);
    json_t *result = chosen ? json_pack("{sO si sO}", "signatures", signatures, "activeSignature", (int)active,
                                        "activeParameter", json_object_get(chosen, "activeParameter"))
                            : NULL;
    json_array_foreach (signatures, i, candidate) {
        if (!client_can(session, "textDocument.signatureHelp.signatureInformation.activeParameterSupport"))
            json_object_del(candidate, "activeParameter");
    }
    json_decref(signatures);
    if (!library_key) {
        request_reply(request, result);
        return;
    }
    Help *help = memory_allocate(sizeof *help);
    *help = (Help){request, result, chosen};
    library_ask(session, library_key, on_library_comment, help);
}

void handle_signature_help(Request *request) {
    request_keep_text(request);
    Call call;
    if (find_call(request, &call))
        candidates_ask(request, call.unfinished, call.filler, call.name.end, on_signatures);
    else
        request_reply(request, NULL);
}
