/* One compilation while it is under way. Private to this folder. */
#pragma once

#include "base/map.h"
#include "lsp/compiler/compile.h"
#include "lsp/compiler/digest.h"

typedef struct SourceFile {
    char *path;        /* real */
    const char *shown; /* as the user wrote it, if it is a target */
    char *digest;
    Source source;
    DecodingProblem problem;
} SourceFile;

typedef VECTOR(SourceFile *) SourceFiles;

typedef struct Job {
    const CompileRequest *request;
    Compilation *result;
    Map files; /* SourceFile by real path */
    SourceFiles targets;
    Strings roots;
    /* What the result depends on beside the cache's key: digests of the files that javac read, of the folders that it
     * listed, and of the libraries that manifests brought in. */
    json_t *inputs, *listings, *libraries;
    char *heirs;                /* the digest of heirs_list(), if javac has asked for that */
    VECTOR(Buffer) class_files; /* one for each of the result's classes */
} Job;

/* `file` may be NULL. */
void job_report(Job *job, const SourceFile *file, uint32_t offset, bool is_error, const char *message);
void job_fail(Job *job, char *message);
bool job_has_errors(const Job *job);
