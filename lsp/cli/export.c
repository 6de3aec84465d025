#include "lsp/cli/export.h"

#include <errno.h>
#include <fcntl.h>
#include <muli/explain.h>
#include <unistd.h>

#include "base/map.h"
#include "base/vector.h"
#include "protocol/connection.h"

enum { LARGEST_PIECE = 1 << 16 };

/* In the file a row is texts that each end with a NUL: its fields, then a name and a text for each variable, and an
 * empty name. */
enum { FIELD_KIND, FIELD_TEXT, FIELD_COST, FIELD_COUNT };

struct Export {
    FILE *file;
    Buffer waiting; /* whole rows, so that those of several processes do not mix */
    int failure;    /* an errno */
};

typedef VECTOR(char *) Texts;

typedef struct Columns {
    Map by_name; /* owns each one's position */
    Texts names;
    bool has_cost;
} Columns;

Export *export_open(void) {
    const char *folder = getenv("TMPDIR");
    char *path = string_format("%s/muli-export-XXXXXX", folder && *folder ? folder : "/tmp");
    int descriptor = mkostemp(path, O_APPEND | O_CLOEXEC);
    if (descriptor >= 0) unlink(path);
    free(path);
    FILE *file = descriptor >= 0 ? fdopen(descriptor, "a+") : NULL;
    if (!file) return NULL;
    Export *export = memory_allocate(sizeof *export);
    export->file = file;
    return export;
}

static void add_text(Export *export, const char *text) {
    buffer_append(&export->waiting, text, strlen(text) + 1);
}

static void add_inputs(Export *export, MuliSolution *solution, Map *names) {
    for (size_t i = 0; i < muli_solution_input_count(solution); i++) {
        map_put(names, muli_solution_input_name(solution, i), export);
        add_text(export, muli_solution_input_name(solution, i));
        add_text(export, muli_solution_input_text(solution, i));
    }
}

/* A variable goes by the user's name, and also by its declared one if another of the row has the same. */
static void add_bindings(Export *export, MuliSearch *search, MuliSolution *solution) {
    Map taken = {0}, inputs = {0};
    size_t count = muli_solution_binding_count(solution);
    add_inputs(export, solution, &inputs);
    for (size_t i = 0; i < count; i++) {
        if (!muli_solution_binding_label(search, solution, i))
            map_put(&taken, muli_solution_binding_name(solution, i), export);
    }
    for (size_t i = 0; i < count; i++) {
        const char *label = muli_solution_binding_label(search, solution, i),
                   *name = muli_solution_binding_name(solution, i);
        if (map_get(&inputs, name)) continue;
        if (label && (map_put(&taken, label, export) || map_get(&inputs, label)))
            buffer_format(&export->waiting, "%s (%s)%c", label, name, '\0');
        else
            add_text(export, label ? label : name);
        add_text(export, muli_solution_binding_text(solution, i));
    }
    map_free(&taken, NULL);
    map_free(&inputs, NULL);
}

bool export_add(Export *export, MuliSearch *search, MuliSolution *solution) {
    add_text(export, muli_node_kind_name(muli_node_kind(muli_solution_node(solution))));
    add_text(export, muli_solution_text(solution));
    int64_t cost;
    if (muli_solution_cost(solution, &cost)) buffer_add_integer(&export->waiting, cost);
    add_text(export, "");
    add_bindings(export, search, solution);
    add_text(export, "");
    return export->waiting.length < LARGEST_PIECE || export_flush(export);
}

bool export_flush(Export *export) {
    Buffer *waiting = &export->waiting;
    ssize_t written =
        waiting->length && !export->failure ? write(fileno(export->file), waiting->data, waiting->length) : 0;
    if (written != (ssize_t)waiting->length && !export->failure) export->failure = written < 0 ? errno : ENOSPC;
    buffer_truncate(waiting, 0);
    errno = export->failure;
    return !export->failure;
}

static void clear(Texts *texts) {
    while (texts->count) free(VECTOR_POP(texts));
}

/* False, with the row empty, at the end of the file. */
static bool read_row(FILE *file, Texts *row) {
    clear(row);
    for (;;) {
        char *text = NULL;
        size_t capacity = 0;
        bool is_read = getdelim(&text, &capacity, '\0', file) > 0;
        if (!is_read || (!*text && row->count >= FIELD_COUNT && (row->count - FIELD_COUNT) % 2 == 0)) {
            free(text);
            if (!is_read) clear(row);
            return is_read;
        }
        VECTOR_PUSH(row, text);
    }
}

