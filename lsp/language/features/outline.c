/* The structure of files: their symbols, and the ranges that fold. */
#include <string.h>

#include "lsp/language/documents/syntax.h"
#include "lsp/language/features/features.h"

enum { MOST_WORKSPACE_SYMBOLS = 1000 };

static bool is_listed(const Symbol *symbol) {
    return symbol->is_declared && symbol->kind->symbol_kind != 0;
}

static const char DOCUMENT_KINDS[] = "textDocument.documentSymbol.symbolKind.valueSet";
static const char WORKSPACE_KINDS[] = "workspace.symbol.symbolKind.valueSet";

static int kind_for(const Session *session, const char *kinds, const Symbol *symbol) {
    return client_kind(session, kinds, symbol->kind->symbol_kind, symbol->kind->older_symbol_kind);
}

static json_t *symbol_tree(const Request *request) {
    const Index *index = &request->document->index;
    json_t *top = json_array();
    /* The `children` arrays of the symbols around the current one, innermost last. */
    VECTOR(Annotation) around = {0};
    VECTOR_EACH (occurrence, &index->occurrences) {
        const Symbol *symbol = index_symbol_of(index, occurrence);
        if (occurrence->role != ROLE_DECLARE || !is_listed(symbol)) continue;
        while (around.count > 0 && VECTOR_LAST(&around).span.end < symbol->extent.end) around.count--;
        json_t *children = json_array();
        json_array_append_new(around.count > 0 ? VECTOR_LAST(&around).data : top,
                              json_pack("{ss ss si so so so}", "name", symbol->name, "detail", symbol->signature,
                                        "kind", kind_for(request->session, DOCUMENT_KINDS, symbol), "range",
                                        request_range(request, symbol->extent), "selectionRange",
                                        request_range(request, symbol->name_span), "children", children));
        VECTOR_PUSH(&around, (Annotation){symbol->extent, children});
    }
    VECTOR_FREE(&around);
    return top;
}

static void add_matching(json_t *list, const Session *session, const Document *document, const char *query,
                         const char *kinds) {
    VECTOR_EACH (symbol, &document->index.symbols) {
        if (!is_listed(symbol) || !name_matches(query, symbol->name)) continue;
        json_array_append_new(list, json_pack("{ss si so ss*}", "name", symbol->name, "kind",
                                              kind_for(session, kinds, symbol), "location",
                                              client_location(session, document, symbol->name_span), "containerName",
                                              symbol->owner));
    }
}

void handle_document_symbols(Request *request) {
    if (client_can(request->session, "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport")) {
        request_reply(request, symbol_tree(request));
        return;
    }
    json_t *list = json_array();
    add_matching(list, request->session, request->document, "", DOCUMENT_KINDS);
    request_reply(request, list);
}

static const char *query_of(const Request *request) {
    const char *query = json_string_value(json_object_get(request->parameters, "query"));
    return query ? query : "";
}

static bool is_searched(const Session *session, const Document *document) {
    return document->exists && (document->project->is_shared || !document->project->is_removed) &&
           !session_leaves(session, document);
}

static bool has_matching_name(const Document *document, const void *context) {
    const Request *request = context;
    const char *query = query_of(request);
    if (!is_searched(request->session, document)) return false;
    Lexemes lexemes = text_lexemes(&document->text);
    bool has = false;
    VECTOR_EACH (lexeme, &lexemes) {
        if (has || lexeme->kind != LEXEME_NAME) continue;
        char *name = string_copy_length(lexeme->start, lexeme->length);
        has = name_matches(query, name);
        free(name);
    }
    VECTOR_FREE(&lexemes);
    return has;
}

void handle_workspace_symbols(Request *request) {
    workspace_load_folders(&request->session->workspace);
    if (request_waits_for(request, has_matching_name, request)) return;
    json_t *list = json_array();
    VECTOR_EACH (document, &request->session->workspace.documents) {
        if (!is_searched(request->session, *document) || json_array_size(list) >= MOST_WORKSPACE_SYMBOLS) continue;
        add_matching(list, request->session, *document, query_of(request), WORKSPACE_KINDS);
    }
    request_reply(request, list);
}

static void add_fold(json_t *folds, const Text *text, Span span, int lines_kept, const char *kind) {
    int first = (int)text_line_of(text, span.start), last = (int)text_line_of(text, span.end) - lines_kept;
    if (last > first)
        json_array_append_new(folds, json_pack("{si si ss*}", "startLine", first, "endLine", last, "kind", kind));
}

void handle_folding(Request *request) {
    const Text *text = &request->document->text;
    Lexemes lexemes = text_lexemes(text);
    Spans comments = text_comments(text, &lexemes), open_braces = {0};
    Span imports = {0};
    json_t *folds = json_array();
    VECTOR_EACH (comment, &comments) add_fold(folds, text, *comment, 0, "comment");
    VECTOR_EACH (lexeme, &lexemes) {
        Span span = lexeme_span(text, lexeme);
        if (lexeme->kind == LEXEME_LITERAL) add_fold(folds, text, span, 0, NULL);
        if (lexeme_is(lexeme, "import")) imports = (Span){imports.end ? imports.start : span.start, span.end};
        if (lexeme_is(lexeme, "{")) VECTOR_PUSH(&open_braces, span);
        /* The line of the closing brace stays visible, because it may go on with `else {`. */
        if (lexeme_is(lexeme, "}") && open_braces.count > 0)
            add_fold(folds, text, (Span){VECTOR_POP(&open_braces).start, span.start}, 1, NULL);
    }
    add_fold(folds, text, imports, 0, "imports");
    VECTOR_FREE(&open_braces);
    VECTOR_FREE(&comments);
    VECTOR_FREE(&lexemes);
    request_reply(request, folds);
}
