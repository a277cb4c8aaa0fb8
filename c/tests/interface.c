/* Every function, with good and bad arguments. It takes the path of square.bch. */

#include <math.h>

#include "expect.h"

static bool holds(BoxwoodInterval interval, double lo, double hi) {
    return interval.lo <= lo && hi <= interval.hi && interval.hi - interval.lo < hi - lo + 1e-7;
}

static void reads_and_solves_again(const char *path) {
    BoxwoodSolver *solver = boxwood_read_file(path);
    EXPECT(boxwood_variable_count(solver) == 1 && boxwood_constraint_count(solver) == 1);
    EXPECT(strcmp(boxwood_variable_name(solver, 0), "x") == 0);
    EXPECT(boxwood_set_parameter(solver, "a", 9, 9) && boxwood_set_domain(solver, "x", 0, INFINITY));

    BoxwoodEvaluation result;
    EXPECT(boxwood_evaluate(solver, 0, &(BoxwoodInterval){1, 2}, 1, &result));
    EXPECT(holds(result.value, -8, -5) && result.defined && result.continuous);

    BoxwoodAnswer *answer = boxwood_solve(solver, NULL, NULL, NULL);
    boxwood_solver_free(solver);
    EXPECT(boxwood_answer_status(answer) == BOXWOOD_STATUS_COMPLETE && boxwood_answer_count(answer) == 1);
    const BoxwoodBox *root = boxwood_answer_box(answer, 0);
    EXPECT(root->kind == BOXWOOD_KIND_UNIQUE && holds(root->bounds[0], 3, 3));
    EXPECT(*boxwood_answer_reason(answer, 0) == 0 && *boxwood_answer_constraint(answer, 0) == 0);
    EXPECT_ERROR(boxwood_answer_box(answer, 1), "no box 1");
    EXPECT_ERROR(boxwood_answer_reason(NULL, 0), "null");
    EXPECT_ERROR(boxwood_answer_exists(answer, 2), "no box 2");
    boxwood_answer_free(answer);
}

static bool stop_at_three(const BoxwoodBox *root, void *count) {
    EXPECT(root->kind == BOXWOOD_KIND_UNIQUE && fabs(sin(root->bounds[0].lo)) < 1e-7);
    return ++*(int *)count < 3;
}

static bool cancel(const BoxwoodBox *root, void *monitor) {
    boxwood_monitor_cancel(monitor);
    return root != NULL;
}

static void expect_stop(BoxwoodAnswer *answer, BoxwoodStatus status) {
    EXPECT(boxwood_answer_status(answer) == status);
    EXPECT(boxwood_answer_box(answer, boxwood_answer_count(answer) - 1)->kind == BOXWOOD_KIND_PENDING);
    boxwood_answer_free(answer);
}

static void stops_early(void) {
    BoxwoodSolver *solver = boxwood_parse("variables x in [1, 1000]; constraints sin(x) = 0; end");
    int count = 0;
    expect_stop(boxwood_solve(solver, stop_at_three, &count, NULL), BOXWOOD_STATUS_INTERRUPTED);
    EXPECT(count == 3);

    BoxwoodMonitor *monitor = boxwood_monitor_new();
    expect_stop(boxwood_solve(solver, cancel, monitor, monitor), BOXWOOD_STATUS_INTERRUPTED);
    boxwood_monitor_free(monitor);

    EXPECT(boxwood_set_option(solver, "max-nodes", 5));
    expect_stop(boxwood_solve(solver, NULL, NULL, NULL), BOXWOOD_STATUS_LIMIT);
    EXPECT(boxwood_set_option(solver, "timeout", 0));
    expect_stop(boxwood_solve(solver, NULL, NULL, NULL), BOXWOOD_STATUS_TIMEOUT);
    boxwood_solver_free(solver);
}

static size_t count_boxes(const BoxwoodSolver *solver) {
    BoxwoodAnswer *answer = boxwood_solve(solver, NULL, NULL, NULL);
    size_t count = boxwood_answer_count(answer);
    boxwood_answer_free(answer);
    return count;
}

static void joins_the_ends_of_a_period(void) {
    BoxwoodSolver *solver = boxwood_parse("variables a in [-pi, pi]; constraints sin(a) = 0; end");
    EXPECT(boxwood_set_periodic(solver, "a", true) && count_boxes(solver) == 2);
    EXPECT(boxwood_set_periodic(solver, "a", false) && count_boxes(solver) == 3);
    EXPECT_ERROR(boxwood_set_periodic(solver, "b", true), "no variable");
    boxwood_solver_free(solver);
}

static void explains_a_pole(void) {
    BoxwoodSolver *solver = boxwood_parse("variables x in [1, 2]; constraints 1/cos(x) - tan(x) = 7; end");
    BoxwoodAnswer *answer = boxwood_solve(solver, NULL, NULL, NULL);
    EXPECT(strcmp(boxwood_answer_reason(answer, 0), "undefined") == 0 && !boxwood_answer_exists(answer, 0));
    EXPECT(strncmp(boxwood_answer_constraint(answer, 0), "line 1", 6) == 0);
    boxwood_answer_free(answer);
    boxwood_solver_free(solver);
}

