/* Optimisation, with good and bad arguments. */

#include <math.h>

#include "expect.h"

static bool near(BoxwoodInterval interval, double value, double distance) {
    return fabs(interval.lo - value) < distance && fabs(interval.hi - value) < distance;
}

static BoxwoodOptimum *optimum_at(const BoxwoodSolver *solver, double value) {
    BoxwoodOptimum *optimum = boxwood_optimize(solver, NULL);
    BoxwoodInterval bounds = boxwood_optimum_objective(optimum);
    EXPECT(boxwood_optimum_status(optimum) == BOXWOOD_STATUS_COMPLETE);
    EXPECT(boxwood_optimum_outcome(optimum) == BOXWOOD_OUTCOME_OPTIMAL);
    EXPECT(bounds.lo <= value && value <= bounds.hi && near(bounds, value, 1e-7));
    return optimum;
}

int main(void) {
    BoxwoodSolver *solver =
        boxwood_parse("constants *r = 2; variables x; y; maximize x*y; constraints x^2 + y^2 <= r; end");
    EXPECT(boxwood_set_option(solver, "abs-gap", 1e-8) && boxwood_set_option(solver, "rel-gap", 0));
    EXPECT(boxwood_set_option(solver, "all", 1) && boxwood_set_option(solver, "threads", 1));
    BoxwoodOptimum *optimum = optimum_at(solver, 1);
    EXPECT(boxwood_optimum_box_count(optimum) == 2 && strstr(boxwood_optimum_message(optimum), "global maximum"));
    EXPECT(near(boxwood_optimum_box(optimum, 0)[0], -1, 0.01) && near(boxwood_optimum_box(optimum, 1)[1], 1, 0.01));
    EXPECT_ERROR(boxwood_optimum_box(optimum, 2), "no box 2");
    boxwood_optimum_free(optimum);

    EXPECT(boxwood_set_option(solver, "all", 0) && boxwood_set_parameter(solver, "r", 8, 8));
    EXPECT(boxwood_set_domain(solver, "x", 0, INFINITY));
    optimum = optimum_at(solver, 4);
    EXPECT(near(boxwood_optimum_point(optimum)[1], 2, 0.01) && boxwood_optimum_box_count(optimum) == 0);
    boxwood_optimum_free(optimum);

    BoxwoodMonitor *monitor = boxwood_monitor_new();
    boxwood_monitor_cancel(monitor);
    optimum = boxwood_optimize(solver, monitor);
    EXPECT(boxwood_optimum_status(optimum) == BOXWOOD_STATUS_INTERRUPTED && boxwood_optimum_objective(optimum).hi >= 4);
    boxwood_optimum_free(optimum);
    boxwood_monitor_free(monitor);

    EXPECT(boxwood_set_domain(solver, "x", 3, 4));
    optimum = boxwood_optimize(solver, NULL);
    EXPECT(boxwood_optimum_outcome(optimum) == BOXWOOD_OUTCOME_INFEASIBLE);
    EXPECT(boxwood_optimum_objective(optimum).lo > boxwood_optimum_objective(optimum).hi);
    EXPECT_ERROR(boxwood_optimum_point(optimum), "no feasible point");
    EXPECT_ERROR(boxwood_set_option(solver, "eq-tol", -1), "not negative");
    boxwood_optimum_free(optimum);
    boxwood_solver_free(solver);

    solver = boxwood_parse_inline("x^2 = 2");
    EXPECT_ERROR(boxwood_optimize(solver, NULL), "no objective");
    EXPECT_ERROR(boxwood_optimize(NULL, NULL), "solver is a null");
    EXPECT_ERROR(boxwood_optimum_point(NULL), "optimum is a null");
    EXPECT(boxwood_optimum_status(NULL) == BOXWOOD_STATUS_FAILED && isinf(boxwood_optimum_objective(NULL).lo));
    boxwood_optimum_free(NULL);
    boxwood_solver_free(solver);
    return 0;
}
