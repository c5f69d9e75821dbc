#!/usr/bin/env python3
"""Race convex QPs against PIQP, Clarabel, OSQP and SCS, and judge every answer by `exgap check`'s rule.

    bench/qp.py FOLDER               the files of its reference.tsv
    bench/qp.py --nonzeros 1000000   generated portfolio, lasso and control problems

Each peer is asked for a hundredth of the tolerance. Its answer counts if gap, residuals and every
single row are within ten times the tolerance; exgap's must be within the tolerance itself. An unsolved
problem counts as the time limit. Needs the Python package and `pip install piqp clarabel osqp scs`.
"""

import argparse
import csv
import importlib
import multiprocessing
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

exgap, sparse = map(importlib.import_module, ("exgap", "scipy.sparse"))
Pair = tuple[Any, Any]  # x, and the shadow prices of the rows with the bounds below them
FAR = 1e6


def portfolio(nonzeros: int, random: np.random.Generator) -> Any:
    """Markowitz's, with a factor model of the risk."""
    k = int((nonzeros / 50) ** 0.5)
    n = 100 * k
    F = sparse.random(k, n, 0.5, rng=random, data_rvs=random.standard_normal)
    A = sparse.bmat([[F, -sparse.eye(k)], [np.ones((1, n)), None]])
    Q = sparse.diags(2 * np.append(random.random(n) * k**0.5, np.ones(k)))
    b, lower = np.append(np.zeros(k), 1), np.append(np.zeros(n), np.full(k, -np.inf))
    return exgap.Problem.qp(
        Q, np.append(-random.normal(size=n), np.zeros(k)), A, row_lower=b, row_upper=b, lower=lower
    )


def lasso(nonzeros: int, random: np.random.Generator) -> Any:
    m, n = nonzeros // 100, nonzeros // 200
    D = sparse.random(m, n, 50 / n, rng=random, data_rvs=random.standard_normal)
    b = D @ (random.normal(size=n) * (random.random(n) < 0.1)) + random.normal(size=m)
    Q = sparse.diags(np.append(np.zeros(2 * n), np.full(m, 2.0)))
    c = np.append(np.full(2 * n, np.abs(D.T @ b).max() / 5), np.zeros(m))
    lower = np.append(np.zeros(2 * n), np.full(m, -np.inf))
    return exgap.Problem.qp(
        Q, c, sparse.hstack([D, -D, -sparse.eye(m)]), row_lower=b, row_upper=b, lower=lower
    )


def control(nonzeros: int, random: np.random.Generator) -> Any:
    """Steers a disturbed linear system with bounded inputs."""
    n, k = 30, 15
    steps = nonzeros // (n * (n + k))
    A = np.eye(n) + 0.1 * random.normal(size=(n, n))
    A *= 0.98 / np.abs(np.linalg.eigvals(A)).max()
    states = sparse.kron(sparse.eye(steps, k=-1), A) - sparse.eye(steps * n)
    matrix = sparse.hstack([states, sparse.kron(sparse.eye(steps), random.normal(size=(n, k)))])
    Q = sparse.diags(np.append(np.tile(random.uniform(0, 10, n), steps), np.full(steps * k, 0.1)))
    b, bound = (
        random.normal(size=steps * n),
        np.append(np.full(steps * n, np.inf), np.full(steps * k, 0.1)),
    )
    return exgap.Problem.qp(
        Q, np.zeros(len(bound)), matrix, row_lower=b, row_upper=b, lower=-bound, upper=bound
    )


def stack(problem: Any) -> Any:
    """As a minimization whose finite bounds are further rows."""
    sign, bounded = (
        -1 if problem.maximize else 1,
        np.isfinite(problem.lower) | np.isfinite(problem.upper),
    )
    A = sparse.csr_matrix(
        sparse.vstack([problem.A, sparse.eye(len(bounded), format="csr")[bounded]])
    )
    low, high = (
        np.append(problem.row_lower, problem.lower[bounded]),
        np.append(problem.row_upper, problem.upper[bounded]),
    )
    return SimpleNamespace(
        Q=sparse.csc_matrix(sign * problem.Q),
        c=sign * problem.c,
        A=A,
        low=low,
        high=high,
        m=problem.shape[0],
        lower=problem.lower,
        upper=problem.upper,
        sign=sign,
        offset=sign * problem.offset,
    )


