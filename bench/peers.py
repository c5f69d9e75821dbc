"""Other LP solvers, each run in a fresh process: OR-Tools and highspy cannot share one."""

import multiprocessing
import time
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import NamedTuple

import numpy as np
from lp_model import Model, Vector

HIGHS = ("highs-simplex", "highs-ipx", "highs-hipo")
PEERS = {"rows": HIGHS, "vertex": HIGHS, "norms": ("ortools-pdlp", "highs-pdlp", "highs-hipdlp")}
GRACE_SECONDS = 5  # a peer that overruns its limit by this much is ended


@dataclass(frozen=True)
class Limits:
    tolerance: float
    seconds: float
    threads: int
    answer: str = "norms"

    @property
    def holds_rows(self) -> bool:
        return self.answer != "norms"


class Answer(NamedTuple):
    seconds: float
    x: Vector
    y: Vector


def solve_by_ortools(model: Model, limits: Limits, pipe: Connection) -> Answer:
    from ortools.pdlp.python import pdlp
    from ortools.pdlp.solvers_pb2 import PrimalDualHybridGradientParams

    count = len(model.cost)
    lp = pdlp.QuadraticProgram()
    lp.objective_vector = model.cost
    lp.objective_offset = model.offset
    lp.constraint_matrix = model.matrix
    lp.variable_lower_bounds, lp.constraint_lower_bounds = np.split(model.lower, [count])
    lp.variable_upper_bounds, lp.constraint_upper_bounds = np.split(model.upper, [count])
    settings = PrimalDualHybridGradientParams(
        num_threads=limits.threads,
        # As in exgap's rule, a reduced cost that presses on a finite bound is no residual.
        handle_some_primal_gradients_on_finite_bounds_as_residuals=False,
        termination_criteria={
            "time_sec_limit": limits.seconds,
            "simple_optimality_criteria": {
                "eps_optimal_absolute": limits.tolerance,
                "eps_optimal_relative": limits.tolerance,
            },
        },
    )
    pipe.send("started")
    began = time.perf_counter()
    found = pdlp.primal_dual_hybrid_gradient(lp, settings)
    return Answer(time.perf_counter() - began, found.primal_solution, found.dual_solution)


def solve_by_highs(method: str, model: Model, limits: Limits, pipe: Connection) -> Answer:
    import highspy

    solver = highspy.Highs()
    solver.silent()
    settings: dict[str, object] = {
        "solver": method,
        "threads": limits.threads,
        "time_limit": limits.seconds,
        "run_crossover": "on" if limits.answer == "vertex" else "off",
    }
    if method != "simplex" and not limits.holds_rows:  # else its own tolerances hold the rows
        settings["kkt_tolerance"] = limits.tolerance
    for setting in settings.items():
        if solver.setOptionValue(*setting) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS {solver.version()} does not take {setting}")
    count, matrix = len(model.cost), model.matrix
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.col_cost_ = model.cost
    lp.offset_ = model.offset
    lp.col_lower_, lp.row_lower_ = np.split(model.lower, [count])
    lp.col_upper_, lp.row_upper_ = np.split(model.upper, [count])
    lp.a_matrix_.start_ = matrix.indptr
    lp.a_matrix_.index_ = matrix.indices
    lp.a_matrix_.value_ = matrix.data
    solver.passModel(lp)
    pipe.send("started")
    began = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - began
    found = solver.getSolution()
    return Answer(seconds, np.array(found.col_value), np.array(found.row_dual))


def serve(peer: str, model: Model, limits: Limits, pipe: Connection) -> None:
    if peer == "ortools-pdlp":
        pipe.send(solve_by_ortools(model, limits, pipe))
    else:
        pipe.send(solve_by_highs(peer.removeprefix("highs-"), model, limits, pipe))


def run_peer(peer: str, model: Model, limits: Limits) -> Answer | None:
    """None if the peer crashes or overruns. One that cannot start is an error, and no loss."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=serve, args=(peer, model, limits, sender))
    process.start()
    sender.close()
    started = False
    try:
        started = receiver.recv() == "started"
        return Answer(*receiver.recv()) if receiver.poll(limits.seconds + GRACE_SECONDS) else None
    except EOFError:
        if not started:
            raise SystemExit(f"{peer} could not be started") from None
        return None
    finally:
        process.kill()
        process.join()
