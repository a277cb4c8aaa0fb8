/* A host that changes its arithmetic gets errors, never results. It takes the path of square.bch.
 * Valgrind ignores these modes, so this runs without it. */

#include <fenv.h>

#include "expect.h"

#if defined(__x86_64__)
#include <xmmintrin.h>
/* Flush results to zero; treat operands as zero. */
static const unsigned FLUSH_BITS[] = {1u << 15, 1u << 6};
static void set_bits(unsigned bits) { _mm_setcsr(_mm_getcsr() | bits); }
#elif defined(__aarch64__)
static const unsigned FLUSH_BITS[] = {1u << 24};
static void set_bits(unsigned bits) { __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | bits); }
#endif

static void expect_refusals(BoxwoodSolver *solver, const char *path, const char *cause) {
    BoxwoodEvaluation result;
    EXPECT_ERROR(boxwood_parse("variables x in [0.1, 1]; constraints x = 0.3; end"), cause);
    EXPECT_ERROR(boxwood_parse_inline("x = 0.1"), cause);
    EXPECT_ERROR(boxwood_read_file(path), cause);
    EXPECT_ERROR(boxwood_set_domain(solver, "x", 0, 1), cause);
    EXPECT_ERROR(boxwood_set_parameter(solver, "a", 0, 1), cause);
    EXPECT_ERROR(boxwood_evaluate(solver, 0, &(BoxwoodInterval){0, 1}, 1, &result), cause);
    EXPECT_ERROR(boxwood_solve(solver, NULL, NULL, NULL), cause);
    fesetenv(FE_DFL_ENV);
}

static bool round_upward(const BoxwoodBox *root, void *context) {
    return fesetround(FE_UPWARD) == 0 && root && !context;
}

int main(int argc, char **argv) {
    EXPECT(argc == 2);
    BoxwoodSolver *solver = boxwood_read_file(argv[1]);
    EXPECT(boxwood_set_parameter(solver, "a", 4, 4));
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    for (size_t k = 0; k < sizeof modes / sizeof *modes; k++) {
        EXPECT(fesetround(modes[k]) == 0);
        expect_refusals(solver, argv[1], "rounding mode");
    }
    for (size_t k = 0; k < sizeof FLUSH_BITS / sizeof *FLUSH_BITS; k++) {
        set_bits(FLUSH_BITS[k]);
        expect_refusals(solver, argv[1], "subnormal");
    }
    EXPECT_ERROR(boxwood_solve(solver, round_upward, NULL, NULL), "rounding mode");
    fesetenv(FE_DFL_ENV);

    BoxwoodAnswer *answer = boxwood_solve(solver, NULL, NULL, NULL);
    EXPECT(boxwood_answer_count(answer) == 2 && fegetround() == FE_TONEAREST);
    boxwood_answer_free(answer);
    boxwood_solver_free(solver);
    return 0;
}
