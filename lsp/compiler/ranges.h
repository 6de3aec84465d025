/* Giving javac's class files the positions of the user's own text. */
#pragma once

#include "lsp/compiler/source.h"

/* Appends the class, which javac made from `source` with -Xjcov, with each CharacterRangeTable turned into a MuliRanges
 * attribute. Sets `*has_main` if it declares a main method. False if the bytes are no whole class file. */
bool class_with_ranges(Buffer *out, const uint8_t *bytes, size_t length, const Source *source, bool *has_main);
