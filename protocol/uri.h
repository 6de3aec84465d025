/* File URIs and paths. Every result is for free(). */
#pragma once

/* NULL unless the URI names a file of this machine. */
char *uri_to_path(const char *uri);
char *uri_from_path(const char *path);

/* The path without symbolic links, also for a file that does not exist yet. */
char *path_resolve(const char *path);
