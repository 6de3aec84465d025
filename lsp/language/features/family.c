#include "lsp/language/features/family.h"

#include <string.h>

#include "lsp/language/documents/syntax.h"

/* Two projects may have classes of the same name, so the key alone does not tell symbols apart. */
static char *identity(const Symbol *symbol) {
    return string_format("%s\n%s", symbol->file ? symbol->file : "", symbol->key);
}

bool family_has(const Family *family, const Symbol *symbol) {
    if (!family->chosen) return false;
    if (!symbol->key || strcmp(symbol->name, family->chosen->name) != 0) return symbol == family->chosen;
    char *name = identity(symbol);
    bool has = map_get(&family->members, name) != NULL;
    free(name);
    return has;
}

static void add_member(Family *family, const Workspace *workspace, const Symbol *symbol) {
    char *name = identity(symbol);
    Document *home = workspace_at_path(workspace, symbol->file);
    if (!map_put(&family->members, name, (void *)symbol) && home) VECTOR_PUSH(&family->homes, home);
    family->reaches_library |= !symbol->file;
    free(name);
}

static void add_relatives(Family *family, const Workspace *workspace, const Index *index) {
    VECTOR_EACH (symbol, &index->symbols) {
        VECTOR_EACH (number, &symbol->related) {
            const Symbol *relative = &index->symbols.items[*number];
            if (family_has(family, symbol)) add_member(family, workspace, relative);
            if (family_has(family, relative)) add_member(family, workspace, symbol);
        }
    }
}

Family family_at(const Request *request) {
    const Workspace *workspace = &request->session->workspace;
    const Index *index = &request->document->index;
    const Occurrence *occurrence = index_occurrence_at(index, request->offset);
    Family family = {.chosen = occurrence ? index_symbol_of(index, occurrence) : NULL, .origin = request->document};
    if (!family.chosen || !family.chosen->key) return family;
    add_member(&family, workspace, family.chosen);
    for (size_t before = 0; before != family.members.count;) {
        before = family.members.count;
        VECTOR_EACH (document, &workspace->documents) {
            if ((*document)->exists) add_relatives(&family, workspace, &(*document)->index);
        }
    }
    return family;
}

void family_free(Family *family) {
    map_free(&family->members, NULL);
    VECTOR_FREE(&family->homes);
}

static bool can_see(const Family *family, const Document *document) {
    if (!family->chosen->key || family->chosen->is_private) return document == family->origin;
    VECTOR_EACH (home, &family->homes) {
        if (project_sees(document->project, *home)) return true;
    }
    return family->reaches_library || project_sees(family->origin->project, document);
}

/* A class with two supertypes can make one's method implement the other's, without naming it. */
static bool joins_supertypes(const Lexeme *keyword) {
    if (!lexeme_is(keyword, "class") && !lexeme_is(keyword, "interface") && !lexeme_is(keyword, "enum")) return false;
    int supertypes = lexeme_is(keyword, "enum"), depth = 0;
    for (const Lexeme *next = keyword; next->kind != LEXEME_END && !lexeme_among(next, "{;"); next++) {
        if (lexeme_is(next, "permits")) break;
        depth += lexeme_is(next, "<") - lexeme_is(next, ">");
        supertypes +=
            depth == 0 && (lexeme_is(next, "extends") || lexeme_is(next, "implements") || lexeme_is(next, ","));
    }
    return supertypes > 1 && !lexeme_is(keyword - 1, ".");
}

/* With a Unicode escape in it, it could be any name. */
static bool may_be(const Lexeme *lexeme, const char *name) {
    return name && lexeme->kind == LEXEME_NAME &&
           (lexeme_is(lexeme, name) || memchr(lexeme->start, '\\', lexeme->length));
}

bool family_concerns(const Family *family, const Document *document, const char *other_name) {
    const Symbol *chosen = family->chosen;
    if (!chosen || !document->exists || !can_see(family, document)) return false;
    bool may_override = !chosen->is_static && (symbol_is(chosen, "method") || chosen->related.count > 0) &&
                        !symbol_is(chosen, "constructor");
    /* Searching is much faster than splitting into lexemes. */
    const char *text = document->text.bytes.data;
    const char *signs[] = {chosen->name, other_name, "\\u", may_override ? "extends" : NULL,
                           may_override ? "implements" : NULL};
    bool has_sign = false, concerns = false;
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        has_sign |= signs[i] && memmem(text, document->text.bytes.length, signs[i], strlen(signs[i]));
    if (!has_sign) return false;
    Lexemes lexemes = text_lexemes(&document->text);
    for (const Lexeme *lexeme = lexemes.items + 1; !concerns && lexeme->kind != LEXEME_END; lexeme++) {
        concerns =
            may_be(lexeme, chosen->name) || may_be(lexeme, other_name) || (may_override && joins_supertypes(lexeme));
    }
    VECTOR_FREE(&lexemes);
    return concerns;
}

typedef struct Search {
    const Family *family;
    const char *other_name;
} Search;

/* A file that was indexed before and is stale again may have changed what the names in other files mean. */
static bool is_needed(const Document *document, const void *context) {
    const Search *search = context;
    return document->interface || family_concerns(search->family, document, search->other_name);
}

bool family_waits(const Family *family, Request *request, const char *other_name) {
    VECTOR_EACH (home, &family->homes) {
        if ((*home)->project->is_shared) workspace_load_folders(&request->session->workspace);
    }
    return request_waits_for(request, is_needed, &(Search){family, other_name});
}
