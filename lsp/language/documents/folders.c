#include "lsp/language/documents/folders.h"

#include <string.h>

#include "protocol/uri.h"

static char *without_final_slash(const char *path) {
    return string_copy_length(path, strlen(path) - ends_with(path, "/"));
}

static void mark_projects_in(Workspace *workspace, const char *folder, bool is_removed) {
    char *real = path_resolve(folder);
    size_t length = strlen(real);
    VECTOR_EACH (entry, &workspace->documents) {
        if (strncmp((*entry)->path, real, length) == 0 && (*entry)->path[length] == '/')
            (*entry)->project->is_removed = is_removed;
    }
    free(real);
}

void folders_add(Workspace *workspace, const char *path) {
    if (!path) return;
    strings_add_once(&workspace->folders, without_final_slash(path));
    workspace->has_all_folders = false;
    mark_projects_in(workspace, path, false);
}

void folders_remove(Workspace *workspace, const char *path) {
    if (!path) return;
    char *removed = without_final_slash(path);
    mark_projects_in(workspace, removed, true);
    Strings kept = {0};
    VECTOR_EACH (folder, &workspace->folders) {
        if (strcmp(*folder, removed) == 0) continue;
        strings_add(&kept, string_copy(*folder));
        mark_projects_in(workspace, *folder, false);
    }
    strings_free(&workspace->folders);
    workspace->folders = kept;
    free(removed);
}

static bool has_open_file(const Workspace *workspace, const Project *project) {
    VECTOR_EACH (document, &workspace->documents) {
        if ((*document)->project == project && (*document)->is_open) return true;
    }
    return false;
}

void folders_sweep(Workspace *workspace) {
    MAP_EACH (entry, &workspace->projects) {
        Project *project = entry->value;
        if (project->is_removed && project->roots.count && !project->is_shared && !has_open_file(workspace, project))
            workspace_drop(workspace, project);
    }
}
