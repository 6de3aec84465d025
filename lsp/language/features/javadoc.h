/* Doc comments as Markdown. */
#pragma once

#include "base/buffer.h"

/* `comment` is as javac gives it: without its delimiters and the stars that start its lines. */
void javadoc_to_markdown(Buffer *out, const char *comment);
