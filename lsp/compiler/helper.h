/* Starting the JDK's own JVM for a helper that uses javac. */
#pragma once

#include "lsp/compiler/files.h"
#include "lsp/compiler/installation.h"

/* `java` and its options, to which the caller adds the rest. */
Strings java_command(const Jdk *jdk);

Strings java_environment(void);
