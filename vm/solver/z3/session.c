/* Z3 works on a thread of its own, with a stack deep enough for its recursion, while the asking thread keeps the time
 * and polls. That thread only reads terms, which the asking thread keeps alive, so the collector need not know it. */
#include "vm/solver/z3/session.h"

#include <gc.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

#include "vm/solver/z3/choice.h"

enum { STACK_SIZE = 512 << 20, WAIT_NANOSECONDS = 10000000, NANOSECONDS = 1000000000 };

enum { ROUNDS = 2, TURN_GROWTH = 10 };

/* Seconds. */
static const double FIRST_TURN = 0.1, POLYNOMIAL_TIME = 0.5, FLOATING_TIME = 2;

typedef struct Scope {
    const Condition *constraint;
    EncoderMark mark;
} Scope;

/* One Z3 solver for each encoding. */
typedef struct Stack {
    Encoder encoder;
    VECTOR(Scope) scopes;
    Condition *newest; /* keeps the scopes' constraints alive, so that no new one takes the address of an old one */
} Stack;

struct Session {
    Z3_context context;
    Stack stacks[ENCODING_COUNT], inexact;
    double turn; /* of bit-vectors on a polynomial. It grows while unbounded integers are of no help */

    Question question;
    Stack *stack;
    Evaluation model;    /* its walk has met all the terms of the question */
    VECTOR(Bits) values; /* of the variables of that walk */
    Z3_lbool answer;
    atomic_bool is_cancelled;
};

static Bits model_value(void *session, const Term *variable) {
    Bits value = 0;
    session_value(session, variable, &value);
    return value;
}

Session *session_new(void) {
    Session *session = GC_MALLOC_UNCOLLECTABLE(sizeof *session);
    if (!session) abort();
    session->model = (Evaluation){.value_of = model_value, .context = session};
    session->turn = FIRST_TURN;
    return session;
}

static void stack_clear(Stack *stack) {
    if (stack->encoder.solver) z3.solver_dec_ref(stack->encoder.context, stack->encoder.solver);
    encoder_free(&stack->encoder);
    VECTOR_FREE(&stack->scopes);
    stack->encoder.solver = NULL;
}

static void close_context(Session *session) {
    if (!session->context) return;
    for (Encoding encoding = 0; encoding < ENCODING_COUNT; encoding++) stack_clear(&session->stacks[encoding]);
    stack_clear(&session->inexact);
    z3.del_context(session->context);
    session->context = NULL;
}

void session_free(Session *session) {
    if (!session) return;
    close_context(session);
    evaluation_free(&session->model);
    VECTOR_FREE(&session->values);
    GC_FREE(session);
}

static bool open_context(Session *session) {
    static bool has_complained;
    if (session->context) return true;
    if (!z3_library_load()) {
        if (!has_complained) fprintf(stderr, "muli: this search needs Z3, and %s\n", z3_library_problem());
        has_complained = true;
        return false;
    }
    Z3_config config = z3.mk_config();
    session->context = z3.mk_context_rc(config);
    z3.del_config(config);
    if (session->context) z3.set_error_handler(session->context, NULL);
    return session->context;
}

static void stack_open(Stack *stack, Z3_context context) {
    Encoder *encoder = &stack->encoder;
    encoder->context = context;
    if (encoder->encoding == ENCODING_BITS)
        encoder->solver = z3.mk_solver_for_logic(context, z3.mk_string_symbol(context, "QF_BV"));
    else
        encoder->solver = encoder->encoding == ENCODING_INTEGERS ? z3.mk_simple_solver(context) : z3.mk_solver(context);
    z3.solver_inc_ref(context, encoder->solver);
}

static void stack_pop(Stack *stack, size_t count) {
    if (stack->scopes.count == count) return;
    z3.solver_pop(stack->encoder.context, stack->encoder.solver, (unsigned)(stack->scopes.count - count));
    encoder_rewind(&stack->encoder, stack->scopes.items[count].mark);
    stack->scopes.count = count;
}

static void stack_push(Stack *stack, const Condition *constraint) {
    VECTOR_PUSH(&stack->scopes, (Scope){constraint, encoder_mark(&stack->encoder)});
    z3.solver_push(stack->encoder.context, stack->encoder.solver);
}

static bool stack_assert(Stack *stack, Z3_ast formula) {
    if (formula) z3.solver_assert(stack->encoder.context, stack->encoder.solver, formula);
    return formula && z3.get_error_code(stack->encoder.context) == Z3_OK;
}

/* Floating-point questions start afresh and have no scopes: only then does Z3 simplify them before it searches. */
static bool has_scopes(const Stack *stack) {
    return stack->encoder.encoding != ENCODING_FLOATS && stack->encoder.fidelity == FIDELITY_EXACT;
}

