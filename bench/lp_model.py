"""An LP in arrays, and the stopping rule evaluated on it with no code of exgap's."""

import bz2
import csv
import gzip
import lzma
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

Vector = NDArray[np.float64]

FAR = 1e6  # a bound this many times 1 + |value| away counts as infinite
OPENERS: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}


@dataclass
class Model:
    """min cost'x + offset subject to lower <= (x, Ax) <= upper."""

    matrix: scipy.sparse.csc_matrix
    cost: Vector
    offset: float
    lower: Vector
    upper: Vector
    sense: int  # -1 if the file maximizes; cost and offset are then negated

    def error(self, x: Vector, y: Vector, holds_rows: bool = False) -> float:
        """The largest of the relative gap, both residuals and, if asked, each row's violation."""
        if (len(y), len(x)) != self.matrix.shape:
            return np.inf
        level = np.r_[x, self.matrix @ x]
        force = np.r_[self.cost - self.matrix.T @ y, y]
        horizon = FAR * (1 + np.abs(level))
        holds_below = np.abs(self.lower - level) <= horizon
        holds_above = np.abs(self.upper - level) <= horizon
        lower, upper = np.where(holds_below, self.lower, 0), np.where(holds_above, self.upper, 0)
        unheld = np.where(force > 0, ~holds_below, ~holds_above)

        primal = self.cost @ x + self.offset
        dual = force.clip(min=0) @ lower + force.clip(max=0) @ upper + self.offset
        sides = np.maximum(np.abs(lower), np.abs(upper))[len(x) :]
        norm = np.linalg.norm
        measures = np.array(
            [
                abs(primal - dual) / (1 + abs(primal) + abs(dual)),
                norm(level - level.clip(self.lower, self.upper)) / (1 + norm(sides)),
                norm(force[unheld]) / (1 + norm(self.cost)),
            ]
        )
        if holds_rows:
            inside = level.clip(self.lower, self.upper)
            rounding = 1e-13 * np.r_[np.zeros(len(x)), abs(self.matrix) @ np.abs(x)]
            measures = np.r_[measures, (np.abs(level - inside) - rounding) / (1 + np.abs(inside))]
        return float(measures.max()) if np.isfinite(measures).all() else np.inf

    def error_of_file(self, solution: Path, holds_rows: bool) -> float:
        """The error of a solution that exgap wrote as CSV."""
        x, y = [], []
        with solution.open(newline="", encoding="latin-1") as lines:
            for kind, _, value, dual, *_ in csv.reader(lines):
                if kind == "column":
                    x.append(float(value))
                elif kind == "row":
                    y.append(self.sense * float(dual))
        return self.error(np.array(x), np.array(y), holds_rows)


def decompressed(path: Path, folder: Path) -> Path:
    plain = folder / path.stem
    if path.suffix == ".zst":
        subprocess.run(["zstd", "--decompress", "--quiet", "-o", plain, "--", path], check=True)
    elif path.suffix in OPENERS:
        with OPENERS[path.suffix](path) as source, plain.open("wb") as target:
            shutil.copyfileobj(source, target)
    else:
        return path
    return plain


def read_model(path: Path) -> Model:
    """Reads with HiGHS, so that a misreading by exgap shows as a wrong answer."""
    import highspy  # not at the top: OR-Tools cannot share a process with it

    reader = highspy.Highs()
    reader.silent()
    with tempfile.TemporaryDirectory() as folder:
        status = reader.readModel(str(decompressed(path, Path(folder))))
    if status == highspy.HighsStatus.kError:
        raise ValueError(f"HiGHS cannot read {path}")
    lp = reader.getLp()
    sense = -1 if lp.sense_ == highspy.ObjSense.kMaximize else 1
    columns = lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_
    return Model(
        matrix=scipy.sparse.csc_matrix(columns, shape=(lp.num_row_, lp.num_col_)),
        cost=sense * np.array(lp.col_cost_, dtype=float),
        offset=sense * lp.offset_,
        lower=np.r_[lp.col_lower_, lp.row_lower_],
        upper=np.r_[lp.col_upper_, lp.row_upper_],
        sense=sense,
    )
