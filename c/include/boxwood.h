/* Boxwood finds every real solution of a nonlinear system in a box, and proves what it reports.
 *
 * A function that fails returns NULL or false, and boxwood_error() says why. One that returns a count returns 0.
 * A null pointer is such a failure, unless the function says otherwise. Any other pointer must be valid. Texts are
 * UTF-8 and end in a zero byte. Threads may share an object while they all use it through const pointers.
 *
 * Reading, solving and evaluating fail on a thread whose rounding mode was changed, or that flushes subnormal
 * numbers to zero, as programs linked with -ffast-math do. */

#ifndef BOXWOOD_H
#define BOXWOOD_H

/* Written by cbindgen from c/src. To renew it: UPDATE_HEADER=1 cargo test -p boxwood-c */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Why a search ended.
typedef enum BoxwoodStatus {
  // There is no answer.
  BOXWOOD_STATUS_FAILED,
  // The whole domain was searched.
  BOXWOOD_STATUS_COMPLETE,
  // Its time ran out.
  BOXWOOD_STATUS_TIMEOUT,
  // The monitor or the callback stopped it.
  BOXWOOD_STATUS_INTERRUPTED,
  // It reached a limit on boxes or nodes, or found the first solution.
  BOXWOOD_STATUS_LIMIT,
} BoxwoodStatus;

// What is proved about a box.
typedef enum BoxwoodKind {
  // Nothing: it could be neither excluded nor proved at the precision asked for.
  BOXWOOD_KIND_UNKNOWN,
  // Nothing: the search stopped before it got here.
  BOXWOOD_KIND_PENDING,
  // It holds exactly one solution for each value of the parameters, which no other proved box holds.
  BOXWOOD_KIND_UNIQUE,
  // The equations have exactly one root in it, but that may lie just outside a domain or an inequality.
  BOXWOOD_KIND_BOUNDARY,
  // Every point of it is a solution.
  BOXWOOD_KIND_INNER,
  // For each value of its free variables, it holds exactly one solution.
  BOXWOOD_KIND_MANIFOLD,
} BoxwoodKind;

// What is proved about an optimum.
typedef enum BoxwoodOutcome {
  // Only the bounds, which are further apart than was asked for.
  BOXWOOD_OUTCOME_OPEN,
  // The bounds are within one of the gaps, and a feasible point has its value between them.
  BOXWOOD_OUTCOME_OPTIMAL,
  // No point satisfies the constraints.
  BOXWOOD_OUTCOME_INFEASIBLE,
} BoxwoodOutcome;

// The result of a search.
typedef struct BoxwoodAnswer BoxwoodAnswer;

// A way to cancel a search from another thread or a signal handler.
typedef struct BoxwoodMonitor BoxwoodMonitor;

// The result of an optimisation.
typedef struct BoxwoodOptimum BoxwoodOptimum;

// A compiled model with its domains and options.
typedef struct BoxwoodSolver BoxwoodSolver;

// The real numbers from `lo` to `hi`. There are none if `lo` is above `hi`.
typedef struct BoxwoodInterval {
  double lo;
  double hi;
} BoxwoodInterval;

// A box of an answer.
typedef struct BoxwoodBox {
  enum BoxwoodKind kind;
  // One interval for each variable.
  const struct BoxwoodInterval *bounds;
  size_t variable_count;
  // For a piece of a manifold, the indices of its free variables.
  const size_t *free_variables;
  size_t free_count;
} BoxwoodBox;

// What is known about an expression on a box.
typedef struct BoxwoodEvaluation {
  // Holds its value at every point where it is defined.
  struct BoxwoodInterval value;
  // It is certainly defined on the whole box.
  bool defined;
  // It is certainly defined and continuous on the whole box.
  bool continuous;
} BoxwoodEvaluation;

// Sees a proved box, which is valid only during the call, and returns whether the search should go on.
//
// Calls come one at a time, from any thread of the search. It must not throw, or leave by `longjmp`.
typedef bool (*BoxwoodCallback)(const struct BoxwoodBox *root, void *context);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Why the search ended. For a null answer it is BOXWOOD_STATUS_FAILED, and boxwood_error() stays as it was.
enum BoxwoodStatus boxwood_answer_status(const struct BoxwoodAnswer *answer);

// The number of boxes.
size_t boxwood_answer_count(const struct BoxwoodAnswer *answer);

// A box, counting from 0. It is valid as long as the answer.
const struct BoxwoodBox *boxwood_answer_box(const struct BoxwoodAnswer *answer, size_t index);

// Why a box is undecided, such as "undefined" or "singular", or an empty text. It is valid as long as the answer.
const char *boxwood_answer_reason(const struct BoxwoodAnswer *answer, size_t index);

// The constraint that a box's reason concerns, such as "line 5: 1/x = y", or an empty text. It is valid as long as the
// answer.
const char *boxwood_answer_constraint(const struct BoxwoodAnswer *answer, size_t index);

// Whether a box is proved to hold a solution by other means than Newton's method, as at a multiple root.
bool boxwood_answer_exists(const struct BoxwoodAnswer *answer, size_t index);

// Frees an answer, or does nothing if it is null.
void boxwood_answer_free(struct BoxwoodAnswer *answer);

// Why the last call that failed on this thread did so, or an empty text. It is valid until another call fails.
const char *boxwood_error(void);