static bool assert_constraints(Session *session) {
    Stack *stack = session->stack;
    const ConstraintList *constraints = session->question.constraints;
    if (!has_scopes(stack)) stack_clear(stack);
    if (!stack->encoder.solver) stack_open(stack, session->context);
    size_t shared = 0;
    while (shared < stack->scopes.count && shared < constraints->count &&
           stack->scopes.items[shared].constraint == constraints->items[shared])
        shared++;
    stack_pop(stack, shared);
    for (size_t i = shared; i < constraints->count; i++) {
        if (session->is_cancelled) return false;
        if (has_scopes(stack)) stack_push(stack, constraints->items[i]);
        if (!stack_assert(stack, encode_constraint(&stack->encoder, constraints->items[i]))) return false;
    }
    return true;
}

/* Unbounded integers mean the same as Java's only within the bounds for which they were chosen. */
static bool assert_ranges(Session *session) {
    Encoder *encoder = &session->stack->encoder;
    if (has_scopes(session->stack)) stack_push(session->stack, NULL);
    for (uint32_t i = 0; i < encoder->terms.count; i++) {
        Z3_ast unknown = encoder->terms.items[i].unknown;
        if (!unknown) continue;
        Range range = session->question.range_of(session->question.context, walk_term(&encoder->walk, i));
        if (!stack_assert(session->stack, encode_within(encoder, unknown, range))) return false;
    }
    return true;
}

static bool read_value(const Encoder *encoder, Z3_model model, const Term *variable, Bits *value) {
    Z3_ast unknown = encoder->terms.items[walk_position(&encoder->walk, variable)].unknown, numeral;
    if (!z3.model_eval(encoder->context, model, unknown, true, &numeral)) return false;
    if (encoder->encoding == ENCODING_INTEGERS) return z3.get_numeral_int64(encoder->context, numeral, value);
    uint64_t bits;
    if (!z3.get_numeral_uint64(encoder->context, numeral, &bits)) return false;
    /* The cast extends the sign of an integer, and makes a NaN the canonical one. */
    PrimitiveType from = type_is_floating(variable->type) ? variable->type : TYPE_LONG;
    *value = term_apply(TERM_CONVERT, variable->type, from, (Bits)bits, 0);
    return true;
}

static bool read_model(Session *session) {
    const Encoder *encoder = &session->stack->encoder;
    Z3_model model = z3.solver_get_model(session->context, encoder->solver);
    if (!model) return false;
    z3.model_inc_ref(session->context, model);
    bool is_read = true;
    for (uint32_t i = 0; i < walk_count(&session->model.walk) && is_read; i++) {
        const Term *term = walk_term(&session->model.walk, i);
        VECTOR_PUSH(&session->values, 0);
        if (term->operation == TERM_VARIABLE) is_read = read_value(encoder, model, term, &session->values.items[i]);
    }
    z3.model_dec_ref(session->context, model);
    return is_read;
}

/* A fault in Z3 or in the encoding must not become a wrong solution. */
static bool model_holds(Session *session) {
    VECTOR_EACH (constraint, session->question.constraints)
        if (!evaluate_constraint(&session->model, *constraint)) return false;
    return true;
}

static void *answer_question(void *argument) {
    Session *session = argument;
    if (!assert_constraints(session)) return NULL;
    if (session->stack->encoder.encoding == ENCODING_INTEGERS && !assert_ranges(session)) return NULL;
    Z3_lbool answer = z3.solver_check(session->context, session->stack->encoder.solver);
    if (answer != Z3_L_TRUE || (read_model(session) && model_holds(session))) session->answer = answer;
    return NULL;
}

static bool start_thread(pthread_t *thread, Session *session) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool has_started = !pthread_create(thread, &attributes, answer_question, session) ||
                       !pthread_create(thread, NULL, answer_question, session);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return has_started;
}

static bool has_finished(pthread_t thread) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += WAIT_NANOSECONDS;
    until.tv_sec += until.tv_nsec / NANOSECONDS;
    until.tv_nsec %= NANOSECONDS;
    return !pthread_timedjoin_np(thread, NULL, &until);
}

static Verdict await_answer(Session *session, Patience *patience) {
    pthread_t thread;
    if (!start_thread(&thread, session)) return VERDICT_UNDECIDED;
    Verdict verdict = VERDICT_CONSISTENT;
    while (!has_finished(thread)) {
        if (verdict == VERDICT_CONSISTENT) verdict = patience_check(patience);
        if (verdict == VERDICT_CONSISTENT) continue;
        session->is_cancelled = true;
        z3.interrupt(session->context);
    }
    if (verdict != VERDICT_CONSISTENT) return verdict;
    if (session->answer == Z3_L_UNDEF) return VERDICT_UNDECIDED;
    return session->answer == Z3_L_TRUE ? VERDICT_CONSISTENT : VERDICT_INCONSISTENT;
}

