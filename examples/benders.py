"""Capacity planning under uncertain demand, by Benders's cuts: python examples/benders.py"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

import exgap

Vector = NDArray[np.float64]
PLANTS, TOWNS, SCENARIOS, SHORTFALL_COST = 15, 40, 10, 30.0

_random = np.random.default_rng(1)
BUILDING_COSTS = _random.uniform(1, 3, PLANTS)
DEMANDS = _random.uniform(5, 25, (SCENARIOS, TOWNS))
# Shipments, then shortfalls. The rows are the plants' capacities, then the towns' demands.
COSTS = np.append(_random.uniform(1, 10, PLANTS * TOWNS), np.full(TOWNS, SHORTFALL_COST))
MATRIX = sparse.csc_array(
    sparse.bmat(
        [
            [sparse.kron(sparse.eye(PLANTS), np.ones(TOWNS)), None],
            [-sparse.kron(np.ones(PLANTS), sparse.eye(TOWNS)), -sparse.eye(TOWNS)],
        ]
    )
)


def decompose(make_solver: Callable[[Vector, Any], Any]) -> float:
    """`make_solver(c, A)` gives a solver of min c'x over x >= 0, with upper bounds on the rows."""
    master = make_solver(np.append(BUILDING_COSTS, np.ones(SCENARIOS) / SCENARIOS), None)
    scenarios = [make_solver(COSTS, MATRIX) for _ in DEMANDS]
    while True:
        plan = master.solve()
        capacities, estimates = np.split(plan.x, [PLANTS])
        is_exact = True
        for k, (scenario, demand) in enumerate(zip(scenarios, DEMANDS, strict=True)):
            scenario.update(row_upper=np.append(capacities, -demand))
            reply = scenario.solve()
            if reply.objective > estimates[k] + 1e-7 * reply.objective:
                slope, is_exact = reply.duals[:PLANTS], False
                cut = np.append(slope, -np.eye(SCENARIOS)[k])
                master.add_rows(cut, upper=slope @ capacities - reply.objective)
        if is_exact:
            return float(plan.objective)


def exgap_solver(c: Vector, A: Any) -> exgap.Solver:
    return exgap.Solver(exgap.Problem.lp(c, A), vertex=True)


if __name__ == "__main__":
    print(f"the least expected cost is {decompose(exgap_solver):.4f}")
