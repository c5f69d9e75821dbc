"""Reports of a solve under way."""

import dataclasses
from typing import TextIO

from ._library import RawProgress
from ._solution import Solution


@dataclasses.dataclass(frozen=True)
class Progress:
    """A line of the command's trace. NaN marks what does not exist."""

    iteration: int
    products: int
    seconds: float
    objective: float
    bound: float
    gap: float
    primal_residual: float
    dual_residual: float
    mu1: float
    mu2: float
    excess: float
    recentred: bool
    note: str = ""


def copy_progress(raw: RawProgress) -> Progress:
    values = {field.name: getattr(raw, field.name) for field in dataclasses.fields(Progress)}
    values["recentred"] = bool(raw.recentred)
    values["note"] = (raw.note or b"").decode()
    return Progress(**values)


class Table:
    """Prints progress, ever more thinly."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._next_seconds = 0.0
        self._print(
            f"{'iteration':>10} {'seconds':>8} {'objective':>15} {'bound':>15} "
            f"{'gap':>8} {'primal':>8} {'dual':>8}"
        )

    def is_due(self, seconds: float) -> bool:
        return seconds >= self._next_seconds

    def add(self, p: Progress) -> None:
        if p.note:
            self._print(p.note)
        if self.is_due(p.seconds):
            self._next_seconds = p.seconds + min(0.1 + p.seconds / 4, 30)
            self._print(
                f"{p.iteration:10d} {p.seconds:8.2f} {p.objective:15.8g} {p.bound:15.8g} "
                f"{p.gap:8.1e} {p.primal_residual:8.1e} {p.dual_residual:8.1e}"
            )

    def close(self, s: Solution) -> None:
        summary = f"{s.status} after {s.iterations} iterations and {s.seconds:.2f} s"
        if s.status not in ("infeasible", "unbounded"):
            summary += f": objective {s.objective:.10g}, bound {s.bound:.10g}"
        self._print(summary)

    def _print(self, line: str) -> None:
        print(line, file=self._stream, flush=True)