static void follows_a_curve(void) {
    BoxwoodSolver *solver = boxwood_parse("variables x in [0, 1]; y in [-5, 5]; constraints y = x^2; end");
    EXPECT(boxwood_set_option(solver, "eps", 0.1) && boxwood_set_option(solver, "threads", 2));
    BoxwoodAnswer *answer = boxwood_solve(solver, NULL, NULL, NULL);
    size_t pieces = 0;
    for (size_t k = 0; k < boxwood_answer_count(answer); k++) {
        const BoxwoodBox *box = boxwood_answer_box(answer, k);
        pieces += box->kind == BOXWOOD_KIND_MANIFOLD && box->free_count == 1 && box->free_variables[0] < 2;
    }
    EXPECT(pieces > 0);
    boxwood_answer_free(answer);
    boxwood_solver_free(solver);
}

static void refuses_bad_input(void) {
    EXPECT_ERROR(boxwood_parse("variables x;\nconstraints x = y; end"), "<model>:2:17: error");
    EXPECT_ERROR(boxwood_parse_inline("x = \xff"), "not UTF-8");
    EXPECT_ERROR(boxwood_read_file("no such file.bch"), "cannot read the file");

    BoxwoodSolver *solver = boxwood_parse_inline("x = 1");
    BoxwoodEvaluation result;
    BoxwoodInterval box = {0, 1};
    EXPECT_ERROR(boxwood_variable_name(solver, 1), "no variable 1");
    EXPECT_ERROR(boxwood_set_domain(solver, "y", 0, 1), "no variable \"y\"");
    EXPECT_ERROR(boxwood_set_domain(solver, "x", 1, 0), "is empty");
    EXPECT_ERROR(boxwood_set_domain(solver, "x", NAN, 0), "not a number");
    EXPECT_ERROR(boxwood_set_parameter(solver, "x", 0, 1), "no parameter");
    EXPECT_ERROR(boxwood_set_option(solver, "speed", 1), "no option");
    EXPECT_ERROR(boxwood_set_option(solver, "eps", NAN), "eps must be");
    EXPECT_ERROR(boxwood_set_option(solver, "threads", 0.5), "whole number");
    EXPECT_ERROR(boxwood_set_option(solver, "first", 2), "0 or 1");
    EXPECT_ERROR(boxwood_evaluate(solver, 1, &box, 1, &result), "no constraint 1");
    EXPECT_ERROR(boxwood_evaluate(solver, 0, &box, 2, &result), "2 intervals");
    EXPECT_ERROR(boxwood_evaluate(solver, 0, &(BoxwoodInterval){NAN, 1}, 1, &result), "not a number");

    EXPECT_ERROR(boxwood_set_domain(solver, NULL, 0, 1), "name is a null");
    EXPECT_ERROR(boxwood_set_parameter(solver, NULL, 0, 1), "name is a null");
    EXPECT_ERROR(boxwood_set_option(solver, NULL, 0), "name is a null");
    EXPECT_ERROR(boxwood_evaluate(solver, 0, NULL, 1, &result), "box is a null");
    EXPECT_ERROR(boxwood_evaluate(solver, 0, &box, 1, NULL), "result is a null");
    boxwood_solver_free(solver);
}

static void refuses_null_objects(void) {
    EXPECT_ERROR(boxwood_parse(NULL), "model is a null");
    EXPECT_ERROR(boxwood_parse_inline(NULL), "model is a null");
    EXPECT_ERROR(boxwood_read_file(NULL), "path is a null");
    EXPECT_ERROR(boxwood_variable_count(NULL), "solver is a null");
    EXPECT_ERROR(boxwood_variable_name(NULL, 0), "solver is a null");
    EXPECT_ERROR(boxwood_constraint_count(NULL), "solver is a null");
    EXPECT_ERROR(boxwood_set_domain(NULL, "x", 0, 1), "solver is a null");
    EXPECT_ERROR(boxwood_set_parameter(NULL, "a", 0, 1), "solver is a null");
    EXPECT_ERROR(boxwood_set_option(NULL, "eps", 0), "solver is a null");
    EXPECT_ERROR(boxwood_evaluate(NULL, 0, NULL, 0, NULL), "solver is a null");
    EXPECT_ERROR(boxwood_solve(NULL, NULL, NULL, NULL), "solver is a null");
    EXPECT_ERROR(boxwood_answer_box(NULL, 0), "answer is a null");
    EXPECT(boxwood_answer_status(NULL) == BOXWOOD_STATUS_FAILED);
    boxwood_monitor_cancel(NULL);
    boxwood_monitor_free(NULL);
    boxwood_answer_free(NULL);
    boxwood_solver_free(NULL);
}

int main(int argc, char **argv) {
    EXPECT(argc == 2 && strchr(boxwood_version(), '.') && boxwood_error()[0] == '\0');
    reads_and_solves_again(argv[1]);
    stops_early();
    joins_the_ends_of_a_period();
    explains_a_pole();
    follows_a_curve();
    refuses_bad_input();
    refuses_null_objects();
    return 0;
}
