#include "lsp/view/view.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "lsp/view/reader.h"

enum { STATUS_USAGE = 2 };

typedef enum Format { FORMAT_TEXT, FORMAT_DOT, FORMAT_SVG, FORMAT_HTML, FORMAT_UNKNOWN } Format;

typedef struct Page {
    Buffer frame;  /* the template */
    Buffer events; /* what goes in its placeholder */
} Page;

static const char PLACEHOLDER[] = "@MULI_RECORDING@";

static Format format_of(const char *output) {
    static const char *const endings[][2] = {{".txt", ".text"}, {".dot", ".gv"}, {".svg", ".svg"}, {".html", ".htm"}};
    const char *ending = output ? strrchr(output, '.') : ".txt";
    for (size_t i = 0; ending && i < COUNT_OF(endings); i++) {
        if (strcasecmp(ending, endings[i][0]) == 0 || strcasecmp(ending, endings[i][1]) == 0) return (Format)i;
    }
    return FORMAT_UNKNOWN;
}

static bool report_failure(const char *doing, const char *path) {
    fprintf(stderr, "muli: cannot %s %s: %s\n", doing, path, strerror(errno));
    return false;
}

/* The page holds the events in a script element, which no text of the program may close. */
static void embed(void *context, const Buffer *line) {
    Buffer *events = &((Page *)context)->events;
    for (size_t i = 0; i < line->length; i++) {
        if (line->data[i] == '<')
            buffer_add(events, "\\u003c");
        else
            buffer_add_char(events, line->data[i]);
    }
    buffer_add_char(events, '\n');
}

static bool read_frame(Page *page, const char *path) {
    FILE *in = fopen(path, "r");
    if (!in) return report_failure("read the web view", path);
    char block[BUFSIZ];
    for (size_t length = sizeof block; length == sizeof block;) {
        length = fread(block, 1, sizeof block, in);
        buffer_append(&page->frame, block, length);
    }
    fclose(in);
    if (strstr(buffer_text(&page->frame), PLACEHOLDER)) return true;
    fprintf(stderr, "muli: %s is damaged; install Muli again\n", path);
    return false;
}

static bool read_events(Recording *recording, const char *path, Page *page) {
    FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "r");
    if (!in) return report_failure("read", path);
    Damage damage = recording_read(recording, in, page ? embed : NULL, page);
    bool is_read = !ferror(in) || report_failure("read", path);
    if (in != stdin) fclose(in);
    if (!is_read) return false;
    if (!recording->searches.count)
        fprintf(stderr, "muli: %s holds no search; make a recording with muli search --events FILE\n", path);
    else if (damage.bad && damage.first == damage.lines)
        fprintf(stderr, "muli: warning: %s is cut short in line %zu\n", path, damage.first);
    else if (damage.bad)
        fprintf(stderr, "muli: warning: left out lines of %s that are no events: %zu, from line %zu on\n", path,
                damage.bad, damage.first);
    if (recording->searches.count && damage.first_garbled)
        fprintf(stderr, "muli: warning: %s is not in UTF-8 or UTF-16, so letters are lost from line %zu on\n", path,
                damage.first_garbled);
    if (recording->strange_nodes)
        fprintf(stderr, "muli: warning: nodes of %s that are of an unknown kind show as unevaluated: %zu\n", path,
                recording->strange_nodes);
    return recording->searches.count;
}

static void write_page(const Page *page, FILE *out) {
    const char *frame = buffer_text(&page->frame), *hole = strstr(frame, PLACEHOLDER);
    fwrite(frame, 1, (size_t)(hole - frame), out);
    fputs(buffer_text(&page->events), out);
    fputs(hole + strlen(PLACEHOLDER), out);
}

static bool write_view(const Recording *recording, const Page *page, Format format, const char *path) {
    FILE *out = path ? fopen(path, "w") : stdout;
    if (!out) return report_failure("write", path);
    size_t left_out = 0;
    switch (format) {
    case FORMAT_DOT: left_out = recording_write_dot(recording, out); break;
    case FORMAT_SVG: left_out = recording_write_svg(recording, out); break;
    case FORMAT_HTML: write_page(page, out); break;
    default: recording_write_text(recording, false, out); break;
    }
    if (left_out)
        fprintf(stderr, "muli: warning: the picture leaves out the %zu deepest nodes; an .html file has them all\n",
                left_out);
    bool has_failed = ferror(out);
    has_failed |= (path ? fclose(out) : fflush(out)) != 0;
    return !has_failed || (!path && errno == EPIPE) || report_failure("write", path ? path : "the output");
}

static bool is_same_file(const char *one, const char *other) {
    struct stat first, second;
    return other && stat(one, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

int view_recording(const char *path, const char *output, const char *page_path) {
    Format format = format_of(output);
    if (format == FORMAT_UNKNOWN || is_same_file(path, output)) {
        fprintf(stderr,
                format == FORMAT_UNKNOWN
                    ? "muli: the name %s does not tell the format: end it with .txt, .dot, .svg or .html\n"
                    : "muli: %s is the recording itself: write the view to another file\n",
                output);
        return STATUS_USAGE;
    }
    Recording recording = {0};
    Page page = {0};
    bool is_done = (format != FORMAT_HTML || read_frame(&page, page_path)) &&
                   read_events(&recording, path, format == FORMAT_HTML ? &page : NULL) &&
                   write_view(&recording, &page, format, output);
    recording_free(&recording);
    buffer_free(&page.frame);
    buffer_free(&page.events);
    return is_done ? 0 : STATUS_USAGE;
}
