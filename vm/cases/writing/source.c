#include "vm/cases/writing/source.h"

#include <ctype.h>

#include "base/unicode.h"
#include "vm/cases/writing/literals.h"
#include "vm/cases/writing/title.h"
#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/call.h"

/* A word for an input at the edge of its type, or NULL. */
static const char *word_for(const Sample *sample) {
    bool is_number = (sample->kind == SAMPLE_PRIMITIVE || sample->kind == SAMPLE_BOX) && sample->type != TYPE_CHAR;
    if (is_number && sample->type == TYPE_BOOLEAN) return sample->bits ? "True" : "False";
    if (is_number && sample->type < TYPE_FLOAT) return sample->bits < 0 ? "Negative" : sample->bits ? NULL : "Zero";
    if (sample->kind == SAMPLE_NULL) return "Null";
    if (sample->kind == SAMPLE_CONSTANT) return title_of_name(sample->name);
    bool has_length =
        sample->kind == SAMPLE_STRING || (sample->kind >= SAMPLE_ARRAY && sample->kind <= SAMPLE_OPTIONAL);
    return has_length && !sample->units.count && !sample->members.count ? "Empty" : NULL;
}

/* "WhenTextIsNull", for the last parameter that the path's condition names, or that is a constant, and that has
 * such a word. */
static const char *circumstance_of(const Trial *trial) {
    const Method *method = trial->method;
    const char *found = "", *type = method->descriptor + 1;
    for (uint32_t i = 0, slot = !(method->access & ACC_STATIC); i < trial->call->arguments.count; i++) {
        const char *name = parameter_name(method, slot, i), *word = word_for(trial->call->arguments.items[i]);
        const char *at = strstr(trial->call->condition, name);
        bool is_named = at && !isalnum((unsigned char)at[strlen(name)]) &&
                        (at == trial->call->condition || !isalnum((unsigned char)at[-1]));
        if (trial->call->arguments.items[i]->kind == SAMPLE_CONSTANT && !strstr(found, "IsNull")) is_named = true;
        if (word && is_named) found = gc_format("When%sIs%s", capitalised(name), word);
        slot += descriptor_slots(*type);
        type = descriptor_skip(type);
    }
    return found;
}

static const char *subject_of(const Bench *bench, Method *method) {
    const char *name = *method->name == '<' ? "constructor" : method->name;
    if (method->owner == bench->tested) return name;
    const InnerClass *nesting = classfile_nesting(method->owner->file);
    const Class *class = nesting && nesting->simple_name
                             ? method->owner
                             : names_face(names_new(bench->vm, bench->tested), method)->owner;
    return gc_format("%s%s", class_simple_name(class), capitalised(name));
}

static const char *unique_name(const Bench *bench, Map *taken, const Trial *trial) {
    char *stem = gc_format("%s%s%s", subject_of(bench, trial->method), trial->title, circumstance_of(trial));
    *stem = (char)tolower((unsigned char)*stem);
    for (char *each = stem; *each; each++) {
        if (!(*each & 0x80) && !isalnum((unsigned char)*each)) *each = '_';
    }
    char *name = stem;
    for (int number = 2; map_put(taken, name, taken); number++) name = gc_format("%s_%d", stem, number);
    return name;
}

static void write_test(Buffer *out, Names *names, const char *name, const Trial *trial) {
    buffer_format(out, "\n    @%s\n    void %s()", names_top_level(names, "org/junit/jupiter/api/Test"), name);
    if (trial->checked) buffer_format(out, " throws %s", names_top_level(names, trial->checked));
    buffer_add(out, " {\n");
    if (*trial->call->condition) buffer_format(out, "        // %s\n", literal_comment(trial->call->condition));
    VECTOR_EACH (statement, &trial->statements) buffer_format(out, "        %s\n", *statement);
    buffer_add(out, "    }\n");
}

