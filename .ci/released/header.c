// The C interface of the last release. This compiles for as long as the header keeps its names, types, values and
// layouts. A `BoxwoodBox` is only ever seen through a pointer, so it may gain fields at its end.

#include "boxwood.h"

#define VALUE(name, value) _Static_assert(name == value, #name " has another value")
#define FIELD(type, name, field_type, offset) \
    _Static_assert(offsetof(type, name) == (offset) && _Generic(((type *)0)->name, field_type: 1, default: 0), \
                   #type "." #name " has another place or type")
#define FUNCTION(result, name, ...) \
    _Static_assert(_Generic(name, result (*)(__VA_ARGS__): 1, default: 0), #name " has another signature")

VALUE(BOXWOOD_STATUS_FAILED, 0);
VALUE(BOXWOOD_STATUS_COMPLETE, 1);
VALUE(BOXWOOD_STATUS_TIMEOUT, 2);
VALUE(BOXWOOD_STATUS_INTERRUPTED, 3);
VALUE(BOXWOOD_STATUS_LIMIT, 4);
VALUE(BOXWOOD_KIND_UNKNOWN, 0);
VALUE(BOXWOOD_KIND_PENDING, 1);
VALUE(BOXWOOD_KIND_UNIQUE, 2);
VALUE(BOXWOOD_KIND_BOUNDARY, 3);
VALUE(BOXWOOD_KIND_INNER, 4);
VALUE(BOXWOOD_KIND_MANIFOLD, 5);
VALUE(sizeof(BoxwoodInterval), 16);
VALUE(sizeof(BoxwoodEvaluation), 16 + _Alignof(BoxwoodInterval));

FIELD(BoxwoodInterval, lo, double, 0);
FIELD(BoxwoodInterval, hi, double, 8);
FIELD(BoxwoodBox, kind, BoxwoodKind, 0);
FIELD(BoxwoodBox, bounds, const BoxwoodInterval *, sizeof(size_t));
FIELD(BoxwoodBox, variable_count, size_t, 2 * sizeof(size_t));
FIELD(BoxwoodBox, free_variables, const size_t *, 3 * sizeof(size_t));
FIELD(BoxwoodBox, free_count, size_t, 4 * sizeof(size_t));
FIELD(BoxwoodEvaluation, value, BoxwoodInterval, 0);
FIELD(BoxwoodEvaluation, defined, bool, 16);
FIELD(BoxwoodEvaluation, continuous, bool, 17);

FUNCTION(bool, (BoxwoodCallback)0, const BoxwoodBox *, void *);
FUNCTION(BoxwoodStatus, boxwood_answer_status, const BoxwoodAnswer *);
FUNCTION(size_t, boxwood_answer_count, const BoxwoodAnswer *);
FUNCTION(const BoxwoodBox *, boxwood_answer_box, const BoxwoodAnswer *, size_t);
FUNCTION(void, boxwood_answer_free, BoxwoodAnswer *);
FUNCTION(const char *, boxwood_error, void);
FUNCTION(const char *, boxwood_version, void);
FUNCTION(size_t, boxwood_constraint_count, const BoxwoodSolver *);
FUNCTION(bool, boxwood_evaluate, BoxwoodSolver *, size_t, const BoxwoodInterval *, size_t, BoxwoodEvaluation *);
FUNCTION(BoxwoodAnswer *, boxwood_solve, const BoxwoodSolver *, BoxwoodCallback, void *, const BoxwoodMonitor *);
FUNCTION(BoxwoodMonitor *, boxwood_monitor_new, void);
FUNCTION(void, boxwood_monitor_cancel, const BoxwoodMonitor *);
FUNCTION(void, boxwood_monitor_free, BoxwoodMonitor *);
FUNCTION(BoxwoodSolver *, boxwood_parse, const char *);
FUNCTION(BoxwoodSolver *, boxwood_parse_inline, const char *);
FUNCTION(BoxwoodSolver *, boxwood_read_file, const char *);
FUNCTION(void, boxwood_solver_free, BoxwoodSolver *);
FUNCTION(size_t, boxwood_variable_count, const BoxwoodSolver *);
FUNCTION(const char *, boxwood_variable_name, const BoxwoodSolver *, size_t);
FUNCTION(bool, boxwood_set_domain, BoxwoodSolver *, const char *, double, double);
FUNCTION(bool, boxwood_set_parameter, BoxwoodSolver *, const char *, double, double);
FUNCTION(bool, boxwood_set_option, BoxwoodSolver *, const char *, double);