def error(p: Any, x: Any, prices: Any) -> float:
    """The largest of gap, residuals and the worst row, as docs/stopping.md defines them."""
    A, y, Qx = p.A[: p.m], prices[: p.m], p.Q @ x
    value, force = np.append(x, A @ x), np.append(p.c + Qx - A.T @ y, y)
    low, high = np.append(p.lower, p.low[: p.m]), np.append(p.upper, p.high[: p.m])
    inside, pressed = np.clip(value, low, high), np.where(force > 0, low, high)
    near = [np.abs(bound - value) <= FAR * (1 + np.abs(value)) for bound in (pressed, low, high)]
    b = np.maximum(np.abs(np.where(near[1], low, 0)), np.abs(np.where(near[2], high, 0)))[len(x) :]
    primal, dual = (
        p.c @ x + x @ Qx / 2 + p.offset,
        force[near[0]] @ pressed[near[0]] - x @ Qx / 2 + p.offset,
    )
    rounding = 1e-13 * np.append(np.zeros(len(x)), abs(A) @ np.abs(x))
    errors = (
        abs(primal - dual) / (1 + abs(primal) + abs(dual)),
        np.linalg.norm(value - inside) / (1 + np.linalg.norm(b)),
        np.linalg.norm(force[~near[0]]) / (1 + np.linalg.norm(p.c) + np.linalg.norm(Qx)),
        ((np.abs(value - inside) - rounding) / (1 + np.abs(inside))).max(),
    )
    return float(np.nan_to_num(np.max(errors), nan=np.inf))


def as_cones(p: Any, solve: Callable[[Any, Any, int], Pair]) -> Pair:
    """Ax + s = b, where s is 0 in the first rows and not negative in the rest."""
    equal, rows = p.low == p.high, sparse.eye(len(p.low), format="csr")
    above, below = ~equal & np.isfinite(p.high), ~equal & np.isfinite(p.low)
    choice = sparse.vstack([rows[equal], rows[above], -rows[below]])
    x, z = solve(
        sparse.csc_matrix(choice @ p.A),
        np.concatenate([p.high[equal], p.high[above], -p.low[below]]),
        int(equal.sum()),
    )
    return np.array(x), -choice.T @ np.array(z)


def run_piqp(p: Any, tolerance: float, _: float) -> Pair:
    solver = importlib.import_module("piqp").SparseSolver()
    for name in ("eps_abs", "eps_rel", "eps_duality_gap_abs", "eps_duality_gap_rel"):
        setattr(solver.settings, name, tolerance)
    A, low, high = p.A[: p.m], p.low[: p.m], p.high[: p.m]
    equal, y = low == high, np.zeros(p.m)
    solver.setup(
        p.Q,
        p.c,
        A[equal].tocsc(),
        low[equal],
        A[~equal].tocsc(),
        low[~equal],
        high[~equal],
        p.lower,
        p.upper,
    )
    solver.solve()
    y[equal], y[~equal] = -solver.result.y, solver.result.z_l - solver.result.z_u
    return solver.result.x.copy(), y


def run_clarabel(p: Any, tolerance: float, seconds: float) -> Pair:
    clarabel = importlib.import_module("clarabel")
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit = False, seconds
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = tolerance

    def solve(A: Any, b: Any, zeros: int) -> Pair:
        cones = [clarabel.ZeroConeT(zeros), clarabel.NonnegativeConeT(len(b) - zeros)]
        found = clarabel.DefaultSolver(
            sparse.triu(p.Q, format="csc"), p.c, A, b, cones, settings
        ).solve()
        return found.x, found.z

    return as_cones(p, solve)


