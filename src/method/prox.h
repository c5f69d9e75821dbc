/* The one operation that the steps ask of a side's set. */
#ifndef EXG_PROX_H
#define EXG_PROX_H

#include "method/side.h"

/* to = argmin over y of h(y) + sign <product, y> + |y - from|^2 / (2 step), in the side's norm: the
 * smoothed minimizer, the gradient mapping and the Bregman projection at once. The step may be
 * infinite where h is strongly convex. */
typedef struct {
    /* The pass multiplies `vector`, unless it is NULL. From that tile `load` fills a shard's
     * `from` and `product`, indexed like the tile. */
    const void *vector;
    exg_fold fold;
    void (*load)(void *argument, const exg_shard *shard, const void *tile, double *from,
                 double *product);
    double step;
    /* The Bregman distance stands for |y - from|^2 / 2, and `from` comes from exg_mirror. */
    bool is_bregman;
    bool is_linearised; /* h's quadratic term is left out, for `product` has its gradient */
    double *to;
    /* NULL, or called once the shard's part of `to` is final. Its tile is scratch. */
    exg_visitor *finish;
    double *totals;
    void *argument;
} exg_prox_pass;

void exg_run_prox(const exg_machine *machine, const exg_side *side, exg_prox_pass pass);

/* A shard's `from` for a Bregman distance from `point`, which is the centre for a step of 0, or
 * else the smoothed minimizer at the side's product. Under the entropy that is the point's
 * logarithm, which comes from the product, since the point itself may have underflowed. */
void exg_mirror(const exg_side *side, const exg_shard *shard, const double *point, double step,
                double *from);

/* The side's part in f_mu2(x) - phi_mu1(u), for a prox-function centred at `centre`. Overwrites the
 * side's scratch. */
double exg_side_excess(const exg_machine *machine, const exg_side *side, const double *centre,
                       double mu);

#endif
