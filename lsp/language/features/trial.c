#include "lsp/language/features/trial.h"

#include <string.h>

#include "lsp/language/analysis/checker.h"
#include "lsp/language/analysis/resident.h"
#include "lsp/language/documents/translation.h"

typedef struct Trial {
    Request *request;
    Drafts drafts;
    size_t next;
    int number; /* of its drafts in the helper */
    char *old_name, *new_name;
    Strings keys; /* of the family */
    json_t *result;
} Trial;

void drafts_free(Drafts *drafts) {
    VECTOR_EACH (draft, drafts) {
        VECTOR_EACH (edit, &draft->edits) free(edit->text);
        VECTOR_FREE(&draft->edits);
    }
    VECTOR_FREE(drafts);
}

static void free_trial(Trial *trial) {
    drafts_free(&trial->drafts);
    strings_free(&trial->keys);
    free(trial->old_name);
    free(trial->new_name);
    json_decref(trial->result);
    free(trial);
}

static Text text_of(const Draft *draft) {
    const Buffer *old = &draft->document->text.bytes;
    Buffer bytes = {0};
    uint32_t done = 0;
    VECTOR_EACH (edit, &draft->edits) {
        buffer_append(&bytes, old->data + done, edit->span.start - done);
        buffer_add(&bytes, edit->text);
        done = edit->span.end;
    }
    buffer_append(&bytes, old->data + done, old->length - done);
    Text text = {0};
    text_replace(&text, (Span){0}, buffer_text(&bytes), bytes.length);
    buffer_free(&bytes);
    return text;
}

static uint32_t moved(const Draft *draft, uint32_t offset) {
    uint32_t result = offset;
    VECTOR_EACH (edit, &draft->edits) {
        if (edit->span.end <= offset) result += strlen(edit->text) - (edit->span.end - edit->span.start);
    }
    return result;
}

/* Keys hold the names of classes and members, so they may differ by the rename itself. */
static bool is_same_key(const Trial *trial, const char *before, const char *after) {
    size_t old_length = strlen(trial->old_name), new_length = strlen(trial->new_name);
    while (*before || *after) {
        bool is_renamed = strncmp(before, trial->old_name, old_length) == 0 &&
                          strncmp(after, trial->new_name, new_length) == 0 && strchr(".$#(),[", before[old_length]) &&
                          before[old_length] == after[new_length];
        if (!is_renamed && *before != *after) return false;
        before += is_renamed ? old_length : 1;
        after += is_renamed ? new_length : 1;
    }
    return true;
}

static bool is_same_symbol(const Trial *trial, const Draft *draft, const Symbol *before, const Symbol *after) {
    /* Of two abstract methods that a type inherits as one, javac takes either. */
    VECTOR_EACH (key, &trial->keys) {
        bool is_renamed_method = symbol_is(before, "method") && strcmp(before->name, after->name) != 0;
        if (is_renamed_method && after->key && is_same_key(trial, *key, after->key)) return true;
    }
    if (before->is_declared)
        return after->is_declared && after->name_span.start == moved(draft, before->name_span.start);
    if (!before->key || !after->key) return before->key == after->key;
    return is_same_key(trial, before->key, after->key);
}

static bool is_involved(const Trial *trial, const Symbol *symbol) {
    return strcmp(symbol->name, trial->old_name) == 0 || strcmp(symbol->name, trial->new_name) == 0;
}

static char *described(const Symbol *symbol) {
    return string_format("%s%s%s", symbol->signature, symbol->owner ? " of " : "", symbol->owner ? symbol->owner : "");
}

/* These three return what is wrong, for free(), and set `*place` to its offset in the new text; or NULL. */

static char *new_error(const Draft *draft, const json_t *answer, const OffsetMap *map, uint32_t *place) {
    Map known = {0};
    size_t before = 0, after = 0, i;
    json_t *entry;
    json_array_foreach (draft->document->diagnostics, i, entry) {
        before += json_object_get(entry, "code") != NULL && draft->document->has_errors;
        map_put(&known, json_string_value(json_object_get(entry, "message")), entry);
    }
    const char *news = NULL;
    json_array_foreach (json_object_get(answer, "diagnostics"), i, entry) {
        const char *message = json_string_value(json_object_get(entry, "message"));
        if (!json_is_true(json_object_get(entry, "error"))) continue;
        after++;
        if (news && (!map_get(&known, news) || map_get(&known, message))) continue;
        news = message;
        *place = offset_map_span(map, json_object_get(entry, "span")).start;
    }
    map_free(&known, NULL);
    return after > before ? string_copy(news) : NULL;
}

