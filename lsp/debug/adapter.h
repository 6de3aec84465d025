/* `muli dap`: a debug adapter that serves one client on standard input and output. */
#pragma once

/* `argv[0]` is the command's own name. Returns the process's exit status. */
int debug_adapter_main(int argc, char **argv);
