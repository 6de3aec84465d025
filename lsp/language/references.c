/* Highlights, references and rename: the occurrences of a symbol, and of those that must keep the same name. */
#include <string.h>

#include "lsp/language/features.h"
#include "lsp/language/syntax.h"

enum { HIGHLIGHT_READ = 2, HIGHLIGHT_WRITE = 3 };

/* A method with those that it overrides or that override it; a class with its constructors; or one symbol alone. */
typedef struct Family {
    const Symbol *chosen;
    Map members; /* by identity() */
    bool reaches_library;
} Family;

/* Two projects may have classes of the same name, so the key alone does not tell symbols apart. */
static char *identity(const Symbol *symbol) {
    return string_format("%s\n%s", symbol->file ? symbol->file : "", symbol->key);
}

static bool family_has(const Family *family, const Symbol *symbol) {
    if (!symbol->key || strcmp(symbol->name, family->chosen->name) != 0) return symbol == family->chosen;
    char *name = identity(symbol);
    bool has = map_get(&family->members, name) != NULL;
    free(name);
    return has;
}

static void family_add(Family *family, const Symbol *symbol) {
    char *name = identity(symbol);
    map_put(&family->members, name, family);
    family->reaches_library |= !symbol->file;
    free(name);
}

static void add_relatives(Family *family, const Index *index) {
    VECTOR_EACH (symbol, &index->symbols) {
        VECTOR_EACH (number, &symbol->related) {
            const Symbol *relative = &index->symbols.items[*number];
            if (family_has(family, symbol)) family_add(family, relative);
            if (family_has(family, relative)) family_add(family, symbol);
        }
    }
}

static bool find_family(const Request *request, Family *family) {
    const Index *index = &request->document->index;
    const Occurrence *occurrence = index_occurrence_at(index, request->offset);
    *family = (Family){.chosen = occurrence ? index_symbol_of(index, occurrence) : NULL};
    if (!family->chosen || !family->chosen->key) return family->chosen != NULL;
    family_add(family, family->chosen);
    for (size_t before = 0; before != family->members.count;) {
        before = family->members.count;
        VECTOR_EACH (document, &request->session->workspace.documents) {
            if ((*document)->exists) add_relatives(family, &(*document)->index);
        }
    }
    return true;
}

typedef json_t *Present(const Request *request, const Document *document, const Occurrence *occurrence);

static json_t *list_occurrences(const Request *request, const Family *family, const Document *document,
                                Present *present) {
    json_t *list = json_array();
    VECTOR_EACH (occurrence, &document->index.occurrences) {
        if (!document->exists || !family_has(family, index_symbol_of(&document->index, occurrence))) continue;
        json_array_append_new(list, present(request, document, occurrence));
    }
    return list;
}

static json_t *as_highlight(const Request *request, const Document *document, const Occurrence *occurrence) {
    return json_pack("{so si}", "range", text_range(&document->text, occurrence->span, request->session->encoding),
                     "kind", occurrence->role == ROLE_READ ? HIGHLIGHT_READ : HIGHLIGHT_WRITE);
}

void handle_highlights(Request *request) {
    Family family;
    json_t *list =
        find_family(request, &family) ? list_occurrences(request, &family, request->document, as_highlight) : NULL;
    map_free(&family.members, NULL);
    request_reply(request, list);
}

static json_t *as_location(const Request *request, const Document *document, const Occurrence *occurrence) {
    const json_t *wants_declaration =
        json_object_get(json_object_get(request->parameters, "context"), "includeDeclaration");
    if (occurrence->role == ROLE_DECLARE && !json_is_true(wants_declaration)) return NULL;
    return client_location(request->session, document, occurrence->span);
}

void handle_references(Request *request) {
    Family family;
    json_t *locations = find_family(request, &family) ? json_array() : NULL;
    VECTOR_EACH (document, &request->session->workspace.documents) {
        json_t *list = locations ? list_occurrences(request, &family, *document, as_location) : NULL;
        json_array_extend(locations, list);
        json_decref(list);
    }
    map_free(&family.members, NULL);
    request_reply(request, locations);
}