def run_osqp(p: Any, tolerance: float, seconds: float) -> Pair:
    solver = importlib.import_module("osqp").OSQP()
    limits = {"eps_abs": tolerance, "eps_rel": tolerance, "time_limit": seconds, "max_iter": 10**9}
    solver.setup(p.Q, p.c, p.A.tocsc(), p.low, p.high, verbose=False, **limits)
    found = solver.solve(raise_error=False)
    return found.x, -found.y


def run_scs(p: Any, tolerance: float, seconds: float) -> Pair:
    def solve(A: Any, b: Any, zeros: int) -> Pair:
        data, cones = (
            {"P": sparse.triu(p.Q, format="csc"), "A": A, "b": b, "c": p.c},
            {"z": zeros, "l": len(b) - zeros},
        )
        limits = {
            "eps_abs": tolerance,
            "eps_rel": tolerance,
            "time_limit_secs": seconds,
            "max_iters": 10**9,
        }
        found = importlib.import_module("scs").solve(data, cones, verbose=False, **limits)
        return found["x"], found["y"]

    return as_cones(p, solve)


PEERS = {"piqp": run_piqp, "clarabel": run_clarabel, "osqp": run_osqp, "scs": run_scs}


def measure(solver: str, problem: Any, args: argparse.Namespace, result: Any) -> None:
    p, began = stack(problem), time.perf_counter()
    if solver == "exgap":
        found = exgap.Solver(problem, tolerance=args.tolerance, time_limit=args.seconds).solve()
        seconds, allowed, pair = found.seconds, 1.01, (found.x, p.sign * found.duals)
    else:
        pair = PEERS[solver](p, args.tolerance / 100, args.seconds)
        seconds, allowed = time.perf_counter() - began, 10
    if len(pair[1]) >= p.m and error(p, *pair) <= allowed * args.tolerance:
        result.value = min(seconds, args.seconds)


def time_apart(solver: str, problem: Any, args: argparse.Namespace) -> float:
    """In a process of its own, since not every peer keeps to a time limit."""
    context = multiprocessing.get_context("fork")
    result = context.Value("d", args.seconds)
    process = context.Process(target=measure, args=(solver, problem, args, result))
    process.start()
    process.join(1.1 * args.seconds + 1)
    process.kill()
    return float(result.value)


def problems(args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    for family in (portfolio, lasso, control) if args.nonzeros else ():
        yield family.__name__, family(args.nonzeros, np.random.default_rng(1))
    if args.folder:
        with open(args.folder / "reference.tsv", encoding="utf-8") as file:
            for row in csv.DictReader(file, delimiter="\t"):
                yield row["file"], exgap.read(args.folder / row["file"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--nonzeros", type=int)
    parser.add_argument("--solvers", default=",".join(["exgap", *PEERS]))
    parser.add_argument("--tolerance", type=float, default=1e-6)
    parser.add_argument("--seconds", type=float, default=20)
    args = parser.parse_args()
    solvers, table = args.solvers.split(","), []
    for solver in solvers:
        importlib.import_module(solver)
    print(" " * 24, *(f"{solver:>10}" for solver in solvers))
    for name, problem in problems(args):
        table.append([time_apart(solver, problem, args) for solver in solvers])
        print(f"{name:24}", *(f"{seconds:10.3f}" for seconds in table[-1]), flush=True)
    times = np.array(table)
    print(f"{'solved':24}", *(f"{count:10}" for count in (times < args.seconds).sum(0)))
    print(
        f"{'fastest on':24}",
        *(
            f"{count:10}"
            for count in ((times == times.min(1)[:, None]) & (times < args.seconds)).sum(0)
        ),
    )
    print(
        f"{'shifted geometric mean':24}",
        *(f"{mean:10.3f}" for mean in np.expm1(np.log1p(times).mean(0))),
    )


if __name__ == "__main__":
    main()
