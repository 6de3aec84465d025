#include "lsp/language/documents/workspace.h"

#include <string.h>

#include "lsp/compiler/project.h"
#include "lsp/language/documents/syntax.h"
#include "lsp/language/documents/translation.h"
#include "protocol/uri.h"

static void free_document(void *pointer) {
    Document *document = pointer;
    VECTOR_EACH (parsed, &document->classes) muli_analysis_class_free(*parsed);
    VECTOR_FREE(&document->classes);
    Annotations *lists[] = {&document->choice_points, &document->symbolic, &document->regions, &document->refusals,
                            &document->run_counts};
    for (size_t i = 0; i < COUNT_OF(lists); i++) annotations_clear(lists[i]);
    json_t *values[] = {document->types, document->public_types, document->diagnostics, document->published};
    for (size_t i = 0; i < COUNT_OF(values); i++) json_decref(values[i]);
    char *strings[] = {document->path, document->uri, document->package, document->interface,
                       document->problem.message};
    for (size_t i = 0; i < COUNT_OF(strings); i++) free(strings[i]);
    VECTOR_EACH (twin, &document->twins) {
        free(twin->uri);
        buffer_free(&twin->text);
    }
    VECTOR_FREE(&document->twins);
    index_free(&document->index);
    text_free(&document->text);
    free(document);
}

static void free_project(void *project) {
    free(((Project *)project)->home);
    strings_free(&((Project *)project)->roots);
    free(project);
}

void workspace_free(Workspace *workspace) {
    map_free(&workspace->by_path, free_document);
    map_free(&workspace->projects, free_project);
    strings_free(&workspace->folders);
    VECTOR_FREE(&workspace->documents);
    free(workspace->encoding);
}

Document *workspace_at_path(const Workspace *workspace, const char *path) {
    Document *document = path ? map_get(&workspace->by_path, path) : NULL;
    return document && document->exists ? document : NULL;
}

/* A buffer that has no file, such as "untitled:1", gets a path that no file has and a project of its own. */
static char *path_of(const char *uri) {
    char *spelled = uri_to_path(uri);
    char *path =
        spelled ? path_resolve(spelled) : string_format("/dev/null/%08x/Untitled.muli", hash_bytes(uri, strlen(uri)));
    free(spelled);
    return path;
}

Document *workspace_at_uri(const Workspace *workspace, const char *uri) {
    char *path = uri ? path_of(uri) : NULL;
    Document *document = workspace_at_path(workspace, path);
    free(path);
    return document;
}

/* The URI of a file that the client has not named: under its own spelling of the folder, if that is behind a link. */
static char *uri_of(const Workspace *workspace, const char *path) {
    char *spelled = NULL;
    VECTOR_EACH (folder, &workspace->folders) {
        char *real = path_resolve(*folder);
        size_t length = strlen(real);
        if (!spelled && strncmp(path, real, length) == 0 && path[length] == '/') {
            spelled = string_format("%s%s", *folder, path + length);
        }
        free(real);
    }
    char *uri = uri_from_path(spelled ? spelled : path);
    free(spelled);
    return uri;
}

static Document *document_for(Workspace *workspace, const char *path) {
    Document *document = map_get(&workspace->by_path, path);
    if (document) return document;
    document = memory_allocate(sizeof *document);
    document->path = string_copy(path);
    document->uri = uri_of(workspace, path);
    text_replace(&document->text, (Span){0}, "", 0);
    map_put(&workspace->by_path, path, document);
    VECTOR_PUSH(&workspace->documents, document);
    return document;
}

static Project *find_project(const Workspace *workspace, const char *root) {
    char *home = project_home(root);
    Project *project = map_get(&workspace->projects, home);
    free(home);
    return project;
}

static bool has_project(const Workspace *workspace, const char *root) {
    const Project *project = find_project(workspace, root);
    return project && project->roots.count > 0;
}

static Project *project_at(Workspace *workspace, const char *root) {
    Project *project = find_project(workspace, root);
    if (!project) {
        project = memory_allocate(sizeof *project);
        project->home = project_home(root);
        map_put(&workspace->projects, project->home, project);
    }
    if (!strings_have(&project->roots, root)) project_add_roots(root, &project->roots);
    return project;
}

