"""What follows from a solution: sensitivity ranges, and the cause of infeasibility."""

import ctypes
from dataclasses import dataclass

import numpy as np

from ._arrays import Indices, Vector
from ._context import Context
from ._library import Handle, lib
from ._problem import VECTORS, Problem


@dataclass(frozen=True, eq=False)
class Ranges:
    """For each cost and bound, a (from, to) pair: where it may lie while the basis stays optimal."""

    c: Vector
    lower: Vector
    upper: Vector
    row_lower: Vector
    row_upper: Vector


@dataclass(frozen=True, eq=False)
class Iis:
    """An infeasible subsystem that is feasible without any one of its rows or bounds.

    `problem` states it, and `rows` and `columns` are the indices of its own in the whole model.
    Bounds that are no members are infinite. After a limit it may not be `irreducible`.
    """

    problem: Problem
    rows: Indices
    columns: Indices
    irreducible: bool


def find_ranges(context: Context, solution: Handle, problem: Problem) -> Ranges:
    def of(name: str) -> Vector:
        side, field = VECTORS[name]
        ends = np.empty((2, problem._size(side)))
        context.call(
            lib.exgap_solution_ranges, solution, side, field, ends[0].ctypes, ends[1].ctypes
        )
        return ends.T

    return Ranges(**{name: of(name) for name in Ranges.__dataclass_fields__})


def _positions(part: list[str], whole: list[str]) -> Indices:
    members = set(part)
    position = {name: index for index, name in enumerate(whole) if name in members}
    return np.array([position[name] for name in part], np.int64)


def find_iis(context: Context, solution: Handle, problem: Problem) -> Iis:
    handle, irreducible = Handle(lib.exgap_problem_free), ctypes.c_int()
    context.call(lib.exgap_solution_iis, solution, handle.out, ctypes.byref(irreducible))
    part = Problem(handle)
    rows = _positions(part.row_names, problem.row_names)
    columns = _positions(part.column_names, problem.column_names)
    return Iis(part, rows, columns, bool(irreducible))
