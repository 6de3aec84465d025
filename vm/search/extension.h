/* The one way in which the rest of the product takes part in the algorithm: a debugger, the division of work, a start
 * below a node. An extension's state begins with an Extension. With none installed, each point costs one test. */
#pragma once

#include "vm/search/machine.h"

typedef struct Extension Extension;

/* Each may be NULL. Where one returns true, the algorithm and the later extensions leave the matter to it. */
typedef struct ExtensionPoints {
    /* The search is about to ask its strategy for a node. */
    bool (*between_nodes)(Extension *self, MuliVm *engine);
    /* The strategy has come to a node that was evaluated out of turn. */
    bool (*resumes)(Extension *self, MuliVm *engine, Node *node);
    /* The evaluation of Machine.node has reached a consistent choice, or something else, and the node is untouched. */
    bool (*takes_outcome)(Extension *self, MuliVm *engine, bool is_choice);
    /* Machine.node has its kind, and Vm.stack is as the node left it if it ran. */
    bool (*node_evaluated)(Extension *self, MuliVm *engine);
    /* The node's children are about to open, or its solution, which may be NULL, is about to go to the reader. */
    bool (*takes_node)(Extension *self, Search *search, Node *node, MuliSolution *solution);
    /* Machine.node has its kind, and everybody else has heard of it. */
    bool (*node_ended)(Extension *self, MuliVm *engine);
    /* The machine is in PHASE_IDLE, where only an extension puts it. */
    bool (*rests)(Extension *self, MuliVm *engine);
} ExtensionPoints;

struct Extension {
    const ExtensionPoints *points;
    Extension *next;
};

/* Adds zeroed state of that size, to be asked after those that are there. */
void *extension_add(MuliVm *engine, const ExtensionPoints *points, size_t size);
void extension_remove(MuliVm *engine, const Extension *extension);

/* The state of the extension with these points, or NULL. */
void *extension_find(const MuliVm *engine, const ExtensionPoints *points);

/* Whether an extension takes the matter over:  if (EXTENSIONS(engine, resumes, engine, node)) return;  */
#define EXTENSIONS(engine, point, ...)                                                                                 \
    __extension__({                                                                                                    \
        bool is_taken = false;                                                                                         \
        for (Extension *each = (engine)->extensions; UNLIKELY(each) && !is_taken; each = each->next)                   \
            is_taken = each->points->point && each->points->point(each, __VA_ARGS__);                                  \
        is_taken;                                                                                                      \
    })
