/* The process of the javac helper: the JDK's own JVM on muli-javac.jar. It never outlives us. */
#pragma once

#include <sys/types.h>

#include "lsp/compiler/files.h"
#include "lsp/compiler/installation.h"

typedef struct HelperRequest {
    const char *use; /* "batch" compiles one program, and "resident" serves the language server */
    const Jdk *jdk;
    const Strings *classpath; /* as the user gave it */
    const char *jvm_option;   /* may be NULL */
} HelperRequest;

typedef struct HelperProcess {
    pid_t id;
    int socket;     /* carries the messages of channel.h; the caller closes it */
    int complaints; /* a file with all that the JVM prints */
} HelperProcess;

/* False with `*error` set, for free(). */
bool helper_start(HelperProcess *process, const HelperRequest *request, char **error);
void helper_kill(const HelperProcess *process);

/* Waits for its end and gives waitpid()'s status. `*how`, for free(), is "ended with status 1" and what it printed. */
int helper_wait(HelperProcess *process, char **how);
