/* The client's workspace folders, which come and go. */
#pragma once

#include "lsp/language/documents/workspace.h"

/* Both ignore NULL. The paths are as the client spells them. */
void folders_add(Workspace *workspace, const char *path);
void folders_remove(Workspace *workspace, const char *path);

/* Forgets the projects of removed folders, as soon as none of their files is open. */
void folders_sweep(Workspace *workspace);
