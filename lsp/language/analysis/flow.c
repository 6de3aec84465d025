#include "lsp/language/analysis/flow.h"

#include <string.h>

#include "lsp/compiler/project.h"
#include "lsp/language/analysis/diagnostics.h"
#include "lsp/language/analysis/launches.h"
#include "lsp/language/session/request.h"

typedef struct Job {
    uv_work_t work;
    Session *session;
    Project *project;
    VECTOR(const MuliAnalysisClass *) classes;
    VECTOR(uint64_t) revisions; /* of the workspace's documents, in their order; 0 for one that was stale */
    uint64_t changes;
    MuliAnalysis *analysis;
} Job;

static json_t *dependence(const MuliDependence *variables) {
    json_t *names = json_array();
    for (size_t i = 0; i < variables->count; i++) json_array_append_new(names, json_string(variables->names[i]));
    return json_pack("{so sb}", "variables", names, "partial", variables->is_partial);
}

static void mark_choice_points(Document *document, const MuliFindings *findings) {
    annotations_clear(&document->choice_points);
    for (size_t i = 0; i < findings->choice_point_count; i++) {
        const MuliChoicePoint *point = &findings->choice_points[i];
        json_t *data = dependence(&point->variables);
        json_object_update_new(data, json_pack("{ss si sb}", "kind", muli_choice_kind_name(point->kind), "alternatives",
                                               (int)point->alternatives, "outsideSearch", point->is_outside_search));
        VECTOR_PUSH(&document->choice_points, (Annotation){span_of_finding(&document->text, point->range), data});
    }
}

static bool is_same_field(const Symbol *symbol, const MuliSymbol *found) {
    char *owner = dotted_name(found->class_name);
    bool is_same = strncmp(symbol->key, owner, strlen(owner)) == 0 && symbol->key[strlen(owner)] == '#';
    free(owner);
    return is_same;
}

/* A local's scope in the class file begins after its declaration, which may be the line before. */
static bool is_in_scope(const Document *document, const Occurrence *occurrence, const MuliSymbol *found) {
    uint32_t line = text_line_of(&document->text, occurrence->span.start) + 1;
    return line + (occurrence->role == ROLE_DECLARE && found->is_free) >= found->first_line && line <= found->last_line;
}

static const MuliSymbol *finding_for(const MuliAnalysis *analysis, const Document *document,
                                     const Occurrence *occurrence) {
    const Symbol *symbol = index_symbol_of(&document->index, occurrence);
    bool is_field = symbol_is(symbol, "field");
    if (is_field ? !symbol->file : symbol->key != NULL) return NULL;
    MuliFindings findings = muli_analysis_findings(analysis, is_field ? symbol->file : document->path);
    const MuliSymbol *best = NULL;
    for (size_t i = 0; i < findings.symbol_count; i++) {
        const MuliSymbol *found = &findings.symbols[i];
        if (is_field != !found->method_name || strcmp(found->name, symbol->name) != 0) continue;
        bool matches = is_field ? is_same_field(symbol, found) : is_in_scope(document, occurrence, found);
        if (matches && (!best || found->is_free)) best = found;
    }
    return best;
}

static void mark_symbols(Document *document, const MuliAnalysis *analysis) {
    const Index *index = &document->index;
    json_t **notes = memory_allocate((index->symbols.count + 1) * sizeof(json_t *));
    VECTOR_EACH (occurrence, &index->occurrences) {
        const MuliSymbol *found = notes[occurrence->symbol] ? NULL : finding_for(analysis, document, occurrence);
        if (!found) continue;
        json_t *data = notes[occurrence->symbol] = dependence(&found->variables);
        json_object_update_new(data, json_pack("{sb sb}", "free", found->is_free, "holder", found->is_holder));
    }
    annotations_clear(&document->symbolic);
    VECTOR_EACH (occurrence, &index->occurrences) {
        json_t *data = notes[occurrence->symbol];
        if (data) VECTOR_PUSH(&document->symbolic, (Annotation){occurrence->span, json_incref(data)});
    }
    for (size_t i = 0; i < index->symbols.count; i++) json_decref(notes[i]);
    free(notes);
}

/* A file with errors keeps the annotations that it had, moved along with its text. */
static void annotate(Session *session, Document *document, const MuliAnalysis *analysis) {
    if (document->has_errors) {
        launches_guess(document);
        return;
    }
    MuliFindings findings = muli_analysis_findings(analysis, document->path);
    mark_choice_points(document, &findings);
    mark_symbols(document, analysis);
    diagnostics_find_refusals(session, document);
    launches_mark(document, &findings);
    diagnostics_publish(session, document);
}

/* Annotating every file of a large project after each edit would hold up the loop. */
static bool is_wanted(const Session *session, const Document *document, const MuliAnalysis *analysis) {
    VECTOR_EACH (request, &session->waiting) {
        if ((*request)->document == document) return true;
    }
    MuliFindings findings = muli_analysis_findings(analysis, document->path);
    for (size_t i = 0; i < findings.choice_point_count; i++) {
        if (findings.choice_points[i].is_outside_search) return true;
    }
    return document->is_open || document->choice_points.count > 0 || document->index.needed.count > 0 ||
           document->refusals.count > 0;
}

static void analyse(uv_work_t *work) {
    Job *job = work->data;
    job->analysis =
        muli_analyse(&(MuliAnalysisInput){.classes = job->classes.items, .class_count = job->classes.count});
}

static void on_analysed(uv_work_t *work, int status) {
    Job *job = work->data;
    Session *session = job->session;
    (void)status;
    session->checker.is_analysing = job->project->is_being_analysed = false;
    if (session->phase == PHASE_RUNNING) {
        for (size_t i = 0; i < job->revisions.count; i++) {
            Document *document = session->workspace.documents.items[i];
            if (document->project != job->project || document->revision != job->revisions.items[i]) continue;
            document->is_analysed = is_wanted(session, document, job->analysis);
            document->analysed_at = job->changes;
            if (document->is_analysed) annotate(session, document, job->analysis);
        }
        if (!muli_analysis_is_complete(job->analysis))
            client_log(session, "the project is too large to find all of its choice points");
        client_refresh(session, "codeLens");
        client_refresh(session, "semanticTokens");
        session->advance(session);
    }
    muli_analysis_free(job->analysis);
    VECTOR_FREE(&job->classes);
    VECTOR_FREE(&job->revisions);
    free(job);
}

static void add_classes(Job *job, bool of_open_files) {
    VECTOR_EACH (entry, &job->session->workspace.documents) {
        if (!project_sees(job->project, *entry) || (*entry)->is_open != of_open_files) continue;
        VECTOR_EACH (parsed, &(*entry)->classes) VECTOR_PUSH(&job->classes, *parsed);
    }
}

void flow_analyse(Session *session, Project *project) {
    Job *job = memory_allocate(sizeof *job);
    *job = (Job){.work.data = job, .session = session, .project = project, .changes = session->workspace.changes};
    /* Of two classes with one name the first counts, and that should be the one on the screen. */
    add_classes(job, true);
    add_classes(job, false);
    VECTOR_EACH (entry, &session->workspace.documents)
        VECTOR_PUSH(&job->revisions, (*entry)->is_stale ? 0 : (*entry)->revision);
    project->needs_analysis = false;
    session->checker.is_analysing = project->is_being_analysed = true;
    uv_queue_work(session->loop, &job->work, analyse, on_analysed);
}