static void write_locale(Buffer *out, Names *names) {
    const char *locale = names_top_level(names, "java/util/Locale");
    buffer_format(out,
                  "\n    private final %s machineLocale = %s.getDefault();\n"
                  "\n    @%s\n    void setLocale() {\n        %s.setDefault(%s.ENGLISH);\n    }\n"
                  "\n    @%s\n    void restoreLocale() {\n        %s.setDefault(machineLocale);\n    }\n",
                  locale, locale, names_top_level(names, "org/junit/jupiter/api/BeforeEach"), locale, locale,
                  names_top_level(names, "org/junit/jupiter/api/AfterEach"), locale);
}

static size_t count_lines(const char *text) {
    size_t count = 0;
    for (; (text = strchr(text, '\n')); text++) count++;
    return count;
}

static int by_text(const void *one, const void *other) {
    return strcmp(*(const char *const *)one, *(const char *const *)other);
}

static void write_sorted(Buffer *out, const char *before, Lines lines) {
    if (!lines.count) return;
    qsort((void *)lines.items, lines.count, sizeof *lines.items, by_text);
    VECTOR_EACH (line, &lines) buffer_format(out, "%s%s;\n", before, *line);
    buffer_add_char(out, '\n');
}

/* A name may have been noted for something that the test then had no use for. */
static bool uses(const char *body, const char *name) {
    for (const char *at = body; (at = strstr(at, name)); at++) {
        if (!isalnum((unsigned char)at[-1]) && !isalnum((unsigned char)at[strlen(name)])) return true;
    }
    return false;
}

static void write_head(Buffer *out, const Names *names, const char *body, const char *test_class) {
    char *package = gc_string(names->package, strlen(names->package) - (*names->package != '\0'));
    for (char *slash = package; (slash = strchr(slash, '/'));) *slash = '.';
    if (*package) buffer_format(out, "package %s;\n\n", package);
    Lines imports = {0};
    VECTOR_EACH (import, &names->imports) {
        if (import->is_written && uses(body, import->simple)) GC_PUSH(&imports, import->qualified);
    }
    write_sorted(out, "import static org.junit.jupiter.api.Assertions.",
                 (Lines){names->assertions.items, names->assertions.count});
    write_sorted(out, "import ", imports);
    if (names->has_raw_types) buffer_add(out, "@SuppressWarnings({\"rawtypes\", \"unchecked\"})\n");
    buffer_format(out, "class %s {", test_class);
}

/* Only identifiers are left to escape. */
static const char *in_ascii(const char *text) {
    Buffer out = {0};
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t point = utf8_decode(&text, end);
        if (point < 0x80)
            buffer_add_char(&out, (char)point);
        else if (point <= UINT16_MAX)
            buffer_format(&out, "\\u%04x", point);
        else
            buffer_format(&out, "\\u%04x\\u%04x", 0xD7C0 + (point >> 10), 0xDC00 + (point & 0x3FF));
    }
    const char *kept = gc_string(buffer_text(&out), out.length);
    buffer_free(&out);
    return kept;
}

TestSource source_of_tests(const Bench *bench, Trials trials, const char *test_class) {
    Names *names = names_new(bench->vm, bench->tested);
    Buffer body = {0}, head = {0};
    Map taken = {0};
    names_top_level(names, gc_format("%s%s", names->package, test_class));
    TestSource source = {0};
    bool reads_locale = false;
    VECTOR_EACH (trial, &trials) reads_locale |= (*trial)->reads_locale;
    if (reads_locale) write_locale(&body, names);
    size_t lines = count_lines(buffer_text(&body));
    VECTOR_EACH (trial, &trials) {
        size_t start = body.length;
        write_test(&body, names, unique_name(bench, &taken, *trial), bench_write(bench, names, *trial));
        GC_PUSH(&source.last_lines, lines += count_lines(body.data + start));
    }
    write_head(&head, names, buffer_text(&body), test_class);
    VECTOR_EACH (line, &source.last_lines) *line += count_lines(head.data);
    source.text = in_ascii(gc_format("%s%s}\n", head.data, buffer_text(&body)));
    buffer_free(&body);
    buffer_free(&head);
    map_free(&taken, NULL);
    return source;
}
