#include "lsp/language/settings.h"

#include <string.h>

#include "lsp/language/analysis/checker.h"
#include "lsp/language/analysis/diagnostics.h"

enum { DEFAULT_DELAY_MILLISECONDS = 150, DEFAULT_TIMEOUT_SECONDS = 30 };

/* NULL also for an empty one. */
static const char *text_at(const json_t *settings, const char *name) {
    const char *text = json_string_value(json_object_get(settings, name));
    return text && *text ? text : NULL;
}

static double number_at(const json_t *settings, const char *name, double otherwise) {
    const json_t *value = json_object_get(settings, name);
    return json_is_number(value) && json_number_value(value) >= 0 && json_number_value(value) < INT32_MAX
               ? json_number_value(value)
               : otherwise;
}

/* A relative path starts at the client's first folder. */
static json_t *absolute(const Session *session, const char *path) {
    if (*path == '/' || session->workspace.folders.count == 0) return json_string(path);
    return json_sprintf("%s/%s", session->workspace.folders.items[0], path);
}

static json_t *paths_at(Session *session, const json_t *settings, const char *name) {
    const json_t *given = json_object_get(settings, name), *entry;
    json_t *paths = json_array();
    size_t i;
    json_array_foreach (given, i, entry) {
        if (json_is_string(entry)) json_array_append_new(paths, absolute(session, json_string_value(entry)));
    }
    /* Lua has one kind of table, so an empty list may come as an empty object. */
    bool is_absent = !given || json_is_null(given) || (json_is_object(given) && json_object_size(given) == 0);
    if (!is_absent && (!json_is_array(given) || json_array_size(paths) < json_array_size(given))) {
        client_show(session, MESSAGE_WARNING, "The Muli setting %s must be a list of paths.", name);
    }
    return paths;
}

static const char *encoding_in(Session *session, const json_t *settings) {
    const char *name = text_at(settings, "encoding");
    char *refusal = encoding_refusal(name);
    if (!refusal) return name;
    client_show(session, MESSAGE_WARNING, "The Muli setting encoding is ignored: %s.", refusal);
    free(refusal);
    return NULL;
}

/* Those that are launch attributes too. */
static json_t *project_in(Session *session, const json_t *settings) {
    const char *jdk = text_at(settings, "jdk");
    return json_pack("{so so so* ss*}", "classpath", paths_at(session, settings, "classpath"), "sourcePath",
                     paths_at(session, settings, "sourcePath"), "jdk", jdk ? absolute(session, jdk) : NULL, "encoding",
                     encoding_in(session, settings));
}

static void change_project(Session *session, json_t *project) {
    Settings *settings = &session->settings;
    json_decref(settings->project);
    settings->project = json_incref(project);
    strings_free(&settings->classpath);
    size_t i;
    const json_t *entry;
    json_array_foreach (json_object_get(project, "classpath"), i, entry)
        strings_add(&settings->classpath, string_copy(json_string_value(entry)));
    free(session->workspace.encoding);
    session->workspace.encoding = string_copy(text_at(project, "encoding"));
    workspace_rescan(&session->workspace);
    workspace_share_roots(&session->workspace, json_object_get(project, "sourcePath"));
    checker_start_afresh(session);
}

void settings_apply(Session *session, const json_t *settings) {
    Settings *own = &session->settings;
    own->diagnostics_delay = (uint64_t)number_at(settings, "diagnosticsDelay", DEFAULT_DELAY_MILLISECONDS);
    own->compile_timeout = (uint64_t)(1000 * number_at(settings, "compileTimeout", DEFAULT_TIMEOUT_SECONDS));
    const char *java_files = text_at(settings, "javaFiles");
    bool leaves_java = java_files && strcmp(java_files, "lenses") == 0;
    if (java_files && !leaves_java && strcmp(java_files, "full") != 0)
        client_show(session, MESSAGE_WARNING, "The Muli setting javaFiles must be \"full\" or \"lenses\".");
    own->leaves_java = leaves_java;
    own->shows_explore = !json_is_false(json_object_get(settings, "exploreLens"));
    own->shows_tests = !json_is_false(json_object_get(settings, "testsLens"));
    json_t *project = project_in(session, settings);
    if (!json_equal(project, own->project)) change_project(session, project);
    json_decref(project);
}

void on_settings(Session *session, const json_t *parameters) {
    const json_t *settings = json_object_get(json_object_get(parameters, "settings"), "muli");
    if (!json_is_object(settings)) return;
    settings_apply(session, settings);
    VECTOR_EACH (document, &session->workspace.documents) {
        if (!(*document)->is_stale || session_leaves(session, *document)) diagnostics_publish(session, *document);
    }
    client_refresh(session, "codeLens");
}
