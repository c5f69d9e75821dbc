/* Small LPs built around a known optimum, with features that presolve should remove. */
#ifndef TEST_PLANTED_H
#define TEST_PLANTED_H

#include <check.h>

#include "base/random.h"
#include "model/solution.h"
#include "transform/presolve/presolve.h"

enum { MOST_LINES = 64, CORE_ROWS = 7, CORE_COLUMNS = 9 };

/* A row or column at the optimum: its distances to its bounds, and its multiplier. */
typedef struct {
    double below, above, dual;
} planted_line;

typedef struct {
    exg_rng rng;
    bool degenerate; /* small integers, so that ties and cancellations are common */
    int size[2];
    planted_line lines[2][MOST_LINES];
    double A[MOST_LINES][MOST_LINES], x[MOST_LINES];
} planted;

typedef struct {
    const char *name;
    void (*plant)(planted *model);
    int rows_left, columns_left; /* of those that it adds, at most */
} feature;

extern const feature FEATURES[];
extern const int FEATURE_COUNT;
/* The last features are beyond the precheck. */
enum { UNCHECKED_FEATURES = 1 };

/* A dense LP that no rule reduces, and one feature. */
planted plant_feature(int index, int seed);
/* A sparse, degenerate LP with many features on top of one another. */
planted plant_mixture(int seed);

double planted_entry(planted *model);
double planted_distance(planted *model);
/* A line with bounds of any kind, and a multiplier that suits them. */
planted_line planted_any_line(planted *model);
int planted_add(planted *model, exgap_side side, planted_line line);

/* The LP, in either sense; y gets the optimal multipliers, signed as for a minimization. */
exgap_problem *planted_problem(planted *model, double y[MOST_LINES]);
/* Measures x and y, the latter signed as for a minimization. */
exgap_solution *measured(exgap_problem *lp, const double *x, const double *y);
/* NULL if too little is removed. */
exg_presolve *presolved(const exgap_problem *lp);

/* A fresh context for each test. */
extern exgap_context *context;
void add_context(TCase *tests);

#endif
