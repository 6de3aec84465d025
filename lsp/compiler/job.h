/* One compilation while it is under way. Private to this folder. */
#pragma once

#include "base/map.h"
#include "lsp/compiler/compile.h"

typedef struct SourceFile {
    char *path;        /* real */
    const char *shown; /* as the user wrote it, if it is a target */
    char *digest;
    Source source;
} SourceFile;

typedef struct Job {
    const CompileRequest *request;
    Compilation *result;
    Map files; /* SourceFile by real path */
    VECTOR(SourceFile *) targets;
    Strings roots;
    /* What the result depends on, for the cache: digests of the files that javac read, and of the folders it listed. */
    json_t *inputs, *listings;
    VECTOR(Buffer) class_files; /* one for each of the result's classes */
} Job;

/* sources.c. NULL with errno set if the file cannot be read. */
SourceFile *job_file(Job *job, const char *path);
bool job_open_targets(Job *job);

/* Adds the binary name and the path of each top-level type that the package has on the source path. */
void job_list_package(Job *job, const char *package, Strings *out);

/* Of the names of the sources in a folder. */
char *listing_digest(const char *directory);

/* `file` may be NULL. */
void job_report(Job *job, const SourceFile *file, uint32_t offset, bool is_error, const char *message);
void job_fail(Job *job, char *message);
bool job_has_errors(const Job *job);

/* helper.c: has javac fill in the classes and the messages. */
void job_run_helper(Job *job);

/* cache.c. The key is NULL where the inputs cannot be told from others. */
char *cache_key(const Job *job);
bool cache_load(Job *job, const char *key);
void cache_store(Job *job, const char *key);

/* jar.c */
void jar_write(Buffer *out, const Job *job);