/* Digits with a sign, a point or an exponent, which a spreadsheet reads as the number that they are. */
static bool is_number(const char *text) {
    char *end;
    (void)strtod(text, &end);
    return end != text && !*end && !text[strspn(text, "0123456789+-.eE")];
}

/* A spreadsheet would run a cell that looks like a formula, and an apostrophe in front keeps it text. */
static void write_cell(FILE *out, const char *before, const char *text) {
    char first = text[strspn(text, " ")];
    bool is_formula = first && strchr("=+-@\t\r\n", first) && !is_number(text), is_quoted = strpbrk(text, ",;\"\t\r\n");
    fputs(before, out);
    if (is_quoted) fputc('"', out);
    if (is_formula) fputc('\'', out);
    for (; *text; text++) {
        if (*text == '"') fputc('"', out);
        fputc(*text, out);
    }
    if (is_quoted) fputc('"', out);
}

static Columns find_columns(FILE *file, Texts *row) {
    Columns columns = {0};
    while (read_row(file, row)) {
        columns.has_cost |= *row->items[FIELD_COST] != '\0';
        for (size_t i = FIELD_COUNT; i < row->count; i += 2) {
            if (map_get(&columns.by_name, row->items[i])) continue;
            size_t *position = memory_allocate(sizeof *position);
            *position = columns.names.count;
            VECTOR_PUSH(&columns.names, string_copy(row->items[i]));
            map_put(&columns.by_name, row->items[i], position);
        }
    }
    return columns;
}

static void write_header(FILE *out, const Columns *columns) {
    fputs(columns->has_cost ? "index,kind,result,cost" : "index,kind,result", out);
    VECTOR_EACH (name, &columns->names) {
        bool is_taken = strcmp(*name, "index") == 0 || strcmp(*name, "kind") == 0 || strcmp(*name, "result") == 0 ||
                        (columns->has_cost && strcmp(*name, "cost") == 0);
        write_cell(out, ",", *name);
        if (is_taken) fputs(" (variable)", out);
    }
    fputs("\r\n", out);
}

static void write_csv(FILE *file, Texts *row, FILE *out) {
    Columns columns = find_columns(file, row);
    const char **cells = memory_allocate(columns.names.count * sizeof *cells);
    write_header(out, &columns);
    if (!ferror(file)) rewind(file);
    for (size_t index = 0; read_row(file, row); index++) {
        fprintf(out, "%zu,%s", index, row->items[FIELD_KIND]);
        write_cell(out, ",", row->items[FIELD_TEXT]);
        if (columns.has_cost) write_cell(out, ",", row->items[FIELD_COST]);
        for (size_t i = FIELD_COUNT; i < row->count; i += 2)
            cells[*(size_t *)map_get(&columns.by_name, row->items[i])] = row->items[i + 1];
        for (size_t i = 0; i < columns.names.count; i++) {
            write_cell(out, ",", cells[i] ? cells[i] : "");
            cells[i] = NULL;
        }
        fputs("\r\n", out);
    }
    free(cells);
    clear(&columns.names);
    VECTOR_FREE(&columns.names);
    map_free(&columns.by_name, free);
}

static void write_json(FILE *file, Texts *row, FILE *out) {
    Buffer line = {0};
    size_t index = 0;
    for (; read_row(file, row); index++) {
        buffer_truncate(&line, 0);
        json_write_number(&line, index ? ",\n{\"index\":" : "[\n{\"index\":", index);
        json_write_text(&line, ",\"kind\":", row->items[FIELD_KIND]);
        json_write_text(&line, ",\"text\":", row->items[FIELD_TEXT]);
        if (*row->items[FIELD_COST]) buffer_format(&line, ",\"cost\":%s", row->items[FIELD_COST]);
        buffer_add(&line, ",\"bindings\":{");
        for (size_t i = FIELD_COUNT; i < row->count; i += 2) {
            json_write_text(&line, i > FIELD_COUNT ? "," : "", row->items[i]);
            json_write_text(&line, ":", row->items[i + 1]);
        }
        fprintf(out, "%s}}", line.data);
    }
    fputs(index ? "\n]\n" : "[]\n", out);
    buffer_free(&line);
}

bool export_close(Export *export, const char *format, FILE *out) {
    export_flush(export);
    rewind(export->file);
    Texts row = {0};
    if (strcmp(format, "csv") == 0)
        write_csv(export->file, &row, out);
    else
        write_json(export->file, &row, out);
    int failure = export->failure ? export->failure : ferror(export->file) ? EIO : 0;
    VECTOR_FREE(&row);
    fclose(export->file);
    buffer_free(&export->waiting);
    free(export);
    errno = failure;
    return !failure;
}
