#include "lsp/cli/test_check.h"

#include <string.h>
#include <unistd.h>

/* javac stops after a hundred errors, and finds some only once the others are gone. */
enum { MOST_ROUNDS = 12 };

/* No file is written: the sources are overlays below this folder. */
#define ROOT "/dev/null/muli"
#define JUNIT ROOT "/org/junit/jupiter/api/"

static void add_assertion(Buffer *out, const char *name, const char *first, const char *second) {
    buffer_format(out, "public static void assert%s(%s a%s%s%s) {}\n", name, first, second ? ", " : "",
                  second ? second : "", second ? " b" : "");
}

/* The overloads of JUnit's Assertions, as far as they decide which calls compile. */
static char *assertions_source(void) {
    static const char *const types[][2] = {{"byte", "Byte"},    {"short", "Short"}, {"char", "Character"},
                                           {"int", "Integer"},  {"long", "Long"},   {"float", "Float"},
                                           {"double", "Double"}};
    Buffer out = {0};
    buffer_add(&out, "package org.junit.jupiter.api;\npublic class Assertions {\n"
                     "public interface Executable { void execute() throws Throwable; }\n"
                     "public static void assertEquals(float a, float b, float c) {}\n"
                     "public static void assertEquals(double a, double b, double c) {}\n");
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        for (int k = 0; k < 4; k++) add_assertion(&out, "Equals", types[i][k / 2], types[i][k % 2]);
        buffer_format(&out, "public static void assertArrayEquals(%s[] a, %s[] b) {}\n", types[i][0], types[i][0]);
    }
    add_assertion(&out, "ArrayEquals", "boolean[]", "boolean[]");
    add_assertion(&out, "ArrayEquals", "Object[]", "Object[]");
    add_assertion(&out, "Equals", "Object", "Object");
    add_assertion(&out, "Same", "Object", "Object");
    add_assertion(&out, "Throws", "Class<? extends Throwable>", "Executable");
    add_assertion(&out, "True", "boolean", NULL);
    add_assertion(&out, "False", "boolean", NULL);
    add_assertion(&out, "Null", "Object", NULL);
    add_assertion(&out, "NotNull", "Object", NULL);
    buffer_add(&out, "}\n");
    return buffer_take(&out);
}

/* Takes both texts over. */
static void add_source(CompileRequest *request, json_t *overlays, char *path, char *text) {
    json_object_set_new(overlays, path, json_string(text));
    strings_add(&request->targets, path);
    free(text);
}

static void add_junit(CompileRequest *request, json_t *overlays) {
    static const char *const annotations[] = {"Test", "BeforeEach", "AfterEach"};
    add_source(request, overlays, string_copy(JUNIT "Assertions.java"), assertions_source());
    for (size_t i = 0; i < COUNT_OF(annotations); i++)
        add_source(request, overlays, string_format(JUNIT "%s.java", annotations[i]),
                   string_format("package org.junit.jupiter.api;\npublic @interface %s {}\n", annotations[i]));
}

static bool is_in_a_test(const char *source, const CompileMessage *message, const char *path) {
    const char *first = strstr(source, "\n    @");
    uint32_t line = 1;
    for (const char *each = source; first && each < first; each++) line += *each == '\n';
    return message->path && strcmp(message->path, path) == 0 && message->point.line > line;
}

/* Where there is no cache, the classes are in a file that only this process has open. */
static Strings classpath_for_javac(const Launch *launch) {
    const Compilation *compiled = &launch->compilation;
    Strings classpath = {0};
    VECTOR_EACH (entry, &launch->classpath) {
        bool is_ours = compiled->memory_file && strcmp(*entry, compiled->jar) == 0;
        strings_add(&classpath, is_ours ? string_format("/proc/%d/fd/%d", (int)getpid(), compiled->memory_file)
                                        : string_copy(*entry));
    }
    return classpath;
}

/* Whether javac has refused tests. */
static bool refuses(MuliCases *cases, const Launch *launch, const char *test_class, const char *source) {
    json_t *overlays = json_object();
    CompileRequest request = {.jdk = &launch->jdk, .classpath = classpath_for_javac(launch), .overlays = overlays};
    add_source(&request, overlays, string_format(ROOT "/%s.java", test_class), string_copy(source));
    add_junit(&request, overlays);
    Compilation result;
    bool has_refused = !compile(&result, &request);
    VECTOR_EACH (message, &result.messages) {
        if (!has_refused || !message->is_error || is_in_a_test(source, message, request.targets.items[0])) continue;
        fprintf(stderr, "muli: warning: the tests could not be checked with javac, and may not compile: %s",
                message->text);
        has_refused = false;
    }
    VECTOR_EACH (message, &result.messages) {
        if (has_refused && message->is_error) muli_cases_refuse(cases, message->point.line);
    }
    compilation_free(&result);
    strings_free(&request.targets);
    strings_free(&request.classpath);
    json_decref(overlays);
    return has_refused;
}

const MuliCasesReport *conclude_with_javac(MuliCases *cases, const Launch *launch, const char *test_class) {
    const MuliCasesReport *report = muli_cases_conclude(cases, test_class);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!report->source || !refuses(cases, launch, test_class, report->source)) return report;
        report = muli_cases_conclude(cases, test_class);
    }
    fputs("muli: warning: javac keeps refusing tests, so the file may not compile\n", stderr);
    return report;
}
