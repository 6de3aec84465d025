#include "lsp/language/features/imports.h"

#include <string.h>

#include "lsp/language/analysis/resident.h"
#include "lsp/language/documents/syntax.h"

static void on_types(Session *session, void *context, const json_t *answer) {
    Request *request = context;
    if (!session->helper.library_types) session->helper.library_types = json_incref(json_object_get(answer, "types"));
    if (!answer)
        request_reply(request, NULL);
    else if (!request_is_overtaken(request))
        request->type->handle(request);
}

bool waits_for_types(Request *request) {
    if (request->session->helper.library_types || request->session->helper.is_unavailable) return false;
    resident_call(request->session, (const char *[]){"types", NULL}, on_types, request);
    return true;
}

/* Goes through the modifiers of each declaration outside all brackets. */
static bool is_declared_public(const Lexemes *lexemes, const char *type) {
    int depth = 0;
    bool is_public = false;
    VECTOR_EACH (lexeme, lexemes) {
        depth += lexeme_among(lexeme, "({") - lexeme_among(lexeme, ")}");
        if (depth > 0) continue;
        is_public = lexeme_is(lexeme, "public") || (is_public && !lexeme_is(lexeme, "}"));
        if (is_public && lexeme_is(lexeme, type) && !lexeme_is(lexeme - 1, "@")) return true;
        is_public &= !lexeme_is(lexeme, "extends") && !lexeme_is(lexeme, "implements") && !lexeme_is(lexeme, "permits");
    }
    return false;
}

static json_t *public_types_of(Document *document) {
    if (document->public_types) return document->public_types;
    document->public_types = json_array();
    Lexemes lexemes = text_lexemes(&document->text);
    size_t i;
    json_t *type;
    json_array_foreach (document->types, i, type) {
        if (is_declared_public(&lexemes, simple_name(json_string_value(type))))
            json_array_append(document->public_types, type);
    }
    VECTOR_FREE(&lexemes);
    return document->public_types;
}

json_t *visible_types(const Request *request) {
    json_t *types = json_array();
    VECTOR_EACH (entry, &request->session->workspace.documents) {
        Document *document = *entry;
        if (!project_sees(request->document->project, document)) continue;
        bool is_neighbour = strcmp(document->package, request->document->package) == 0;
        /* Nothing can be imported from the unnamed package. */
        if (is_neighbour || *document->package)
            json_array_extend(types, is_neighbour ? document->types : public_types_of(document));
    }
    json_array_extend(types, request->session->helper.library_types);
    return types;
}

const char *simple_name(const char *type) {
    const char *dot = strrchr(type, '.');
    return dot ? dot + 1 : type;
}

/* Reads the name after `import` or `package`, and moves to the end of that declaration. */
static char *declared_name(const Lexeme **lexeme) {
    Buffer name = {0};
    while ((*lexeme)[1].kind != LEXEME_END && !lexeme_is(++*lexeme, ";"))
        buffer_append(&name, (*lexeme)->start, (*lexeme)->length);
    return buffer_take(&name);
}

static bool covers(const char *imported, const char *type) {
    size_t package_length = simple_name(type) - type;
    return strcmp(imported, type) == 0 ||
           (strncmp(imported, type, package_length) == 0 && strcmp(imported + package_length, "*") == 0);
}

json_t *import_edits(const Request *request, const char *type) {
    const Text *text = request->text;
    char *own = string_format("%s.*", request->document->package);
    bool is_seen = simple_name(type) == type || covers("java.lang.*", type) || covers(own, type),
         follows_import = false;
    free(own);
    Lexemes lexemes = text_lexemes(text);
    uint32_t place = 0;
    for (const Lexeme *lexeme = lexemes.items + 1; lexeme_is(lexeme, "import") || lexeme_is(lexeme, "package");
         lexeme++) {
        bool is_import = lexeme_is(lexeme, "import");
        char *name = declared_name(&lexeme);
        is_seen |= is_import && covers(name, type);
        if (!follows_import || strcmp(name, type) < 0) place = lexeme_span(text, lexeme).end;
        follows_import = is_import;
        free(name);
    }
    VECTOR_FREE(&lexemes);
    if (is_seen) return json_array();
    const char *line = text_line_break(text);
    bool is_first = place == 0;
    /* Behind a comment that ends the line, and behind the blanks that may stand for a byte-order mark. */
    uint32_t next = place + strspn(text->bytes.data + place, " \t");
    if (is_first)
        place = next;
    else if (strncmp(text->bytes.data + next, "//", 2) == 0)
        place = text_line_end(text, text_line_of(text, next));
    json_t *inserted = is_first ? json_sprintf("import %s;%s%s", type, line, line)
                                : json_sprintf("%s%simport %s;", line, follows_import ? "" : line, type);
    return json_pack("[{so so}]", "range", request_range(request, (Span){place, place}), "newText", inserted);
}
