/* The bounds of a product of two numbers that are not negative. */
#include "vm/solver/learn/propagators/function.h"

typedef struct Product {
    Propagator propagator;
    Affine factors[2];
    View result;
} Product;

static bool imply(Engine *engine, Literal literal, Literal one, Literal other) {
    return is_true(engine, literal) || engine_assign(engine, literal, reason_of_two(engine, one, other));
}

static bool bound_factor(Engine *engine, Affine own, Affine other, View result) {
    int64_t least = affine_low(engine, other), greatest = affine_high(engine, other);
    if (least > 0) {
        int64_t high = view_high(engine, result) / least;
        if (!imply(engine, affine_at_most(own, high), engine->lows[other.view],
                   at_most(result, (high + 1) * least - 1)))
            return false;
    }
    if (!greatest || view_low(engine, result) <= 0) return true;
    int64_t low = (view_low(engine, result) + greatest - 1) / greatest;
    return imply(engine, affine_at_least(own, low), affine_at_most(other, greatest),
                 at_least(result, (low - 1) * greatest + 1));
}

static bool run_product(Engine *engine, Propagator *propagator) {
    const Product *product = (const Product *)propagator;
    Affine one = product->factors[0], other = product->factors[1];
    int64_t first = affine_high(engine, one), second = affine_high(engine, other);
    return imply(engine, at_least(product->result, affine_low(engine, one) * affine_low(engine, other)),
                 engine->lows[one.view], engine->lows[other.view]) &&
           imply(engine, at_most(product->result, first * second), second ? affine_at_most(one, first) : LITERAL_TRUE,
                 first || !second ? affine_at_most(other, second) : LITERAL_TRUE) &&
           bound_factor(engine, one, other, product->result) && bound_factor(engine, other, one, product->result);
}

void product_add(Engine *engine, Affine one, Affine other, View result) {
    static const PropagatorKind KIND = {run_product};
    Product *product = engine_propagator(engine, &KIND, sizeof *product);
    product->factors[0] = one;
    product->factors[1] = other;
    product->result = result;
    engine_subscribe_bounds(engine, one.view, &product->propagator);
    engine_subscribe_bounds(engine, other.view, &product->propagator);
    engine_subscribe_bounds(engine, result, &product->propagator);
    engine_wake(engine, &product->propagator);
}
