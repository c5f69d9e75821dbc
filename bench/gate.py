#!/usr/bin/env python3
"""Compare two builds by their iterations and products on fixed, seeded models of every kind.

    bench/gate.py OLD/src/exgap NEW/src/exgap

The counts depend on neither threads nor clocks, so a pure refactoring leaves every one as it was.
Exits 1 if the second build needs over 5% more products on some kind, in the geometric mean, or
leaves a model unsolved that the first solves. Other options go to `exgap solve`.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
ALLOWED_LOSS = 1.05
ITERATION_LIMIT = 100_000


class Case(NamedTuple):
    kind: str
    name: str
    arguments: list[str]


def sparse(random: np.random.Generator, rows: int, columns: int, density: float) -> Floats:
    return random.normal(size=(rows, columns)) * (random.random((rows, columns)) < density)


def save(folder: Path, name: str, matrix: Floats, **vectors: Floats) -> list[str]:
    """Writes a matrix and its vectors `b` and `c`, and returns the arguments that name them."""
    np.save(folder / f"{name}.npy", matrix)
    arguments = [str(folder / f"{name}.npy")]
    for option, vector in vectors.items():
        np.savetxt(folder / f"{name}.{option}", vector)
        arguments += [f"--{option}", str(folder / f"{name}.{option}")]
    return arguments


def linear_programs(program: str, folder: Path, seed: int) -> Iterator[Case]:
    for family in ("cover", "transport", "pagerank"):
        path = str(folder / f"{family}.mps")
        generate = ["generate", family, "--nonzeros", "60000", "--seed", str(seed), "-o", path]
        subprocess.run([program, *generate], check=True, capture_output=True)
        yield Case("LP", family, [path, "--feasibility", "1e-6"])
    yield Case("LP, gradient", "transport", [str(folder / "transport.mps"), "--method", "gradient"])


def games(folder: Path, random: np.random.Generator) -> Iterator[Case]:
    grid = np.sort(random.random(60))
    matrices = {
        "dense": random.uniform(-1, 1, (150, 150)),
        "sparse": sparse(random, 1000, 1000, 0.03),
        "wide": random.normal(size=(30, 2000)),
        "uneven": random.normal(size=(40, 60)) * 10 ** random.uniform(-2, 2, (40, 1)),
        "duel": np.sign(grid[:, None] - grid) * np.outer(grid, grid) + grid[:, None] - grid,
    }
    for name, matrix in matrices.items():
        arguments = save(folder, name, matrix)
        for tolerance in ("1e-4", "1e-8"):
            yield Case("game", f"{name} {tolerance}", [*arguments, "--tolerance", tolerance])
    for options in ("--method bregman", "--paper", "--paper --method gradient"):
        arguments = [str(folder / "dense.npy"), "--tolerance", "1e-2", *options.split()]
        yield Case("game, the paper's steps", options, arguments)


def saddle_problems(folder: Path, random: np.random.Generator) -> Iterator[Case]:
    for shape, density in (("dense", 1), ("sparse", 0.05)):
        tall = save(folder, "tall", sparse(random, 300, 80, density), b=random.normal(size=300))
        for kind, sets in (
            ("saddle, simplex or ball", "--x simplex --u ball:1"),
            ("saddle, simplex or ball", "--x free --u simplex --x-quadratic 1"),
            ("saddle, simplex or ball", "--x ball:1 --u box:-1:1"),
            ("saddle, boxes", "--x free --u box:-1:1"),
            ("saddle, boxes", "--x free --u box:0:1 --x-quadratic 1"),
            ("saddle, boxes", "--x nonnegative --u free --u-quadratic 1"),
        ):
            yield Case(kind, f"{shape} {sets}", [*tall, *sets.split()])
    matrix = sparse(random, 150, 400, 0.03) * 10 ** random.uniform(-1, 1, 400)
    basic = random.random(400) < 0.35
    b = matrix @ (basic * random.random(400))
    c = matrix.T @ random.normal(size=150) + ~basic * random.random(400)
    standard = save(folder, "standard", matrix, b=b, c=c)
    yield Case("saddle, boxes", "standard form", [*standard, "--x", "nonnegative", "--u", "free"])


def cases(program: str, folder: Path, seeds: int) -> Iterator[Case]:
    for seed in range(1, seeds + 1):
        yield from linear_programs(program, folder, seed)
        yield from games(folder, np.random.default_rng(seed))
        yield from saddle_problems(folder, np.random.default_rng(seed))


def solve(program: str, arguments: list[str]) -> Any:
    options = ["--json", "--quiet", "--threads", "1", "--iteration-limit", str(ITERATION_LIMIT)]
    run = subprocess.run([program, "solve", *arguments, *options], capture_output=True, check=False)
    result = json.loads(run.stdout)
    if result["status"] == "error":
        sys.exit(f"{program}: {result['message']}")
    return result


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("builds", nargs=2, help="the two programs")
    parser.add_argument("--seeds", type=int, default=4)
    parser.add_argument("--kind", default="", help="only the kinds that start so")
    args, options = parser.parse_known_args()
    ratios: dict[str, list[float]] = defaultdict(list)
    changed = lost = 0
    with tempfile.TemporaryDirectory() as scratch:
        for case in cases(args.builds[0], Path(scratch), args.seeds):
            if not case.kind.startswith(args.kind):
                continue
            old, new = (solve(build, case.arguments + options) for build in args.builds)
            counts = [result[key] for key in ("iterations", "products") for result in (old, new)]
            changed += counts[::2] != counts[1::2]
            lost += old["status"] == "optimal" != new["status"]
            ratios[case.kind].append(new["products"] / old["products"])
            print(f"{case.kind:25}{case.name:50}", *(f"{n:8}" for n in counts), new["status"])
    means = {kind: geometric_mean(values) for kind, values in ratios.items()}
    for kind, mean in means.items():
        print(f"{kind:25}{mean:.3f} times the products")
    print(f"{changed} of {sum(map(len, ratios.values()))} solves changed, {lost} no longer optimal")
    return int(lost > 0 or max(means.values()) > ALLOWED_LOSS)


if __name__ == "__main__":
    sys.exit(main())
