/* What the files that make a VM and start its program share. */
#pragma once

#include "vm/search/machine.h"

typedef struct Program {
    Library library; /* java.base's natives, and those of de.wwu.muli */
    Method *wait_for_search;
    struct Launch *launch; /* NULL until the program is started */
} Program;
