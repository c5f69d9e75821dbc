#!/usr/bin/env python3
"""Measures how a solve scales from file to file, and models it for cores that this machine lacks.

    make bench && bench/threads.py MODEL... --generate cover:1e7

The first table has wall times, each the best of a few runs, on one thread and on --threads.
"Ceiling" is what as many independent one-thread runs gain here. --repeats 0 leaves both out.

The other columns come from the work W, the span S and the number L of parallel loops, each of which
ends in a barrier. p cores are modelled to take S + (W - S) / p + L b log2(p), where b is --barrier.
That leaves out memory bandwidth and memory nodes. The second table has each phase's share of the
work, of the work that lies in its span, and of the loops. Exits 1 if two solutions of a model differ.
"""

import argparse
import hashlib
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import NamedTuple

from harness import EXGAP, Table, create_parser, models

SPAN = Path(EXGAP).parents[1] / "bench" / "span"
SERVERS = (8, 16, 64)


class Phase(NamedTuple):
    """Work and span are in CPU seconds."""

    work: float
    span: float
    loops: float

    def percent_of(self, whole: "Phase") -> list[float]:
        loops = self.loops / max(whole.loops, 1)
        return [100 * share for share in (self.work / whole.work, self.span / whole.work, loops)]


def time_runs(path: Path, options: dict[str, str], solutions: list[Path]) -> float:
    """The wall time of a run for each solution file, side by side."""
    words = [f"--{name}={value}".removesuffix("=true") for name, value in options.items()]
    began = time.perf_counter()
    runs = [
        subprocess.Popen(
            [EXGAP, "solve", path, "--relax", *words, "--solution", solution],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        for solution in solutions
    ]
    if any(code not in (0, 1) for code in [run.wait() for run in runs]):
        sys.exit(f"{path}: exgap failed")
    return time.perf_counter() - began


def measure(
    path: Path, options: dict[str, str], arguments: argparse.Namespace, scratch: Path
) -> tuple[list[float], bool]:
    """The best times of one thread, all threads and independent runs; and if the bits agreed."""
    solutions = [scratch / f"{k}.csv" for k in range(arguments.threads)]
    ways = (1, solutions[:1]), (arguments.threads, solutions[:1]), (1, solutions)
    best, digests = [math.inf] * len(ways), set()
    for _ in range(arguments.repeats):
        for k, (threads, files) in enumerate(ways):
            best[k] = min(best[k], time_runs(path, {**options, "threads": str(threads)}, files))
            digests.add(hashlib.sha256(solutions[0].read_bytes()).digest())
    return best, len(digests) == 1


def count_phases(
    path: Path, options: dict[str, str], scratch: Path
) -> tuple[dict[str, Phase], int]:
    """By name; and the iterations."""
    words = [word for option in options.items() for word in option]
    command = [str(SPAN), str(path), str(scratch / "0.csv"), "relax", "true", *words]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    *lines, (_, iterations) = map(str.split, output.splitlines())
    return {name: Phase(*map(float, numbers)) for name, *numbers in lines}, int(iterations)


def modelled_gain(whole: Phase, cores: int, barrier: float) -> float:
    waiting = whole.loops * barrier * math.log2(cores)
    return whole.work / (whole.span + (whole.work - whole.span) / cores + waiting)


def main() -> int:
    parser = create_parser(__doc__)
    parser.add_argument("--iterations", help="stop after so many, in place of a whole solve")
    parser.add_argument("--vertex", action="store_true")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--barrier", type=float, default=1e-6, help="seconds, on two threads")
    arguments = parser.parse_args()
    options = {"vertex": "true"} if arguments.vertex else {}
    if arguments.iterations:
        options |= {"tolerance": "1e-12", "iteration-limit": arguments.iterations}
    timed = ["seconds", "speed-up", "ceiling"] if arguments.repeats else []
    cores = (arguments.threads, *SERVERS)
    headings = ["model", *timed, "span, %", "loops an iteration", *(f"{p} cores" for p in cores)]
    table = Table(headings, arguments.markdown)
    rows, shares, all_equal = [], [], True
    with tempfile.TemporaryDirectory() as scratch:
        for name, path in models(arguments, Path(scratch)):
            row, equal = [], True
            if timed:
                (one, several, apart), equal = measure(path, options, arguments, Path(scratch))
                row = [one, one / several, arguments.threads * one / apart]
            phases, iterations = count_phases(path, options, Path(scratch))
            whole = Phase(*map(sum, zip(*phases.values(), strict=True)))
            row += [100 * whole.span / whole.work, max(whole.loops, 1) / max(iterations, 1)]
            rows.append(row + [modelled_gain(whole, p, arguments.barrier) for p in cores])
            shares.append({key: phase.percent_of(whole) for key, phase in phases.items()})
            all_equal &= equal
            table.add([name + ("" if equal else ": DIFFERENT"), *(f"{x:.2f}" for x in rows[-1])])
    table.add(["geometric mean", *(f"{geometric_mean(c):.2f}" for c in zip(*rows, strict=True))])
    print()
    table = Table(["phase", "work, %", "span, %", "loops, %"], arguments.markdown)
    for key in shares[0]:
        table.add([key, *(f"{fmean(s[key][k] for s in shares):.1f}" for k in range(3))])
    return 0 if all_equal else 1


if __name__ == "__main__":
    sys.exit(main())
