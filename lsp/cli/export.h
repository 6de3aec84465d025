/* Solutions as a table, in CSV or JSON. The columns are only known at the end, so the rows wait in a temporary file,
 * which the processes of --jobs share. */
#pragma once

#include <muli/search.h>
#include <stdio.h>

typedef struct Export Export;

/* NULL with errno set. */
Export *export_open(void);

/* These are false with errno set. A row is only sure to be in the file after the second. */
bool export_add(Export *export, MuliSearch *search, MuliSolution *solution);
bool export_flush(Export *export);

/* Writes all rows as "csv" or "json", and frees the export. False with errno set if rows were lost. */
bool export_close(Export *export, const char *format, FILE *out);
