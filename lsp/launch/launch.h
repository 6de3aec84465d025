/* From options to a VM that is ready to run. */
#pragma once

#include <muli/vm.h>

#include "base/map.h"
#include "lsp/compiler/compile.h"
#include "lsp/launch/options.h"

typedef struct Launch {
    const LaunchOptions *options; /* borrowed */
    Jdk jdk;
    Compilation compilation; /* empty if the program is a class name */
    Strings classpath;       /* for the VM */
    char *api;               /* the path of its jar */
    Map sources;             /* remembered answers of launch_source_of() */
} Launch;

/* Changes to the options' directory, finds the JDK and compiles. False with `*error` set, or NULL where the
 * compilation's messages have the errors. Either way the caller frees the launch. */
bool launch_prepare(Launch *launch, const LaunchOptions *options, char **error);

/* Sets what the launch says of a VM, which borrows from it. False with `*error` set. */
bool launch_fill_options(Launch *launch, MuliOptions *base, char **error);

/* Makes a VM and starts main, or the region if the options name one. `base` has what the options do not say: the
 * listener, keep_tree, debug and max_nodes. NULL with `*error` set. */
MuliVm *launch_start(Launch *launch, MuliOptions base, char **error);

/* The real path of a location's source, or NULL. For classes that were compiled earlier it looks on the source path.
 * It fits Locator.path_of. */
const char *launch_source_of(void *launch, const MuliLocation *location);

/* After the VM that it started. */
void launch_free(Launch *launch);
