/* Rename: the edits, and the file that is named after a class. trial.h decides whether the user gets them. */
#include <string.h>
#include <unistd.h>

#include "lsp/compiler/project.h"
#include "lsp/language/documents/syntax.h"
#include "lsp/language/features/family.h"
#include "lsp/language/features/features.h"
#include "lsp/language/features/trial.h"
#include "protocol/uri.h"

typedef struct Rename {
    Request *request;
    Family family;
    const char *name; /* the new one */
} Rename;

/* Returns true after replying. */
static bool refuses_family(Request *request, const Family *family) {
    const Occurrence *occurrence = index_occurrence_at(&request->document->index, request->offset);
    if (!occurrence)
        request_fail(request, ERROR_FAILED, "there is no name here that can be renamed");
    else if (family->reaches_library)
        request_fail(request, ERROR_FAILED, "%s gets its name from a library, so it cannot be renamed",
                     family->chosen->name);
    else if (occurrence->role == ROLE_IMPORT_SEVERAL)
        request_fail(request, ERROR_FAILED, "this imports several members; rename one where it is declared or used");
    else
        return false;
    return true;
}

void handle_prepare_rename(Request *request) {
    Family family = family_at(request);
    const Occurrence *occurrence = index_occurrence_at(&request->document->index, request->offset);
    if (!refuses_family(request, &family)) request_reply(request, request_range(request, occurrence->span));
    family_free(&family);
}

/* Where the chosen symbol could be named in a file that it concerns. */
static Span scope_in(const Family *family, const Document *document) {
    const Symbol *chosen = family->chosen;
    if (chosen->key || chosen->parent == NO_SYMBOL) return (Span){0, UINT32_MAX};
    Span around = document->index.symbols.items[chosen->parent].extent;
    return (Span){symbol_is(chosen, "type_parameter") ? around.start : chosen->name_span.start, around.end};
}

/* In a file with errors javac may leave a name unresolved, and nobody can tell whether it is a use. Returns true after
 * replying. */
static bool refuses_unresolved(const Rename *rename, const Document *document) {
    if (!document->has_errors) return false;
    Lexemes lexemes = text_lexemes(&document->text);
    Span scope = scope_in(&rename->family, document);
    const Lexeme *unknown = NULL;
    bool is_in_header = false;
    for (const Lexeme *lexeme = lexemes.items + 1; !unknown && lexeme->kind != LEXEME_END; lexeme++) {
        is_in_header =
            (is_in_header && !lexeme_is(lexeme, ";")) || lexeme_is(lexeme, "import") || lexeme_is(lexeme, "package");
        uint32_t start = lexeme_span(&document->text, lexeme).start;
        if (is_in_header || !span_touches(scope, start) || !lexeme_is(lexeme, rename->family.chosen->name)) continue;
        if (!index_occurrence_at(&document->index, start)) unknown = lexeme;
    }
    if (unknown)
        request_fail(rename->request, ERROR_FAILED, "errors hide what %s means at %s:%u; mend them, then rename it",
                     rename->family.chosen->name, path_name(document->path),
                     text_line_of(&document->text, lexeme_span(&document->text, unknown).start) + 1);
    VECTOR_FREE(&lexemes);
    return unknown != NULL;
}

static bool names_unqualified(const Family *family, const Document *document, const Lexemes *lexemes) {
    VECTOR_EACH (occurrence, &document->index.occurrences) {
        if (occurrence->role != ROLE_DECLARE && family_has(family, index_symbol_of(&document->index, occurrence)) &&
            !lexeme_among(lexeme_before(&document->text, lexemes, occurrence->span.start), ".:"))
            return true;
    }
    return false;
}

/* An import that serves other members of the old name stays, and a copy of it follows if the new name needs one. */
static void copy_import(const Rename *rename, Draft *draft, Span name) {
    const Text *text = &draft->document->text;
    Lexemes lexemes = text_lexemes(text);
    const Lexeme *last = lexeme_before(text, &lexemes, name.end), *first = last;
    while (first->kind != LEXEME_END && !lexeme_is(first, "import")) first--;
    if (names_unqualified(&rename->family, draft->document, &lexemes)) {
        uint32_t end = lexeme_span(text, last + 1).end;
        char *head = span_copy(text, (Span){lexeme_span(text, first).start, name.start});
        VECTOR_PUSH(&draft->edits,
                    (Edit){{end, end}, string_format("%s%s%s;", text_line_break(text), head, rename->name)});
        free(head);
    }
    VECTOR_FREE(&lexemes);
}

static bool is_namesake(const Symbol *one, const Symbol *other) {
    return strcmp(one->name, other->name) == 0 && one->owner && other->owner && strcmp(one->owner, other->owner) == 0;
}

static void add_edits(const Rename *rename, Draft *draft) {
    const Index *index = &draft->document->index;
    VECTOR_EACH (occurrence, &index->occurrences) {
        const Symbol *symbol = index_symbol_of(index, occurrence);
        if (occurrence->role != ROLE_IMPORT_SEVERAL && family_has(&rename->family, symbol))
            VECTOR_PUSH(&draft->edits, (Edit){occurrence->span, string_copy(rename->name)});
        if (occurrence->role == ROLE_IMPORT_SEVERAL && is_namesake(symbol, rename->family.chosen))
            copy_import(rename, draft, occurrence->span);
    }
}

