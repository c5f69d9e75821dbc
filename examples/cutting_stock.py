"""Cutting stock by column generation (Gilmore and Gomory): python examples/cutting_stock.py"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

import exgap

Vector = NDArray[np.float64]
ROLL = 1000


def orders(count: int) -> tuple[NDArray[np.int64], Vector]:
    """The widths, and how many of each are wanted."""
    random = np.random.default_rng(1)
    return random.integers(50, 500, count), random.integers(5, 80, count).astype(float)


def best_pattern(widths: NDArray[np.int64], prices: Vector) -> Vector:
    """The knapsack of most worth, by dynamic programming over the roll."""
    worth, last = np.zeros(ROLL + 1), np.full(ROLL + 1, -1)
    for item in np.flatnonzero(prices > 0):
        for _ in range(ROLL // widths[item]):
            with_item = worth[: -widths[item]] + prices[item]
            better = np.flatnonzero(with_item > worth[widths[item] :] + 1e-12)
            worth[better + widths[item]], last[better + widths[item]] = with_item[better], item
    pattern, room = np.zeros(len(widths)), ROLL
    while last[room] >= 0:
        pattern[last[room]] += 1
        room -= widths[last[room]]
    return pattern


def generate(
    widths: NDArray[np.int64], prices: Callable[[], Vector], add: Callable[[Vector], object]
) -> None:
    """Adds patterns while one is worth more than the roll that it costs."""
    while (pattern := best_pattern(widths, y := prices())) @ y > 1 + 1e-7:
        add(pattern)


def main() -> None:
    widths, wanted = orders(40)
    first = np.diag(ROLL // widths)
    solver = exgap.Solver(
        exgap.Problem.lp(np.ones(len(widths)), first, row_lower=wanted), vertex=True
    )
    generate(widths, lambda: solver.solve().duals, lambda pattern: solver.add_columns(pattern, c=1))
    print(f"{solver.solve().objective:.4f} rolls, from {solver.problem.shape[1]} patterns")


if __name__ == "__main__":
    main()
