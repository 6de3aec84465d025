/* Objects that a path made and of which there is to be only one: a class's constants, and interned strings. A solution
 * holds copies of them until it is delivered, and then the reader's own. */
#pragma once

#include "vm/runtime/constants.h"

struct Graph;

typedef struct Counterpart {
    const Initialisation *initialisation; /* the path's; NULL for an interned string */
    uint32_t field, position;             /* in its holdings */
} Counterpart;

/* A reference to such a copy. */
typedef struct StandIn {
    Object **place;
    const Counterpart *counterpart;
} StandIn;

/* What the reader must do before it uses some solutions. The lists are on the collected heap. */
typedef struct Delivery {
    Classes enums; /* whose constants they hold */
    VECTOR(StandIn) stand_ins;
} Delivery;

/* Sets Vertex.counterpart for those that have one unless they have changed. */
void graph_find_counterparts(const struct Graph *graph);

void delivery_add(Delivery *delivery, const Delivery *more);

/* For a native of the reader. False after signalling, and is then to be called again. */
bool delivery_complete(Vm *vm, const Delivery *delivery);
