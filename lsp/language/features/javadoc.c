#include "lsp/language/features/javadoc.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

static const struct {
    const char *html, *markdown;
} MARKUP[] = {
    {"<p>", "\n\n"}, {"<li>", "\n- "}, {"</ul>", "\n\n"}, {"</ol>", "\n\n"}, {"<br>", "\n\n"},
    {"<code>", "`"}, {"</code>", "`"}, {"<b>", "**"},     {"</b>", "**"},    {"<i>", "*"},
    {"</i>", "*"},   {"<em>", "*"},    {"</em>", "*"},
};

/* The brace that closes the one at `open`, or the end of the text. */
static const char *closing_brace(const char *open) {
    for (int depth = 0; *open; open++) {
        depth += (*open == '{') - (*open == '}');
        if (depth == 0) break;
    }
    return open;
}

/* `{@code x}`, `{@link A#b}` and their kin. Each of these functions returns where the text goes on. */
static const char *inline_tag(Buffer *out, const char *tag, bool is_preformatted) {
    const char *end = closing_brace(tag), *body = tag + strcspn(tag, " \n}");
    const char *quote = is_preformatted || strncmp(tag, "{@return", strlen("{@return")) == 0 ? "" : "`";
    body += strspn(body, " \n#");
    if (body < end) buffer_format(out, "%s%.*s%s", quote, (int)(end - body), body, quote);
    return *end ? end + 1 : end;
}

static const char *html_tag(Buffer *out, const char *tag, bool *is_preformatted) {
    size_t length = strcspn(tag, ">");
    if (!tag[length]) return tag + length;
    if (strncasecmp(tag, "<pre", strlen("<pre")) == 0 || strncasecmp(tag, "</pre", strlen("</pre")) == 0) {
        *is_preformatted = tag[1] != '/';
        buffer_add(out, *is_preformatted ? "\n```java\n" : "\n```\n");
    }
    for (size_t i = 0; i < COUNT_OF(MARKUP) && !*is_preformatted; i++) {
        if (strncasecmp(tag, MARKUP[i].html, length + 1) == 0) buffer_add(out, MARKUP[i].markdown);
    }
    return tag + length + 1;
}

void javadoc_to_markdown(Buffer *out, const char *comment) {
    bool is_preformatted = false;
    for (const char *cursor = comment; *cursor;) {
        bool starts_line = cursor == comment || cursor[-1] == '\n';
        /* Markdown would take indented lines for code. */
        if (starts_line && !is_preformatted) cursor += strspn(cursor, " \t");
        if (starts_line && !is_preformatted && cursor[0] == '@') {
            size_t length = strcspn(cursor, " \n");
            buffer_format(out, "\n*%.*s*", (int)length, cursor);
            cursor += length;
            /* Markdown would take `@param <T>` for HTML. */
            length =
                strncmp(cursor, " <", 2) == 0 && isupper((unsigned char)cursor[2]) ? strcspn(cursor + 1, " \n") : 0;
            if (length > 0) buffer_format(out, " `%.*s`", (int)length, cursor + 1);
            cursor += length + (length > 0);
        } else if (cursor[0] == '{' && cursor[1] == '@') {
            cursor = inline_tag(out, cursor, is_preformatted);
        } else if (cursor[0] == '<' && (islower((unsigned char)cursor[1]) || cursor[1] == '/')) {
            cursor = html_tag(out, cursor, &is_preformatted);
        } else if (*cursor) {
            buffer_add_char(out, *cursor++);
        }
    }
}
