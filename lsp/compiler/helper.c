#include "lsp/compiler/java.h"

#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define OPEN(package) "--add-opens=jdk.compiler/com.sun.tools.javac." package "=ALL-UNNAMED"

/* In megabytes; 0 if there is no `ulimit -v`. */
static unsigned long address_space_limit(void) {
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur >> 20 : 0;
}

Strings java_command(const Jdk *jdk) {
    static const char *const options[] = {
        "-XX:+UseSerialGC", "-Xss16m", "-Duser.language=en", "-Xlog:disable", "-XX:+DisplayVMOutputToStderr",
        /* Nothing is written into the user's folders. */
        "-XX:-UsePerfData", "-XX:+ErrorFileToStderr", "-XX:-DumpReplayDataOnError", "-XX:-CreateCoredumpOnCrash",
        OPEN("api"), OPEN("code"), OPEN("comp"), OPEN("jvm"), OPEN("tree"), OPEN("util")};
    Strings command = {0};
    strings_add(&command, string_format("%s/bin/java", jdk->home));
    for (size_t i = 0; i < COUNT_OF(options); i++) strings_add(&command, string_copy(options[i]));
    if (!address_space_limit()) return command;
    /* Left alone, the JVM reserves gigabytes that it will never use. */
    strings_add(&command, string_format("-Xmx%lum", address_space_limit() / 4));
    strings_add(&command, string_copy("-XX:CompressedClassSpaceSize=32m"));
    strings_add(&command, string_copy("-XX:ReservedCodeCacheSize=48m"));
    return command;
}

Strings java_environment(void) {
    Strings environment = {0};
    /* The JVM reads file names in the locale's encoding, so it gets one that can hold them all. */
    strings_add(&environment, string_copy("LC_ALL=C.UTF-8"));
    if (address_space_limit()) strings_add(&environment, string_copy("MALLOC_ARENA_MAX=1"));
    for (char **entry = environ; *entry; entry++) {
        if (strncmp(*entry, "LC_ALL=", strlen("LC_ALL=")) != 0) strings_add(&environment, string_copy(*entry));
    }
    return environment;
}
