#include "lsp/language/analysis/checker.h"

#include <string.h>

#include "lsp/compiler/ranges.h"
#include "lsp/language/analysis/diagnostics.h"
#include "lsp/language/analysis/flow.h"
#include "lsp/language/analysis/resident.h"
#include "lsp/language/documents/translation.h"
#include "lsp/language/session/progress.h"
#include "lsp/language/session/request.h"

enum {
    MOST_CRASHES = 2,
    /* The analysis takes the whole project, and would compete with the compilation of the next edit. */
    ANALYSIS_DELAY_MILLISECONDS = 400,
    /* With more stale files than this, progress is shown, and open files are analysed without waiting for the rest. */
    MANY_FILES = 30,
};

typedef struct Compilation {
    Document *document;
    uint64_t revision, changes;
} Compilation;

static MuliAnalysisClass *parse_class(Session *session, const Document *document, const Source *source,
                                      const json_t *hexadecimal) {
    const char *digits = json_string_value(hexadecimal);
    size_t length = json_string_length(hexadecimal) / 2;
    uint8_t *bytes = memory_allocate(length + 1);
    for (size_t i = 0; i < 2 * length; i++) {
        bytes[i / 2] = bytes[i / 2] << 4 | (digits[i] <= '9' ? digits[i] - '0' : digits[i] - 'a' + 10);
    }
    char *error = NULL;
    Buffer ranged = {0};
    bool has_main;
    MuliAnalysisClass *parsed = class_with_ranges(&ranged, bytes, length, source, &has_main)
                                    ? muli_analysis_class_new(ranged.data, ranged.length, document->path, &error)
                                    : NULL;
    buffer_free(&ranged);
    if (error) client_log(session, error);
    free(error);
    free(bytes);
    return parsed;
}

static void take_classes(Session *session, Document *document, const Source *source, const json_t *classes) {
    VECTOR_EACH (old, &document->classes) VECTOR_PUSH(&session->checker.retired, *old);
    document->classes.count = 0;
    size_t i;
    const json_t *bytes;
    json_array_foreach (classes, i, bytes) {
        MuliAnalysisClass *parsed = parse_class(session, document, source, bytes);
        if (parsed) VECTOR_PUSH(&document->classes, parsed);
    }
}

static void take_interface(Session *session, Document *document, const char *interface) {
    if (!interface || (document->interface && strcmp(document->interface, interface) == 0)) return;
    /* The first time, other files have seen this very text. */
    if (document->interface || document->revision > 2) workspace_invalidate_dependents(&session->workspace, document);
    free(document->interface);
    document->interface = string_copy(interface);
}

static void take_answer(Session *session, Document *document, const json_t *answer) {
    Translation translation = translate(&document->text);
    const json_t *classes = json_object_get(answer, "classes");
    /* An earlier text that was never compiled may have had errors, too. */
    bool was_at_fault = document->interface ? document->has_errors && json_array_size(document->diagnostics) > 0
                                            : document->revision > 1;
    diagnostics_take(session, document, answer, &translation);
    document->has_errors = !classes || translation.refused.count > 0;
    document->is_stale = false;
    document->project->needs_analysis = true;
    diagnostics_publish(session, document);
    if (answer) index_read(&document->index, json_object_get(answer, "index"), &translation.map);
    if (!document->has_errors) take_classes(session, document, &translation.source, classes);
    if (was_at_fault && json_array_size(document->diagnostics) == 0)
        workspace_invalidate_blocked(&session->workspace, document);
    take_interface(session, document, json_string_value(json_object_get(answer, "interface")));
    translation_free(&translation);
}

static void on_compiled(Session *session, void *context, const json_t *answer) {
    Compilation compilation = *(Compilation *)context;
    Document *document = compilation.document;
    free(context);
    session->checker.is_compiling = false;
    bool is_to_blame = !answer && session->helper.has_answered && !session->helper.is_retiring;
    if (document->revision == compilation.revision &&
        (answer || (is_to_blame && ++document->crashes >= MOST_CRASHES))) {
        document->indexed_at = compilation.changes;
        take_answer(session, document, answer);
    }
    checker_advance(session);
}