char *document_test_directory(const Document *document) {
    char *root = package_root(document->path, document->package), *tests = project_test_root(root);
    free(root);
    return tests;
}

void document_invalidate(Document *document) {
    document->revision++;
    document->is_stale = true;
    document->project->needs_analysis = true;
}

void workspace_invalidate_dependents(Workspace *workspace, const Document *document) {
    VECTOR_EACH (entry, &workspace->documents) {
        Document *other = *entry;
        bool sees = other->project == document->project || document->project->is_shared;
        if (other == document || !other->exists) continue;
        if ((sees && other->has_errors) || index_uses(&other->index, document->path)) document_invalidate(other);
    }
}

void workspace_invalidate_blocked(Workspace *workspace, const Document *mended) {
    VECTOR_EACH (entry, &workspace->documents) {
        Document *other = *entry;
        bool is_blocked = other->exists && other->has_errors && json_array_size(other->diagnostics) == 0;
        if (is_blocked && project_sees(other->project, mended)) document_invalidate(other);
    }
}

/* Works out again where the document belongs, after its text changed. */
static void place(Workspace *workspace, Document *document) {
    Outline outline = outline_of(document->path, &document->text);
    Project *project = project_at(workspace, outline.root);
    bool has_moved = project != document->project || !json_equal(outline.types, document->types);
    free(outline.root);
    free(document->package);
    json_decref(document->types);
    json_decref(document->public_types);
    document->public_types = NULL;
    document->package = outline.package;
    document->types = outline.types;
    document->project = project;
    project->has_muli |= ends_with(document->path, ".muli");
    document->exists = document->is_unsent = true;
    document->crashes = 0;
    annotations_clear(&document->run_counts);
    document_invalidate(document);
    if (has_moved) workspace_invalidate_dependents(workspace, document);
}

/* Applies only the part of the edit that differs, since some clients send whole lines or the whole text. */
static void replace(Workspace *workspace, Document *document, Span span, const char *text, size_t length) {
    const char *old = document->text.bytes.data;
    for (; length > 0 && span.start < span.end && old[span.start] == *text; length--) span.start++, text++;
    for (; length > 0 && span.start < span.end && old[span.end - 1] == text[length - 1]; length--) span.end--;
    if (length == 0 && span.start == span.end && document->exists) return;
    Text before = document->text;
    document->text = (Text){0};
    text_replace(&document->text, (Span){0}, before.bytes.data, before.bytes.length);
    text_replace(&document->text, span, text, length);
    bool is_inert = document->exists && texts_mean_the_same(&before, &document->text);
    size_t names = document->index.occurrences.count;
    text_free(&before);
    index_shift(&document->index, span, length);
    /* An edit from one literal to another takes the names between them out of the index. */
    is_inert &= names == document->index.occurrences.count;
    workspace->changes += !is_inert;
    annotations_shift(&document->choice_points, span, length, is_inert);
    annotations_shift(&document->symbolic, span, length, false);
    annotations_shift(&document->refusals, span, length, false);
    annotations_shift(&document->regions, span, length, true);
    place(workspace, document);
}

static void forget(Workspace *workspace, Document *document) {
    workspace->changes++;
    document->exists = false;
    document->is_unsent = true;
    json_decref(document->types);
    document->types = NULL;
    document_invalidate(document);
    workspace_invalidate_dependents(workspace, document);
}

/* Takes the problem over, also where there is no document. */
static void set_problem(Document *document, DecodingProblem problem) {
    if (document && !document->problem.message != !problem.message) document_invalidate(document);
    free(document ? document->problem.message : problem.message);
    if (document) document->problem = problem;
}

/* A file that is not known yet is taken only if its project is, or if `adopts` says so. */
static void read_file(Workspace *workspace, const char *path, bool adopts) {
    Document *document = workspace_at_path(workspace, path);
    if (document && document->is_open) return;
    Text text = {0};
    DecodingProblem problem = {0};
    if (!read_text(path, workspace->encoding, &text, &problem)) {
        if (document) forget(workspace, document);
        return;
    }
    if (!document) {
        Outline outline = outline_of(path, &text);
        if (adopts || has_project(workspace, outline.root)) document = document_for(workspace, path);
        outline_free(&outline);
    }
    if (document)
        replace(workspace, document, (Span){0, document->text.bytes.length}, text.bytes.data, text.bytes.length);
    set_problem(document, problem);
    text_free(&text);
}

