/* Z3's functions, loaded on first use: most runs never need them, and loading takes longer than a small program. */
#pragma once

#include <stdbool.h>
#include <z3.h>

/* clang-format off */
#define Z3_FUNCTIONS(F) \
    F(get_full_version) F(mk_config) F(del_config) F(mk_context_rc) F(del_context) F(set_error_handler) \
    F(get_error_code) F(interrupt) F(inc_ref) F(dec_ref) F(mk_string_symbol) F(mk_int_symbol) F(sort_to_ast) \
    F(mk_solver) F(mk_simple_solver) F(mk_solver_for_logic) F(solver_inc_ref) F(solver_dec_ref) F(solver_push) \
    F(solver_pop) F(solver_assert) F(solver_check) F(solver_get_model) F(model_inc_ref) F(model_dec_ref) \
    F(model_eval) F(get_numeral_int64) F(get_numeral_uint64) F(mk_const) F(mk_int64) F(mk_unsigned_int64) \
    F(mk_true) F(mk_eq) F(mk_not) F(mk_and) F(mk_or) F(mk_ite) F(mk_xor) F(mk_distinct) \
    F(mk_int_sort) F(mk_add) F(mk_sub) F(mk_mul) F(mk_div) F(mk_unary_minus) F(mk_lt) F(mk_le) \
    F(mk_bv_sort) F(mk_bvneg) F(mk_bvadd) F(mk_bvsub) F(mk_bvmul) F(mk_bvsdiv) F(mk_bvsrem) F(mk_bvurem) F(mk_bvshl) \
    F(mk_bvashr) F(mk_bvlshr) F(mk_bvand) F(mk_bvor) F(mk_bvxor) F(mk_bvslt) F(mk_bvsle) F(mk_extract) F(mk_concat) \
    F(mk_sign_ext) F(mk_zero_ext) \
    F(mk_fpa_sort_32) F(mk_fpa_sort_64) F(mk_fpa_rne) F(mk_fpa_rtz) F(mk_fpa_neg) F(mk_fpa_abs) F(mk_fpa_add) \
    F(mk_fpa_sub) F(mk_fpa_mul) F(mk_fpa_div) F(mk_fpa_eq) F(mk_fpa_lt) F(mk_fpa_leq) F(mk_fpa_is_nan) \
    F(mk_fpa_is_infinite) F(mk_fpa_is_zero) F(mk_fpa_is_negative) F(mk_fpa_to_fp_bv) F(mk_fpa_to_fp_float) \
    F(mk_fpa_to_fp_signed) F(mk_fpa_to_sbv) F(mk_fpa_to_ieee_bv) F(mk_fpa_sqrt) \
    F(mk_fpa_fma) F(mk_bvnot) F(mk_bvult)
/* clang-format on */

typedef struct Z3Library {
#define DECLARE(name) __typeof__(Z3_##name) *name; /* NOLINT(bugprone-macro-parentheses) */
    Z3_FUNCTIONS(DECLARE)
#undef DECLARE
} Z3Library;

/* Usable once z3_library_load has returned true. */
extern Z3Library z3;

/* From the file or folder that MULI_Z3 names, or else from wherever it is installed under any version's name. */
bool z3_library_load(void);

/* Why it could not be loaded, and what to try. */
const char *z3_library_problem(void);