/* A project of Java alone is another server's to check, and so is compiled only as far as somebody looks at it. */
static bool is_wanted(const Session *session, const Document *document) {
    return document_is_due(document) &&
           (document->is_open || document->project->has_muli || !session_leaves(session, document));
}

static Document *most_urgent(const Session *session) {
    VECTOR_EACH (request, &session->waiting) {
        if (document_is_due((*request)->document)) return (*request)->document;
    }
    VECTOR_EACH (request, &session->waiting) {
        VECTOR_EACH (other, &(*request)->awaited) {
            if (document_is_due(*other)) return *other;
        }
    }
    if (session->waiting.count == 0 && uv_is_active((const uv_handle_t *)&session->checker.pause)) return NULL;
    Document *best = NULL;
    int best_rank = -1;
    VECTOR_EACH (entry, &session->workspace.documents) {
        Document *document = *entry;
        int rank = document->is_open ? 2 + document->is_unsent : document->project->has_been_opened;
        if (is_wanted(session, document) && rank > best_rank) best = document, best_rank = rank;
    }
    return best;
}

/* The project of an open or wanted file that is due for an analysis, and ready for it. */
static Project *project_to_analyse(const Session *session, size_t stale_count) {
    bool is_urgent_stale = false,
         is_calm = stale_count == 0 && !uv_is_active((const uv_handle_t *)&session->checker.analysis_pause);
    Project *due = NULL;
    VECTOR_EACH (request, &session->waiting) {
        const Document *document = (*request)->document;
        Need need = (*request)->type->need;
        bool waits_for_analysis =
            need == NEED_ANALYSIS || (need == NEED_MARKS && !marks_are_true(&session->workspace, document));
        if (waits_for_analysis) due = document->project;
        is_urgent_stale |= document_is_due(document);
    }
    VECTOR_EACH (entry, &session->workspace.documents) {
        const Document *document = *entry;
        if (document->is_open && document->project->needs_analysis && is_calm) due = document->project;
        is_urgent_stale |= document->is_open && document_is_due(document);
    }
    return !is_urgent_stale && (stale_count == 0 || stale_count > MANY_FILES) ? due : NULL;
}

void checker_advance(Session *session) {
    Checker *checker = &session->checker;
    if (session->phase != PHASE_RUNNING) return;
    requests_resume(session);
    size_t stale_count = 0;
    VECTOR_EACH (entry, &session->workspace.documents) {
        Document *document = *entry;
        if (!document->exists && document->is_stale) diagnostics_publish(session, document);
        document->is_stale &= document->exists;
        stale_count += is_wanted(session, document) && !session->helper.is_unavailable;
    }
    progress_report(session, stale_count, stale_count > MANY_FILES);
    if (session->helper.is_unavailable) return;
    if (!checker->is_analysing) {
        VECTOR_EACH (retired, &checker->retired) muli_analysis_class_free(*retired);
        checker->retired.count = 0;
        Project *project = project_to_analyse(session, stale_count);
        if (project) flow_analyse(session, project);
    }
    Document *document = checker->is_compiling ? NULL : most_urgent(session);
    if (!document) return;
    Compilation *compilation = memory_allocate(sizeof *compilation);
    *compilation = (Compilation){document, document->revision, session->workspace.changes};
    checker->is_compiling = true;
    resident_call(session, (const char *[]){"compile", document->path, NULL}, on_compiled, compilation);
}

static void on_pause_ended(uv_timer_t *timer) {
    checker_advance(timer->data);
}

void checker_pause(Session *session) {
    session->checker.pause.data = session->checker.analysis_pause.data = session;
    uv_timer_start(&session->checker.analysis_pause, on_pause_ended, ANALYSIS_DELAY_MILLISECONDS, 0);
    if (session->settings.diagnostics_delay == 0) return;
    uv_timer_start(&session->checker.pause, on_pause_ended, session->settings.diagnostics_delay, 0);
}

void checker_start_afresh(Session *session) {
    resident_retire(session);
    session->workspace.changes++;
    VECTOR_EACH (document, &session->workspace.documents) document_invalidate(*document);
}
