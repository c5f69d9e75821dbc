#!/usr/bin/env python3
"""Times exgap's LDL' of each model's [I A'; A -I] beside CHOLMOD's and SuiteSparse's LDL.

    make bench && bench/cholmod.py MODEL...

All three run on one thread, in exgap's order. CHOLMOD's supernodal code needs a definite matrix, so
it gets the same pattern with a dominant diagonal. It is an outside peer: `pip install cvxopt`.
"""

import importlib
import os
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

from harness import EXGAP, Table, create_parser, models

FACTOR = Path(EXGAP).parents[1] / "bench" / "factor"


def time_cholmod(pattern: Path) -> float:
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_THREAD_LIMIT"] = "1"
    np, cvxopt, cholmod = map(importlib.import_module, ("numpy", "cvxopt", "cvxopt.cholmod"))
    rows, columns = np.fromfile(pattern, np.int32).astype(int).reshape(-1, 2).T
    values = np.where(rows == columns, float(len(rows)), 1.0)
    K = cvxopt.spmatrix(*map(cvxopt.matrix, (values, rows.copy(), columns.copy())))
    cholmod.options.update(supernodal=2, nmethods=1)
    factor = cholmod.symbolic(K, p=cvxopt.matrix(np.arange(K.size[0])), uplo="U")
    times = []
    for _ in range(3):
        began = time.perf_counter()
        cholmod.numeric(K, factor)
        times.append(time.perf_counter() - began)
    return min(times)


def main() -> None:
    arguments = create_parser(__doc__).parse_args()
    table = Table(["model", "flops", "exgap, ms", "CHOLMOD", "LDL"], arguments.markdown)
    ratios = []
    with tempfile.TemporaryDirectory() as scratch:
        pattern = Path(scratch, "pattern")
        for name, path in models(arguments, Path(scratch)):
            text = subprocess.check_output([FACTOR, path, pattern], text=True)
            flops, ours, simplicial = map(float, text.split()[1:6:2])
            theirs = 1e3 * time_cholmod(pattern)
            ratios.append(ours / theirs)
            table.add([name, f"{flops:.1e}", *(f"{t:.0f}" for t in (ours, theirs, simplicial))])
    table.add(["exgap over CHOLMOD", "", "", f"{geometric_mean(ratios):.2f}"])


if __name__ == "__main__":
    main()
