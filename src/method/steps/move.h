/* The paper's step, written once over this side (x below) and the other:
 *     x^ = (1-tau) x + tau x_mu1(u),   u^ = u_mu2(x^),   u+ = (1-tau) u + tau u^,   g = A'u^
 *     gradient (4.2):  x+ = argmin of f^(y) + <g, y> + L/2 |y - x^|^2
 *     bregman (5.5):   x+ = (1-tau) x + tau V(x_mu1(u), tau (g + grad f^(x^)) / ((1-tau) mu1))
 * and mu1+ = (1-tau) mu1. It takes two products, and a third if the other side moves next. */
#ifndef EXG_MOVE_H
#define EXG_MOVE_H

#include "method/engine.h"

typedef struct {
    bool is_bregman;
    bool is_linearised; /* f^ enters by its gradient at x^ */
    double *blend[2];   /* x^, by side */
    bool is_stale[2];   /* the side's product is not yet that of the current pair */
} exg_mover;

/* Takes the vectors from the engine's step pool. `mover` is NULL if that has failed already. */
exgap_error exg_mover_create(exg_engine *engine, exg_mover *mover, bool is_bregman,
                             bool is_linearised);
/* The first pair, for engine->mu: u = u_mu2(x0), and x = T(x0) (4.1) or V(x0, g / L) (5.4). */
void exg_move_from_centres(exg_engine *engine, exg_mover *mover, exgap_side side, double L);
/* One step. The Bregman step does not read L. */
void exg_move(exg_engine *engine, exg_mover *mover, exgap_side side, double tau, double L);
/* Brings both products up to date. */
void exg_complete_pair(exg_engine *engine, exg_mover *mover);

/* The least and the largest curvature of a side's own term, in its norm. */
typedef struct {
    double least, most;
} exg_curvature;
exg_curvature exg_curvature_of(const exg_side *side);

/* The largest tau with tau^2 / (1 - tau) <= mu / L (4.3). */
double exg_largest_tau(double mu, double L);

#endif