/* Gives up after `seconds`, unless that is 0. */
static Verdict ask(Session *session, Stack *stack, Encoding encoding, Patience *patience, double seconds) {
    Verdict verdict = patience_check(patience);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    if (!open_context(session)) return VERDICT_UNDECIDED;
    session->stack = stack;
    stack->encoder.encoding = encoding;
    stack->encoder.is_for_label = patience->is_for_label;
    session->values.count = session->model.values.count = 0;
    session->answer = Z3_L_UNDEF;
    session->is_cancelled = false;
    double limit = patience->limit;
    if (seconds > 0) patience_shorten(patience, seconds);
    verdict = await_answer(session, patience);
    patience->limit = limit;
    stack->newest = VECTOR_LAST(session->question.constraints);
    /* Z3 may have stopped half-way through a scope. */
    if (verdict > VERDICT_CONSISTENT) close_context(session);
    return verdict;
}

/* A rough encoding allows more than the question does, and a coarse one less. Models are checked in any case. */
static Verdict ask_inexactly(Session *session, Encoding encoding, Fidelity fidelity, const bool *wraps,
                             Patience *patience, double seconds) {
    session->inexact.encoder.fidelity = fidelity;
    session->inexact.encoder.wraps = wraps;
    Verdict verdict = ask(session, &session->inexact, encoding, patience, seconds);
    return fidelity == FIDELITY_COARSE && verdict == VERDICT_INCONSISTENT ? VERDICT_UNDECIDED : verdict;
}

/* Where the chain has been asked, it has tried values with few digits already. */
static Verdict ask_about_floats(Session *session, Patience *patience) {
    Verdict verdict = VERDICT_UNDECIDED;
    const Walk *terms = &session->model.walk;
    if (!patience->is_for_label && has_floating(terms, TERM_REMAINDER))
        verdict = ask_inexactly(session, ENCODING_FLOATS, FIDELITY_ROUGH, NULL, patience, FLOATING_TIME);
    if (verdict == VERDICT_UNDECIDED && !session->question.range_of &&
        (has_floating(terms, TERM_MULTIPLY) || has_floating(terms, TERM_DIVIDE) || has_floating(terms, TERM_SQRT) ||
         has_floating(terms, TERM_FMA)))
        verdict = ask_inexactly(session, ENCODING_FLOATS, FIDELITY_COARSE, NULL, patience, FLOATING_TIME);
    return verdict;
}

/* Bit-vectors find factors and overflows, but take hours over x * z < y * z. Unbounded integers are the reverse. So
 * they take turns, ever longer ones. */
static Verdict ask_both_ways(Session *session, const bool *wraps, Patience *patience) {
    Verdict verdict = VERDICT_UNDECIDED;
    for (unsigned round = 0; round < ROUNDS && verdict == VERDICT_UNDECIDED; round++) {
        double turn = session->turn;
        verdict = ask(session, &session->stacks[ENCODING_BITS], ENCODING_BITS, patience, turn);
        if (verdict != VERDICT_UNDECIDED) break;
        verdict = ask_inexactly(session, ENCODING_INTEGERS, FIDELITY_ROUGH, wraps, patience,
                                POLYNOMIAL_TIME * (1 << 2 * round));
        session->turn = verdict == VERDICT_UNDECIDED ? TURN_GROWTH * turn : FIRST_TURN;
    }
    return verdict;
}

Verdict session_check(Session *session, Question question, Patience *patience) {
    evaluation_reset(&session->model);
    session->values.count = 0;
    if (!question.constraints->count) return VERDICT_CONSISTENT;
    VECTOR_EACH (constraint, question.constraints) walk_add_constraint(&session->model.walk, *constraint);
    session->question = question;
    Encoding encoding = encoding_for(question, &session->model.walk);
    bool *wraps = encoding == ENCODING_BITS ? wraps_for_polynomials(question, &session->model.walk) : NULL;
    Verdict verdict = VERDICT_UNDECIDED;
    if (wraps) verdict = ask_both_ways(session, wraps, patience);
    if (encoding == ENCODING_FLOATS) verdict = ask_about_floats(session, patience);
    free(wraps);
    return verdict == VERDICT_UNDECIDED ? ask(session, &session->stacks[encoding], encoding, patience, 0) : verdict;
}

bool session_value(const Session *session, const Term *variable, Bits *value) {
    uint32_t position = walk_position(&session->model.walk, variable);
    if (position >= session->values.count) return false;
    *value = session->values.items[position];
    return true;
}