static char *changed_meaning(const Trial *trial, const Draft *draft, const Index *after, uint32_t *place) {
    const Index *before = &draft->document->index;
    size_t next = 0;
    VECTOR_EACH (occurrence, &before->occurrences) {
        const Symbol *meant = index_symbol_of(before, occurrence);
        if (!is_involved(trial, meant)) continue;
        *place = moved(draft, occurrence->span.start);
        while (next < after->occurrences.count && after->occurrences.items[next].span.start < *place) next++;
        if (next == after->occurrences.count || after->occurrences.items[next].span.start != *place)
            return string_format("%s would not be found", meant->signature);
        const Symbol *found = index_symbol_of(after, &after->occurrences.items[next]);
        if (occurrence->role == ROLE_IMPORT_SEVERAL || is_same_symbol(trial, draft, meant, found)) continue;
        char *old = described(meant), *new = described(found);
        char *problem = string_format("%s would be used instead of %s", new, old);
        free(old);
        free(new);
        return problem;
    }
    return NULL;
}

static size_t count_overrides(const Trial *trial, const Index *index) {
    size_t count = 0;
    VECTOR_EACH (symbol, &index->symbols) {
        if (is_involved(trial, symbol) && !symbol_is(symbol, "constructor")) count += symbol->related.count;
    }
    return count;
}

static char *new_override(const Trial *trial, const Draft *draft, const Index *after, uint32_t *place) {
    if (count_overrides(trial, after) <= count_overrides(trial, &draft->document->index)) return NULL;
    *place = 0;
    VECTOR_EACH (symbol, &after->symbols) {
        if (symbol->related.count > 0 && strcmp(symbol->name, trial->new_name) == 0) *place = symbol->name_span.start;
    }
    return string_format("one method %s would come to override another", trial->new_name);
}

/* Returns false after replying. */
static bool passes(const Trial *trial, const Draft *draft, const json_t *answer) {
    Text text = text_of(draft);
    Translation translation = translate(&text);
    Index index = {0};
    index_read(&index, json_object_get(answer, "index"), &translation.map);
    uint32_t place = 0;
    char *problem = new_error(draft, answer, &translation.map, &place);
    if (!problem) problem = changed_meaning(trial, draft, &index, &place);
    if (!problem) problem = new_override(trial, draft, &index, &place);
    bool has_passed = !problem;
    if (problem)
        request_fail(trial->request, ERROR_FAILED, "the name %s would break %s:%u: %s", trial->new_name,
                     path_name(draft->document->path), text_line_of(&text, place) + 1, problem);
    free(problem);
    index_free(&index);
    translation_free(&translation);
    text_free(&text);
    return has_passed;
}

static bool is_outdated(const Trial *trial) {
    VECTOR_EACH (draft, &trial->drafts) {
        if (draft->document->revision != draft->revision) return true;
    }
    return false;
}

static HelperCallback on_tried;

static void try_next(Trial *trial) {
    while (trial->next < trial->drafts.count && !trial->drafts.items[trial->next].is_checked) trial->next++;
    if (trial->next < trial->drafts.count) {
        const char *fields[] = {"try", trial->drafts.items[trial->next].document->path, NULL};
        resident_call(trial->request->session, fields, on_tried, trial);
    } else {
        request_reply(trial->request, json_incref(trial->result));
        free_trial(trial);
    }
}

/* Returns false if the request is out of the trial's hands. */
static bool goes_on(Trial *trial, const json_t *answer) {
    Request *request = trial->request;
    if (request_is_overtaken(request)) return false;
    if (!answer)
        request_fail(request, ERROR_FAILED, "javac could not check the new name; the language server's log says why");
    else if (trial->number != request->session->helper.drafts)
        request_fail(request, ERROR_CONTENT_MODIFIED, "another rename has begun");
    else if (is_outdated(trial))
        request_start(request);
    else
        return passes(trial, &trial->drafts.items[trial->next++], answer);
    return false;
}

static void on_tried(Session *session, void *context, const json_t *answer) {
    if (goes_on(context, answer))
        try_next(context);
    else
        free_trial(context);
    checker_advance(session);
}

void trial_start(Request *request, Drafts drafts, const Family *family, const char *new_name, json_t *result) {
    Trial *trial = memory_allocate(sizeof *trial);
    *trial = (Trial){request,
                     drafts,
                     0,
                     resident_begin_drafts(request->session),
                     string_copy(family->chosen->name),
                     string_copy(new_name),
                     .result = result};
    MAP_EACH (member, &family->members) strings_add(&trial->keys, string_copy(((const Symbol *)member->value)->key));
    VECTOR_EACH (draft, &drafts) {
        Text text = text_of(draft);
        resident_add_draft(request->session, draft->document, &text);
        text_free(&text);
    }
    try_next(trial);
}