/* Returns false after replying. */
static bool find_family_to_rename(Request *request, Family *family) {
    if (find_family(request, family) && !family->reaches_library) return true;
    map_free(&family->members, NULL);
    if (family->chosen)
        request_fail(request, ERROR_FAILED, "%s gets its name from a library, so it cannot be renamed",
                     family->chosen->name);
    else
        request_fail(request, ERROR_FAILED, "there is no name here that can be renamed");
    return false;
}

void handle_prepare_rename(Request *request) {
    Family family;
    if (!find_family_to_rename(request, &family)) return;
    map_free(&family.members, NULL);
    request_reply(request,
                  request_range(request, index_occurrence_at(&request->document->index, request->offset)->span));
}

static bool is_variable(const Symbol *symbol) {
    return symbol_is(symbol, "field") || symbol_is(symbol, "enum_constant") || symbol_is(symbol, "parameter") ||
           symbol_is(symbol, "local_variable");
}

/* Whether a member of the family stands, unqualified, in the method that declares the local. */
static bool meets_local(const Family *family, const Document *document, const Symbol *local) {
    Span scope = local->parent == NO_SYMBOL ? local->extent : document->index.symbols.items[local->parent].extent;
    VECTOR_EACH (occurrence, &document->index.occurrences) {
        const Symbol *symbol = index_symbol_of(&document->index, occurrence);
        bool is_qualified = occurrence->span.start > 0 && document->text.bytes.data[occurrence->span.start - 1] == '.';
        if (span_touches(scope, occurrence->span.start) && !is_qualified && is_variable(symbol) &&
            family_has(family, symbol))
            return true;
    }
    return false;
}

/* What already has the new name and would be mixed up with the renamed symbol. A local that silently hides a field
 * still compiles, so nothing else would tell the user. */
static const Symbol *find_clash(const Family *family, const Document *document, const char *name) {
    const Symbol *chosen = family->chosen;
    VECTOR_EACH (symbol, &document->index.symbols) {
        if (strcmp(symbol->name, name) != 0 || is_variable(symbol) != is_variable(chosen)) continue;
        bool are_siblings =
            symbol->owner && chosen->owner && strcmp(symbol->owner, chosen->owner) == 0 &&
            symbol->kind == chosen->kind && symbol->key && chosen->key &&
            strcmp(symbol->key + strcspn(symbol->key, "("), chosen->key + strcspn(chosen->key, "(")) == 0;
        if (are_siblings && symbol->is_declared) return symbol;
        if (!symbol->key && meets_local(family, document, symbol)) return symbol;
        if (chosen->key || !symbol->key) continue;
        Family other = {.chosen = symbol};
        family_add(&other, symbol);
        bool is_hidden = meets_local(&other, document, chosen);
        map_free(&other.members, NULL);
        if (is_hidden) return symbol;
    }
    return NULL;
}

static json_t *as_edit(const Request *request, const Document *document, const Occurrence *occurrence) {
    return json_pack("{so sO}", "range", text_range(&document->text, occurrence->span, request->session->encoding),
                     "newText", json_object_get(request->parameters, "newName"));
}

void handle_rename(Request *request) {
    const char *name = json_string_value(json_object_get(request->parameters, "newName"));
    if (!name || !is_valid_name(name)) {
        request_fail(request, ERROR_INVALID_PARAMETERS, "\"%s\" is not a name that Java allows", name ? name : "");
        return;
    }
    Family family;
    if (!find_family_to_rename(request, &family)) return;
    json_t *changes = json_object();
    const Symbol *clash = NULL;
    VECTOR_EACH (entry, &request->session->workspace.documents) {
        json_t *edits = list_occurrences(request, &family, *entry, as_edit);
        if (json_array_size(edits) > 0) json_object_set(changes, (*entry)->uri, edits);
        if (json_array_size(edits) > 0 && !clash && strcmp(name, family.chosen->name) != 0)
            clash = find_clash(&family, *entry, name);
        json_decref(edits);
    }
    map_free(&family.members, NULL);
    if (clash)
        request_fail(request, ERROR_FAILED, "the name %s is taken there, by %s", name, clash->signature);
    else
        request_reply(request, json_pack("{sO}", "changes", changes));
    json_decref(changes);
}
