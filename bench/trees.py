#!/usr/bin/env python3
"""Time games from OpenSpiel to an exploitability, beside its CFR+ and LiteEFG's methods.

    bench/trees.py FOLDER    keeps the exported .efg files there

Times leave out reading and the peers' measuring of the exploitability. A peer that meets the time
limit shows what it had reached. Needs `pip install open_spiel LiteEFG`; LiteEFG may be left out.
"""

import argparse
import importlib
import importlib.util
import json
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

pyspiel = importlib.import_module("pyspiel")
GAMES = {
    "leduc": "leduc_poker",
    "liars-dice-4": "liars_dice(dice_sides=4)",
    "goofspiel-4": "turn_based_simultaneous_game(game=goofspiel(num_cards=4,imp_info=True))",
}
LITE_EFG = ("CFRplus", "DCFR", "PCFR")


def time_exgap(program: str, path: Path, target: float) -> str:
    def solve(*options: str) -> Any:
        command = [program, "solve", str(path), "--json", "--quiet", *options]
        return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)

    first = solve("--tolerance", "0", "--iteration-limit", "0")
    result = solve("--tolerance", str(target * first["gap"] / first["exploitability"]))
    return f"{result['seconds'] - result['read_seconds']:.3f} s to {result['exploitability']:.0e}, value {result['value']:.9f}"


def iterate(
    step: Callable[[], object], measure: Callable[[], float], args: argparse.Namespace
) -> str:
    seconds, steps = 0.0, 0
    while (reached := measure() if steps else 1.0) > args.target and seconds < args.seconds:
        began, more = time.perf_counter(), 1 + steps // 4
        for _ in range(more):
            step()
        seconds, steps = seconds + time.perf_counter() - began, steps + more
    return f"{seconds:.3f} s to {reached:.0e}"


def time_open_spiel(game: Any, args: argparse.Namespace) -> str:
    solver = pyspiel.CFRPlusSolver(game)
    return iterate(
        solver.evaluate_and_update_policy,
        lambda: pyspiel.exploitability(game, solver.average_policy()),
        args,
    )


def time_lite_efg(game: Any, method: str, args: argparse.Namespace) -> str:
    environment = importlib.import_module("LiteEFG").OpenSpielEnv(game, traverse_type="Enumerate")
    graph = importlib.import_module(f"LiteEFG.baselines.{method}").graph()
    environment.set_graph(graph)

    def step() -> None:
        graph.update_graph(environment)
        environment.update_strategy(graph.current_strategy())

    def measure() -> float:
        kinds = ("last-iterate", "linear-avg-iterate")
        return min(
            float(sum(environment.exploitability(graph.current_strategy(), kind))) / 2
            for kind in kinds
        )

    return iterate(step, measure, args)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--program", default="src/exgap")
    parser.add_argument("--target", type=float, default=1e-6)
    parser.add_argument("--seconds", type=float, default=10)
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    for name, description in GAMES.items():
        game, path = pyspiel.load_game(description), args.folder / f"{name}.efg"
        if not path.exists():
            path.write_text(
                importlib.import_module("open_spiel.python.algorithms.gambit").export_gambit(game)
            )
        print(f"= {name:14}{'exgap':18}", time_exgap(args.program, path, args.target))
        print(f"= {name:14}{'OpenSpiel CFR+':18}", time_open_spiel(game, args))
        for method in LITE_EFG if importlib.util.find_spec("LiteEFG") else ():
            print(
                f"= {name:14}{'LiteEFG ' + method:18}",
                time_lite_efg(game, method, args),
                flush=True,
            )


if __name__ == "__main__":
    main()
