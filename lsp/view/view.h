/* `muli view`: a recording as text, DOT, SVG or a web page. */
#pragma once

/* `output` is a file whose ending says the format, or NULL for text on standard output. `recording` may be "-".
 * `page` is the web view's template. Returns the exit status. */
int view_recording(const char *recording, const char *output, const char *page);
