#include "lsp/compiler/job.h"

#include <string.h>

void job_report(Job *job, const SourceFile *file, uint32_t offset, bool is_error, const char *message) {
    CompileMessage report = {.is_error = is_error};
    const char *kind = is_error ? "error" : "warning";
    Buffer text = {0};
    size_t first_line = strcspn(message, "\n");
    if (file) {
        report.path = string_copy(file->path);
        report.point = source_point(&file->source, offset);
        buffer_format(&text, "%s:%u:%u: %s: %.*s\n", file->shown ? file->shown : file->path, report.point.line,
                      report.point.column, kind, (int)first_line, message);
        source_quote(&file->source, report.point, &text);
    } else {
        buffer_format(&text, "muli: %s: %.*s\n", kind, (int)first_line, message);
    }
    if (message[first_line]) buffer_format(&text, "%s\n", message + first_line + 1);
    report.text = buffer_take(&text);
    VECTOR_PUSH(&job->result->messages, report);
}

void job_fail(Job *job, char *message) {
    job_report(job, NULL, 0, true, message);
    free(message);
}

bool job_has_errors(const Job *job) {
    VECTOR_EACH (message, &job->result->messages) {
        if (message->is_error) return true;
    }
    return false;
}
