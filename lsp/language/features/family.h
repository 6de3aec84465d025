/* The symbols that must keep one name: a method with those that it overrides or that override it, a class with its
 * constructors, or one symbol alone. A family points into the indexes, so it holds only until the loop goes on. */
#pragma once

#include "lsp/language/session/request.h"

typedef struct Family {
    const Symbol *chosen; /* NULL if there is no name at the request's position */
    const Document *origin;
    Map members;     /* by file and key; the values are their symbols */
    Documents homes; /* that declare them */
    bool reaches_library;
} Family;

/* The family of the name at the request's position, as far as the files are indexed. */
Family family_at(const Request *request);
void family_free(Family *family);

bool family_has(const Family *family, const Symbol *symbol);

/* Whether the file's text could use or extend the family, or meet it under `other_name`, which may be NULL. */
bool family_concerns(const Family *family, const Document *document, const char *other_name);

/* Returns true if files that it concerns must be indexed first; the request is then handled again. */
bool family_waits(const Family *family, Request *request, const char *other_name);
