#!/usr/bin/env python3
"""Time the two decompositions of examples/ beside highspy's incremental interface.

Only the calls of the solvers count, changes included. Each figure is the least of five runs.
"""

import importlib
import sys
import time
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent / "examples"))
benders, cutting_stock, exgap, highspy = map(
    importlib.import_module, ("benders", "cutting_stock", "exgap", "highspy")
)


class Highs:
    """The calls of exgap.Solver that the examples use."""

    def __init__(self, c: Any, A: Any) -> None:
        self.highs, n = highspy.Highs(), len(c)
        self.highs.silent()
        self.highs.addCols(n, c, np.zeros(n), np.full(n, np.inf), 0, [], [], [])
        if A is not None:
            A, free = benders.sparse.csr_array(A, dtype=float), np.full(A.shape[0], np.inf)
            self.highs.addRows(len(free), -free, free, A.nnz, A.indptr, A.indices, A.data)

    def update(self, row_lower: Any = -np.inf, row_upper: Any = np.inf) -> None:
        lower, upper = np.broadcast_arrays(row_lower, row_upper)
        self.highs.changeRowsBounds(len(lower), np.arange(len(lower)), lower, upper)

    def add_rows(self, row: Any, upper: float) -> None:
        (at,) = row.nonzero()
        self.highs.addRow(-np.inf, upper, len(at), at, row[at])

    def add_columns(self, column: Any, c: float) -> None:
        (at,) = column.nonzero()
        self.highs.addCol(c, 0, np.inf, len(at), at, column[at])

    def solve(self) -> Any:
        self.highs.run()
        found, objective = self.highs.getSolution(), self.highs.getObjectiveValue()
        return SimpleNamespace(
            x=np.array(found.col_value), duals=np.array(found.row_dual), objective=objective
        )


class Timed:
    seconds = 0.0

    def __init__(self, solver: Any) -> None:
        self.solver = solver

    def __getattr__(self, name: str) -> Callable[..., Any]:
        def call(*arguments: Any, **keywords: Any) -> Any:
            began = time.perf_counter()
            result = getattr(self.solver, name)(*arguments, **keywords)
            Timed.seconds += time.perf_counter() - began
            return result

        return call


def cut_stock(make_solver: Callable[[Any, Any], Any]) -> float:
    widths, wanted = cutting_stock.orders(100)
    solver = make_solver(np.ones(len(widths)), np.diag(cutting_stock.ROLL // widths))
    solver.update(row_lower=wanted)
    cutting_stock.generate(
        widths, lambda: solver.solve().duals, lambda p: solver.add_columns(p, c=1)
    )
    return float(solver.solve().objective)


def measure(
    run: Callable[..., float], make_solver: Callable[[Any, Any], Any]
) -> tuple[float, float]:
    Timed.seconds = 0
    objective = run(lambda c, A: Timed(make_solver(c, A)))
    return Timed.seconds, objective


if __name__ == "__main__":
    for name, run in (("cutting stock", cut_stock), ("Benders", benders.decompose)):
        ours, theirs = (
            min(measure(run, make) for _ in range(5)) for make in (benders.exgap_solver, Highs)
        )
        print(
            f"{name:14} exgap {ours[0]:.4f} s, HiGHS {theirs[0]:.4f} s: {ours[0] / theirs[0]:.2f} times its time;",
            end=" ",
        )
        print(f"objectives {ours[1]:.6f} and {theirs[1]:.6f}")
