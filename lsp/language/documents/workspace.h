/* The files that the server knows. A project is the files under roots that see each other; each file is in one project.
 * Documents and projects live as long as the workspace, so pointers to them stay valid. */
#pragma once

#include <muli/analysis.h>

#include "base/map.h"
#include "lsp/compiler/decode.h"
#include "lsp/compiler/files.h"
#include "lsp/language/documents/annotations.h"
#include "lsp/language/documents/index.h"

typedef struct Project {
    char *home;           /* as project_home() gives it */
    Strings roots;        /* none once it has been dropped */
    size_t entered_roots; /* how many of them have been scanned because a file was open */
    bool is_shared;       /* on the source path, so that every project sees it */
    bool has_been_opened; /* only then are its diagnostics published */
    bool is_removed;      /* its workspace folder is */
    bool has_muli;        /* files, beside those of Java */
    bool needs_analysis, is_being_analysed;
} Project;

/* Another buffer of the same file: see twins.h. */
typedef struct Twin {
    char *uri;
    json_int_t version;
    Buffer text;
} Twin;

typedef struct Document {
    char *path; /* without symbolic links */
    char *uri;  /* as the client last spelled it */
    Project *project;
    Text text;
    bool exists; /* in the editor or on disk */
    bool is_open;
    DecodingProblem problem; /* of the text on disk, while that counts */
    json_int_t version;
    VECTOR(Twin) twins;
    char *package;
    json_t *types;        /* the qualified names of its top-level classes */
    json_t *public_types; /* those that other packages see; NULL until they are needed */

    uint64_t revision; /* counts the reasons to compile it again */
    bool is_unsent;    /* the helper has an older text */
    bool is_stale;     /* what follows is from before the latest revision */
    bool has_errors;   /* of its own, or in a source that it needs */
    int crashes;       /* of the helper, on this text */
    Index index;
    char *interface;                  /* a hash of what other files can see */
    uint64_t indexed_at, analysed_at; /* Workspace.changes when its index and its annotations were last true */
    json_t *diagnostics;
    json_t *published;                   /* what the client has, by URI */
    VECTOR(MuliAnalysisClass *) classes; /* from the last compilation without errors */

    bool is_analysed;
    Annotations choice_points; /* kind, variables, alternatives, outside */
    Annotations symbolic;      /* free, holder, variables; one for each occurrence of such a name */
    Annotations regions;       /* name, launch, explores, indexed, and `anchor`: its lens, from the start */
    Annotations refusals;      /* the message for a type that cannot be free */
    Annotations run_counts;    /* the text of an inlay hint */
} Document;

typedef VECTOR(Document *) Documents;

typedef struct Workspace {
    Map by_path, projects;
    Documents documents;
    Strings folders; /* the client's, as it spells them */
    bool has_all_folders;
    uint64_t changes; /* counts those that may give a name another meaning, in any file */
    char *encoding;   /* of the files on disk; NULL has it detected */
} Workspace;

void workspace_free(Workspace *workspace);

/* NULL unless that file is known and exists. */
Document *workspace_at_path(const Workspace *workspace, const char *path);
Document *workspace_at_uri(const Workspace *workspace, const char *uri);

/* The editor owns the text until the document is closed. Its project is read from disk if that is new. */
Document *workspace_open(Workspace *workspace, const char *uri, const char *text, size_t length);
void workspace_edit(Workspace *workspace, Document *document, Span span, const char *text, size_t length);
void workspace_close(Workspace *workspace, Document *document);

/* Reads a file again after it was made, changed or deleted, if it belongs to a known project. */
void workspace_reload(Workspace *workspace, const char *path);
/* Reads all known projects again, for clients that report no changes on disk. */
void workspace_rescan(Workspace *workspace);
void workspace_share_roots(Workspace *workspace, const json_t *roots);
/* Loads every project that has a .muli file in one of the client's folders. */
void workspace_load_folders(Workspace *workspace);
/* Forgets its files, until one of them is opened or its folder is loaded again. */
void workspace_drop(Workspace *workspace, Project *project);

/* The root for its tests, for free(). */
char *document_test_directory(const Document *document);

void document_invalidate(Document *document);
/* Invalidates the files that use this one, and those whose errors it may mend. */
void workspace_invalidate_dependents(Workspace *workspace, const Document *document);

/* Invalidates the files that got no classes although they have no errors of their own: another file's were in the way.
 */
void workspace_invalidate_blocked(Workspace *workspace, const Document *mended);

static inline bool document_is_due(const Document *document) {
    return document && document->exists && document->is_stale;
}

/* Also for a stale document, where the edits since were only to layout and literals. */
static inline bool index_is_true(const Workspace *workspace, const Document *document) {
    return !document->is_stale || document->indexed_at == workspace->changes;
}

static inline bool marks_are_true(const Workspace *workspace, const Document *document) {
    return document->is_analysed && document->analysed_at == workspace->changes;
}

static inline bool project_sees(const Project *project, const Document *document) {
    return document->exists && (document->project == project || document->project->is_shared);
}