// The library's version, such as "0.1.0".
const char *boxwood_version(void);

// The number of scalar equations and inequalities.
size_t boxwood_constraint_count(const struct BoxwoodSolver *solver);

// Encloses the expression of a constraint, counting from 0. That of a = b, a <= b or b >= a is a - b.
//
// `bounds` has `count` intervals, one for each variable. The parameters have their present values.
bool boxwood_evaluate(struct BoxwoodSolver *solver,
                      size_t constraint,
                      const struct BoxwoodInterval *bounds,
                      size_t count,
                      struct BoxwoodEvaluation *result);

// Finds the global minimum or maximum of the model's objective, as the model says. `monitor` may be null.
//
// A search that stops early still gives bounds that hold.
struct BoxwoodOptimum *boxwood_optimize(const struct BoxwoodSolver *solver, const struct BoxwoodMonitor *monitor);

// Why the search ended. For a null optimum it is BOXWOOD_STATUS_FAILED, and boxwood_error() stays as it was.
enum BoxwoodStatus boxwood_optimum_status(const struct BoxwoodOptimum *optimum);

// What is proved. For a null optimum it is BOXWOOD_OUTCOME_OPEN.
enum BoxwoodOutcome boxwood_optimum_outcome(const struct BoxwoodOptimum *optimum);

// Bounds on the optimum. They are empty for an infeasible model, and the whole line for a null optimum.
struct BoxwoodInterval boxwood_optimum_objective(const struct BoxwoodOptimum *optimum);

// A box that holds a feasible point whose value is within those bounds. It fails if none was proved.
//
// It has an interval for each variable, and then one for each parameter, and is valid as long as the optimum.
const struct BoxwoodInterval *boxwood_optimum_point(const struct BoxwoodOptimum *optimum);

// With the option "all", the number of boxes that together hold every global optimiser. Otherwise it is 0.
size_t boxwood_optimum_box_count(const struct BoxwoodOptimum *optimum);

// One of those boxes, counting from 0, in the same form as the point.
const struct BoxwoodInterval *boxwood_optimum_box(const struct BoxwoodOptimum *optimum, size_t index);

// The outcome in a sentence, which says why a gap is open. It is valid as long as the optimum.
const char *boxwood_optimum_message(const struct BoxwoodOptimum *optimum);

// Frees an optimum, or does nothing if it is null.
void boxwood_optimum_free(struct BoxwoodOptimum *optimum);

// Searches the whole domain. `on_root`, its `context` and `monitor` may be null.
//
// A search that stops early still gives an answer. Every solution lies in some box of it.
struct BoxwoodAnswer *boxwood_solve(const struct BoxwoodSolver *solver,
                                    BoxwoodCallback on_root,
                                    void *context,
                                    const struct BoxwoodMonitor *monitor);

// Makes a monitor.
struct BoxwoodMonitor *boxwood_monitor_new(void);

// Stops the monitor's searches soon, and later ones at once. It does nothing if the monitor is null.
void boxwood_monitor_cancel(const struct BoxwoodMonitor *monitor);

// Frees a monitor that no search is using, or does nothing if it is null.
void boxwood_monitor_free(struct BoxwoodMonitor *monitor);

// Compiles a model in Minibex or RealPaver's language.
struct BoxwoodSolver *boxwood_parse(const char *model);

// Compiles bare constraints, such as "x^2 + y^2 = 1; y = x^2". The variables are unbounded, in order of appearance.
struct BoxwoodSolver *boxwood_parse_inline(const char *constraints);

// Compiles the model in a file, which may also be a `.nl` file for AMPL's solvers.
struct BoxwoodSolver *boxwood_read_file(const char *path);

// Frees a solver, or does nothing if it is null. Its answers stay valid.
void boxwood_solver_free(struct BoxwoodSolver *solver);

// The number of variables, with vectors and matrices flattened.
size_t boxwood_variable_count(const struct BoxwoodSolver *solver);

// The name of a variable, counting from 0. It is valid as long as the solver.
const char *boxwood_variable_name(const struct BoxwoodSolver *solver, size_t index);

// Changes the domain of a variable. Either end may be infinite.
bool boxwood_set_domain(struct BoxwoodSolver *solver, const char *name, double lo, double hi);

// Changes a parameter: a constant that the model declares with an interval. For one value, make `lo` equal `hi`.
bool boxwood_set_parameter(struct BoxwoodSolver *solver, const char *name, double lo, double hi);

// Says whether the two ends of a variable's domain are one point, as for an angle, so that a root there comes once.
//
// A search fails unless it can prove that the domain is a period.
bool boxwood_set_periodic(struct BoxwoodSolver *solver, const char *name, bool periodic);

// Sets an option of later searches. All but "max-nodes" are also flags of `boxwood solve` or `optimize`.
//
// - "eps", "rel-eps", "max-width" and "timeout" (in seconds) take a number that is not negative, and so do "abs-gap",
//   "rel-gap" and "eq-tol", which are for optimising.
// - "threads", "max-boxes" and "max-nodes" take a whole number from 1.
// - "first", "pave" and "all" take 0 or 1.
bool boxwood_set_option(struct BoxwoodSolver *solver, const char *name, double value);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* BOXWOOD_H */
