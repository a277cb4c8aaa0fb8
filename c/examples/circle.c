#include <stdio.h>

#include "boxwood.h"

int main(void) {
    BoxwoodSolver *solver = boxwood_parse_inline("x^2 + y^2 = 1; y = x^2");
    BoxwoodAnswer *answer = NULL;
    if (solver && boxwood_set_domain(solver, "x", -2, 2) && boxwood_set_option(solver, "timeout", 60)) {
        answer = boxwood_solve(solver, NULL, NULL, NULL);
    }
    if (!answer) {
        fprintf(stderr, "%s\n", boxwood_error());
        boxwood_solver_free(solver);
        return 1;
    }
    for (size_t k = 0; k < boxwood_answer_count(answer); k++) {
        const BoxwoodBox *box = boxwood_answer_box(answer, k);
        printf("%s", box->kind == BOXWOOD_KIND_UNIQUE ? "one root:" : "undecided:");
        for (size_t v = 0; v < box->variable_count; v++) {
            printf(" %s = %.6f", boxwood_variable_name(solver, v), (box->bounds[v].lo + box->bounds[v].hi) / 2);
        }
        printf("\n");
    }
    boxwood_answer_free(answer);
    boxwood_solver_free(solver);
    return 0;
}