static bool is_class(const Symbol *symbol) {
    return symbol->key && (!strchr(symbol->key, '#') || symbol_is(symbol, "constructor"));
}

/* Returns false after replying. */
static bool make_drafts(const Rename *rename, Drafts *drafts) {
    const Symbol *chosen = rename->family.chosen;
    VECTOR_EACH (entry, &rename->request->session->workspace.documents) {
        Draft draft = {*entry, (*entry)->revision,
                       .is_checked = family_concerns(&rename->family, *entry, rename->name)};
        /* A class file can hold a class's name although its source does not. */
        bool may_hold_name = (*entry)->exists && is_class(chosen) && index_uses(&(*entry)->index, chosen->file);
        if (draft.is_checked && refuses_unresolved(rename, *entry)) return false;
        if (draft.is_checked) add_edits(rename, &draft);
        if (draft.is_checked || may_hold_name) VECTOR_PUSH(drafts, draft);
    }
    return true;
}

static json_t *text_edits(const Session *session, const Draft *draft) {
    json_t *list = json_array();
    VECTOR_EACH (edit, &draft->edits) {
        json_array_append_new(list, json_pack("{so ss}", "range",
                                              text_range(&draft->document->text, edit->span, session->encoding),
                                              "newText", edit->text));
    }
    return list;
}

static json_t *workspace_edit_of(const Session *session, const Drafts *drafts) {
    json_t *edit = client_edit_new(session);
    VECTOR_EACH (draft, drafts) {
        if (draft->edits.count > 0) client_edit_add(edit, draft->document, text_edits(session, draft));
    }
    return edit;
}

/* The file of the chosen symbol if that is a top-level class or its constructor, and else NULL. */
static const Document *file_of_class(const Rename *rename) {
    const Symbol *chosen = rename->family.chosen;
    const Document *home = workspace_at_path(&rename->request->session->workspace, chosen->file);
    if (!home || !is_class(chosen)) return NULL;
    char *key = qualified_name(home->package, chosen->name);
    size_t length = strcspn(chosen->key, "#");
    bool is_top_level = strlen(key) == length && strncmp(key, chosen->key, length) == 0;
    free(key);
    return is_top_level ? home : NULL;
}

/* Two files may declare the same class, so javac would not object. Returns true after replying. */
static bool refuses_twin(const Rename *rename) {
    const Document *home = file_of_class(rename), *twin = NULL;
    if (!home) return false;
    char *wanted = qualified_name(home->package, rename->name);
    VECTOR_EACH (other, &rename->request->session->workspace.documents) {
        if (project_sees(home->project, *other) && json_list_has((*other)->types, wanted)) twin = *other;
    }
    if (twin) request_fail(rename->request, ERROR_FAILED, "%s declares %s already", path_name(twin->path), wanted);
    free(wanted);
    return twin != NULL;
}

static bool is_named_after(const Document *document, const char *name) {
    char *path = uri_to_path(document->uri);
    const char *file = path ? path_name(path) : "";
    bool is_named = strcspn(file, ".") == strlen(name) && strncmp(file, name, strlen(name)) == 0;
    free(path);
    return is_named;
}

/* Returns false after replying. */
static bool add_file_rename(const Rename *rename, json_t *edit) {
    json_t *changes = json_object_get(edit, "documentChanges");
    const Document *home = file_of_class(rename);
    if (!home || !changes || !is_named_after(home, rename->family.chosen->name) ||
        !client_lists(rename->request->session, "workspace.workspaceEdit.resourceOperations", "rename"))
        return true;
    char *old = uri_to_path(home->uri), *folder = path_directory(old);
    char *path = string_format("%s/%s%s", folder, rename->name, path_name(old) + strlen(rename->family.chosen->name));
    char *encoded = uri_from_path(path);
    json_t *uri = json_sprintf("%.*s%s", (int)(path_name(home->uri) - home->uri), home->uri, path_name(encoded));
    json_array_append_new(changes, json_pack("{ss ss so}", "kind", "rename", "oldUri", home->uri, "newUri", uri));
    bool is_free = access(path, F_OK) != 0;
    if (!is_free) request_fail(rename->request, ERROR_FAILED, "there is a file %s already", path_name(path));
    free(encoded);
    free(path);
    free(folder);
    free(old);
    return is_free;
}

static void try_rename(const Rename *rename) {
    if (refuses_twin(rename)) return;
    Drafts drafts = {0};
    json_t *edit = make_drafts(rename, &drafts) ? workspace_edit_of(rename->request->session, &drafts) : NULL;
    if (edit && add_file_rename(rename, edit)) {
        trial_start(rename->request, drafts, &rename->family, rename->name, edit);
    } else {
        json_decref(edit);
        drafts_free(&drafts);
    }
}

void handle_rename(Request *request) {
    const char *name = json_string_value(json_object_get(request->parameters, "newName"));
    if (!name || !is_valid_name(name)) {
        request_fail(request, ERROR_INVALID_PARAMETERS, "\"%s\" is not a name that Java allows", name ? name : "");
        return;
    }
    /* Edits for a text that has changed on disk unreported would damage the file. */
    workspace_rescan(&request->session->workspace);
    Rename rename = {request, family_at(request), name};
    if (rename.family.chosen && strcmp(rename.family.chosen->name, name) == 0)
        request_reply(request, NULL);
    else if (!family_waits(&rename.family, request, name) && !refuses_family(request, &rename.family))
        try_rename(&rename);
    family_free(&rename.family);
}
