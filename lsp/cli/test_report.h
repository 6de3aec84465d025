/* What `muli tests` prints at its end. `path` is the file that was written, or NULL. */
#pragma once

#include <muli/cases.h>
#include <stdio.h>

#include "protocol/nodes.h"

void test_report_print(const MuliCasesReport *report, const char *path, FILE *stream);
void test_report_print_json(const MuliCasesReport *report, const char *path, Locator locator);
