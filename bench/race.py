#!/usr/bin/env python3
"""Times exgap beside HiGHS and OR-Tools on feasible, bounded LPs, one solver at a time.

    bench/race.py instances/netlib --seconds 10
    bench/race.py --answer norms --generate cover:1e7 --markdown

--answer says what each must deliver, and picks the peers and the tolerance:
  rows    gap, residuals and every single row to 1e-6: HiGHS's simplex, IPX and HiPO
  vertex  the same from an optimal basis: those three, with crossover
  norms   gap and residuals to 1e-4: the first-order solvers

Times leave reading out. Every answer is checked on the model as HiGHS reads it. A peer stops by a
rule of its own, so it may miss the tolerance tenfold. A run that fails is shown as a dash, or as
"inexact" if it stopped early with a worse answer, and counts as the time limit. Unlike the peers',
exgap's limit covers its reading, as does "bytes/nonzero", its peak memory.

Needs scipy, ortools, highspy==1.16.0 and highspy-extras==1.16.0. $EXGAP names another build.
"""

import argparse
import math
import sys
import tempfile
from pathlib import Path
from statistics import fmean

from harness import Run, Table, create_parser, models, run_exgap
from lp_model import Model, read_model
from peers import PEERS, Limits, run_peer

SHIFT_SECONDS = 1.0
PEER_ALLOWANCE = 10
ROUNDING_ALLOWANCE = 1.01
UNSOLVED, INEXACT = "-", "inexact"
OPTIONS = {"rows": (), "vertex": ("--vertex",), "norms": ("--feasibility", "inf")}

Outcome = float | str  # seconds, or why there are none


def judge_exgap(
    name: str, run: Run, model: Model | None, solution: Path, limits: Limits
) -> Outcome:
    if run.result["status"] != "optimal":
        return UNSOLVED
    error = model.error_of_file(solution, limits.holds_rows) if model else 0
    if error > ROUNDING_ALLOWANCE * limits.tolerance:
        sys.exit(f"{name}: exgap says optimal, but the error is {error:.2e}")
    return run.seconds


def judge_peer(peer: str, model: Model, limits: Limits) -> Outcome:
    answer = run_peer(peer, model, limits)
    if answer is None or answer.seconds >= limits.seconds:
        return UNSOLVED
    is_exact = (
        model.error(answer.x, answer.y, limits.holds_rows) <= PEER_ALLOWANCE * limits.tolerance
    )
    return answer.seconds if is_exact else INEXACT


def race(
    name: str, path: Path, arguments: argparse.Namespace, scratch: Path
) -> tuple[Run, list[Outcome]]:
    limits = Limits(arguments.tolerance, arguments.seconds, arguments.threads, arguments.answer)
    solution = scratch / "solution.csv"
    run = run_exgap(
        path,
        *("--tolerance", limits.tolerance, "--time-limit", limits.seconds),
        *("--threads", limits.threads, "--solution", solution),
        *OPTIONS[limits.answer],
    )
    model = None if arguments.unverified else read_model(path)
    own = judge_exgap(name, run, model, solution, limits)
    return run, [own, *(judge_peer(peer, model, limits) for peer in arguments.peers if model)]


def shifted_geometric_mean(outcomes: tuple[Outcome, ...], limit: float) -> float:
    times = (limit if isinstance(outcome, str) else min(outcome, limit) for outcome in outcomes)
    return math.exp(fmean(math.log(time + SHIFT_SECONDS) for time in times)) - SHIFT_SECONDS


def parse_arguments() -> argparse.Namespace:
    parser = create_parser(__doc__)
    parser.add_argument("--answer", choices=PEERS, default="rows")
    parser.add_argument("--peers", help="'none', or some of those names, with commas")
    parser.add_argument("--tolerance", type=float)
    parser.add_argument("--seconds", type=float, default=30, help="the limit of each run")
    parser.add_argument(
        "--unverified", action="store_true", help="exgap alone, for models too large for HiGHS"
    )
    arguments = parser.parse_args()
    is_alone = arguments.unverified or arguments.peers == "none"
    named = arguments.peers.split(",") if arguments.peers else PEERS[arguments.answer]
    arguments.peers = [] if is_alone else named
    arguments.tolerance = arguments.tolerance or (1e-4 if arguments.answer == "norms" else 1e-6)
    for peer in set(arguments.peers).difference(*PEERS.values(), ["highs-ipm"]):
        parser.error(f"unknown peer {peer}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    headings = ["model", "nonzeros", "bytes/nonzero", "exgap", *arguments.peers]
    headings += ["best peer"] * bool(arguments.peers)
    table = Table(headings, arguments.markdown)
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for name, path in models(arguments, Path(scratch)):
            run, outcomes = race(name, path, arguments, Path(scratch))
            if arguments.peers:
                times = (item for item in outcomes[1:] if not isinstance(item, str))
                outcomes.append(min(times, default=UNSOLVED))
            nonzeros = run.result["nonzeros"]
            cells = (item if isinstance(item, str) else f"{item:.3f}" for item in outcomes)
            table.add([name, f"{nonzeros:,}", f"{run.peak_bytes / max(nonzeros, 1):.0f}", *cells])
            rows.append(outcomes)
    columns = list(zip(*rows, strict=True))
    solved = (sum(not isinstance(outcome, str) for outcome in column) for column in columns)
    means = [shifted_geometric_mean(column, arguments.seconds) for column in columns]
    table.add([f"solved, of {len(rows)}", "", "", *map(str, solved)])
    table.add(["geometric mean, shift 1 s", "", "", *(f"{mean:.3f}" for mean in means)])
    seconds = [[math.inf if isinstance(item, str) else item for item in row] for row in rows]
    wins = (sum(row[k] < row[0] for row in seconds) for k in range(1, len(columns)))
    table.add(["faster than exgap on", "", "", "", *map(str, wins)])
    table.add(["ratio to exgap", "", "", *(f"{mean / means[0]:.2f}" for mean in means)])


if __name__ == "__main__":
    main()
