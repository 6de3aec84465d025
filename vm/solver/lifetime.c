/* Making and releasing a solver. A hard label makes one of its own. */
#include <gc.h>

#include "vm/solver/learn/learner.h"
#include "vm/solver/learn/lister.h"
#include "vm/solver/oracle.h"

static Bits model_value(void *context, const Term *variable) {
    const Solver *solver = context;
    if (!solver->options.z3_only) return chain_value(&solver->chain, variable);
    Bits value = variable_default(variable);
    if (solver->session) session_value(solver->session, variable, &value);
    return value;
}

Solver *solver_new(SolverOptions options) {
    Solver *solver = GC_MALLOC_UNCOLLECTABLE(sizeof *solver);
    if (!solver) abort();
    solver->options = options;
    solver->patience.options = &solver->options;
    solver->model = (Evaluation){.value_of = model_value, .context = solver, .walk.takes_shortcuts = true};
    return solver;
}

void solver_free(Solver *solver) {
    if (!solver) return;
    chain_free(&solver->chain);
    learner_free(solver->learner);
    lister_free(solver->lister);
    session_free(solver->session);
    evaluation_free(&solver->model);
    VECTOR_FREE(&solver->constraints);
    VECTOR_FREE(&solver->hard);
    VECTOR_FREE(&solver->variables);
    GC_FREE(solver);
}
