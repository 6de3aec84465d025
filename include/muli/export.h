/* Marks what libmuli exports. Everything else in the library is hidden. */
#pragma once

#define MULI_API __attribute__((visibility("default")))