static void visit_file(Workspace *workspace, const char *spelled, bool adopts) {
    bool is_muli = ends_with(spelled, ".muli");
    /* The VM has no modules. */
    if (!is_source_name(spelled) || ends_with(spelled, "/module-info.java")) return;
    char *path = path_resolve(spelled);
    read_file(workspace, path, adopts && is_muli);
    free(path);
}

static void scan(Workspace *workspace, const char *top, bool adopts) {
    Strings paths = {0};
    (adopts ? sources_anywhere_below : sources_below)(top, &paths);
    VECTOR_EACH (path, &paths) visit_file(workspace, *path, adopts);
    strings_free(&paths);
}

static void enter_project(Workspace *workspace, Project *project) {
    project->has_been_opened = true;
    while (project->entered_roots < project->roots.count)
        scan(workspace, project->roots.items[project->entered_roots++], false);
}

Document *workspace_open(Workspace *workspace, const char *uri, const char *text, size_t length) {
    char *path = path_of(uri);
    Document *document = document_for(workspace, path);
    free(path);
    free(document->uri);
    document->uri = string_copy(uri);
    document->is_open = true;
    if (document->exists) set_problem(document, (DecodingProblem){0});
    if (json_object_get(document->published, uri)) json_object_set_new(document->published, uri, json_null());
    workspace_edit(workspace, document, (Span){0, document->text.bytes.length}, text, length);
    document_invalidate(document);
    return document;
}

void workspace_edit(Workspace *workspace, Document *document, Span span, const char *text, size_t length) {
    replace(workspace, document, span, text, length);
    enter_project(workspace, document->project);
}

void workspace_close(Workspace *workspace, Document *document) {
    document->is_open = false;
    read_file(workspace, document->path, false);
}

static void reload_known(Workspace *workspace, const char *prefix) {
    for (size_t i = 0; i < workspace->documents.count; i++) {
        const char *path = workspace->documents.items[i]->path;
        if (strncmp(path, prefix, strlen(prefix)) == 0) read_file(workspace, path, false);
    }
}

void workspace_reload(Workspace *workspace, const char *path) {
    visit_file(workspace, path, workspace->has_all_folders);
    /* For a folder that came or went, clients may report nothing but the folder. */
    char *real = path_resolve(path), *inside = string_format("%s/", real);
    reload_known(workspace, inside);
    scan(workspace, real, false);
    free(inside);
    free(real);
}

static void scan_projects(Workspace *workspace) {
    Strings roots = {0};
    MAP_EACH (entry, &workspace->projects) {
        VECTOR_EACH (root, &((Project *)entry->value)->roots) strings_add(&roots, string_copy(*root));
    }
    VECTOR_EACH (root, &roots) scan(workspace, *root, false);
    strings_free(&roots);
}

void workspace_rescan(Workspace *workspace) {
    reload_known(workspace, "");
    scan_projects(workspace);
}

void workspace_share_roots(Workspace *workspace, const json_t *roots) {
    MAP_EACH (entry, &workspace->projects) ((Project *)entry->value)->is_shared = false;
    size_t i;
    const json_t *root;
    json_array_foreach (roots, i, root) {
        char *real = path_resolve(json_string_value(root));
        project_at(workspace, real)->is_shared = true;
        scan(workspace, real, false);
        free(real);
    }
}

void workspace_load_folders(Workspace *workspace) {
    if (workspace->has_all_folders) return;
    workspace->has_all_folders = true;
    VECTOR_EACH (folder, &workspace->folders) scan(workspace, *folder, true);
    scan_projects(workspace);
}

void workspace_drop(Workspace *workspace, Project *project) {
    VECTOR_EACH (document, &workspace->documents) {
        if ((*document)->project == project && (*document)->exists) forget(workspace, *document);
    }
    strings_free(&project->roots);
    project->entered_roots = 0;
    project->has_been_opened = false;
}
