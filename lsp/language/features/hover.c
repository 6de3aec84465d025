/* Hover and definition. Both answer from the index; only a library's source is fetched from the helper. */
#include <string.h>

#include "lsp/language/documents/syntax.h"
#include "lsp/language/features/features.h"
#include "lsp/language/features/javadoc.h"
#include "lsp/language/features/library.h"
#include "protocol/uri.h"

static const char FREE_VARIABLE[] = "**free variable**\n\n";

static const Symbol *symbol_at(const Request *request) {
    const Index *index = &request->document->index;
    const Occurrence *occurrence = index_occurrence_at(index, request->offset);
    return occurrence ? index_symbol_of(index, occurrence) : NULL;
}

/* A constructor that the compiler supplies is declared by its class. */
static const Symbol *declaration_of(const Request *request, const Symbol *symbol, Document **home) {
    *home = symbol->is_declared ? request->document : workspace_at_path(&request->session->workspace, symbol->file);
    if (symbol->is_declared) return symbol;
    if (!*home || !symbol->key) return NULL;
    const Symbol *found = index_declaration(&(*home)->index, symbol->key);
    if (found) return found;
    char *owner = string_copy_length(symbol->key, strcspn(symbol->key, "#"));
    found = index_declaration(&(*home)->index, owner);
    free(owner);
    return found;
}

static bool is_document(const Document *document, const void *wanted) {
    return document == wanted;
}

/* A constant shows its value, so for that even an edit to a literal counts. */
static bool waits_for_home(Request *request, const Symbol *symbol) {
    const Workspace *workspace = &request->session->workspace;
    const Document *home = symbol->is_declared ? request->document : workspace_at_path(workspace, symbol->file);
    if (!home || (index_is_true(workspace, home) && !strstr(symbol->signature, " = "))) return false;
    return request_waits_for(request, is_document, home);
}

static bool asks_library(Request *request, const Symbol *symbol, HelperCallback *callback) {
    if (symbol->file || !symbol->key || symbol->is_declared) return false;
    library_ask(request->session, symbol->key, callback, request);
    return true;
}

static void describe_symbolic(Buffer *out, const Annotation *mark) {
    char *names = annotation_variables(mark->data, "`");
    if (json_is_true(json_object_get(mark->data, "free")))
        buffer_add(out, FREE_VARIABLE);
    else if (json_is_true(json_object_get(mark->data, "holder")))
        buffer_format(out, "holds **symbolic** values: depends on %s\n\n", names);
    else
        buffer_format(out, "**symbolic**: depends on %s\n\n", names);
    free(names);
}

static void describe_choice(Buffer *out, const Annotation *point) {
    char *names = annotation_variables(point->data, "`");
    json_int_t alternatives = json_integer_value(json_object_get(point->data, "alternatives"));
    buffer_add(out, "**choice point**");
    if (alternatives > 0) buffer_format(out, ", %d alternatives", (int)alternatives);
    buffer_format(out, ": depends on %s\n\n", names);
    free(names);
}

/* The analysis knows nothing new of a file with errors, but the declaration says this much. */
static bool is_declared_free(const Text *text, const Symbol *symbol) {
    if (!symbol->is_declared) return false;
    Lexemes lexemes = text_lexemes(text);
    const Lexeme *next = lexeme_before(text, &lexemes, symbol->name_span.end) + 1;
    while (lexeme_among(next, "[]")) next++;
    bool is_free = lexeme_is(next, "free");
    VECTOR_FREE(&lexemes);
    return is_free;
}

static void reply_with_hover(Request *request, const char *comment) {
    const Document *document = request->document;
    const Occurrence *occurrence = index_occurrence_at(&document->index, request->offset);
    const Annotation *mark = annotations_innermost(&document->symbolic, request->offset);
    const Annotation *point = annotations_innermost(&document->choice_points, request->offset);
    if (!occurrence && !point) {
        request_reply(request, NULL);
        return;
    }
    Buffer out = {0};
    const Symbol *symbol = symbol_at(request);
    if (symbol) buffer_format(&out, "```java\n%s\n```\n\n", symbol->signature);
    if (symbol && symbol->owner) buffer_format(&out, "in `%s`\n\n", symbol->owner);
    if (symbol && is_declared_free(&document->text, symbol))
        buffer_add(&out, FREE_VARIABLE);
    else if (mark)
        describe_symbolic(&out, mark);
    if (point) describe_choice(&out, point);
    if (comment) javadoc_to_markdown(&out, comment);
    request_reply(request,
                  json_pack("{so so}", "contents",
                            client_markup(request->session, "textDocument.hover.contentFormat", buffer_text(&out)),
                            "range", request_range(request, occurrence ? occurrence->span : point->span)));
    buffer_free(&out);
}

static void on_library_comment(Session *session, void *request, const json_t *answer) {
    (void)session;
    if (!request_is_overtaken(request))
        reply_with_hover(request, json_string_value(json_object_get(answer, "comment")));
}

/* A method that says nothing of itself has the comment of the first one that it overrides. */
static const Symbol *commented(const Request *request, const Symbol *symbol) {
    Document *home;
    const Symbol *declaration = declaration_of(request, symbol, &home);
    if (!declaration || !symbol_is(declaration, "method") || declaration->related.count == 0) return symbol;
    const char *comment = declaration->comment ? declaration->comment + strspn(declaration->comment, " \t\r\n") : "";
    if (*comment && strncmp(comment, "{@inheritDoc}", strlen("{@inheritDoc}")) != 0) return symbol;
    return &home->index.symbols.items[declaration->related.items[0]];
}

void handle_hover(Request *request) {
    const Symbol *symbol = symbol_at(request);
    if (symbol && waits_for_home(request, symbol)) return;
    if (symbol) symbol = commented(request, symbol);
    if (symbol && (waits_for_home(request, symbol) || asks_library(request, symbol, on_library_comment))) return;
    Document *home;
    const Symbol *declaration = symbol ? declaration_of(request, symbol, &home) : NULL;
    reply_with_hover(request, declaration ? declaration->comment : NULL);
}

static void on_library_place(Session *session, void *request, const json_t *answer) {
    (void)session;
    const char *path = json_string_value(json_object_get(answer, "path"));
    char *uri = path ? uri_from_path(path) : NULL;
    request_reply(request, uri ? json_pack("{ss sO}", "uri", uri, "range", json_object_get(answer, "range")) : NULL);
    free(uri);
}

void handle_definition(Request *request) {
    const Symbol *symbol = symbol_at(request);
    if (symbol && (waits_for_home(request, symbol) || asks_library(request, symbol, on_library_place))) return;
    Document *home;
    const Symbol *declaration = symbol ? declaration_of(request, symbol, &home) : NULL;
    request_reply(request, declaration ? client_location(request->session, home, declaration->name_span) : NULL);
}
