/* `muli lsp`: the language server, on standard input and output. */
#pragma once

/* Returns the exit status. */
int language_server_main(int argc, char **argv);
