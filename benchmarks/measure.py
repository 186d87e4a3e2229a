"""The one method: CPU time, in a fresh process, for one pass, with loading timed apart."""

from __future__ import annotations

import json
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
DATA = Path(os.environ.get("LOGICPARSE_DATA", HERE.parents[1] / "shared" / "data"))
# numpy's idle threads would be counted as CPU time, for us and for the peers alike.
ENVIRONMENT = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONWARNINGS": "ignore"}

Figures = dict[str, Any]


class Row(NamedTuple):
    """A ratio, and the bound that it should keep: at least `least`, or at most `most`."""

    work: str
    ours: str
    other: str
    ratio: float
    least: float | None = None
    most: float | None = None

    def __str__(self) -> str:
        target = f"≥ {self.least:,g}" if self.least else f"≤ {self.most:,g}" if self.most else ""
        missed = self.ratio < (self.least or 0) or self.ratio > (self.most or self.ratio)
        shown = f"{self.ratio:,.0f}" if self.ratio >= 100 else f"{self.ratio:.3g}"
        return f"| {self.work} | {self.ours} | {self.other} | {shown} | {target}{' (missed)' * missed} |"


def seconds(value: float) -> str:
    return f"{value * 1000:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def faster(work: str, ours: float, peer: str, theirs: float, least: float | None = None) -> Row:
    return Row(work, seconds(ours), f"{peer} {seconds(theirs)}", theirs / ours, least)


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    began = time.process_time()
    result = work()
    return time.process_time() - began, result


def peak_megabytes() -> float:
    """This process's own peak. On Linux, getrusage would also count the parent's, from before the exec."""
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def output_of(*command: Any, stdin: str | None = None) -> Figures:
    """Run a program whose last line is its figures as JSON."""
    ran = subprocess.run(list(map(str, command)), input=stdin, capture_output=True, text=True, env=ENVIRONMENT)
    if ran.returncode:
        raise SystemExit(f"{command} failed:\n{ran.stderr[-2000:]}")
    return json.loads(ran.stdout.splitlines()[-1])


def fresh(task: Callable[..., Figures], *arguments: Any, setup: str = "") -> Figures:
    """Call a function of one of these files in a new process."""
    script = (
        f"import sys, json; sys.path.insert(0, {str(HERE)!r})\n{setup}\nimport measure, {task.__module__} as module\n"
        f"figures = module.{task.__name__}(*{arguments!r})\n"
        "print(json.dumps(figures | {'megabytes': measure.peak_megabytes()}), flush=True)\n"
        "import os; os._exit(0)"  # stock kanren can take minutes to free its generators
    )
    return output_of(sys.executable, "-c", script)


def middle(measure: Callable[[], Figures], runs: int = 5) -> Figures:
    """The run with the median time. One short run says more about a shared machine than about the work."""
    return middles(measure, runs=runs)[0]


def middles(*measures: Callable[[], Figures], runs: int = 5, by: str = "seconds") -> list[Figures]:
    """The same for each of several. They take turns, so that a slow spell of the machine falls on all."""
    rounds = [[measure() for measure in measures] for _ in range(runs)]
    return [sorted(found, key=lambda figures: figures[by])[runs // 2] for found in zip(*rounds, strict=True)]


def in_turns(figure: str, *measures: Callable[[], Figures], runs: int = 5) -> list[float]:
    """The median of each one's figure."""
    return [figures[figure] for figures in middles(*measures, runs=runs, by=figure)]


def swipl(program: str, goal: str) -> Figures:
    """The CPU time of a goal in SWI-Prolog, and the value that it gives to N."""
    main = (
        f"main :- statistics(cputime, A), ({goal}), statistics(cputime, B), T is B - A,"
        'format(\'{"seconds": ~f, "result": ~w}~n\', [T, N]).\n'
    )
    flags = [
        "--stack-limit=8g",
        "--table-space=12g",
        "-q",
        "-g",
        "load_files(user:bench, [stream(user_input)]), main",
        "-t",
        "halt",
    ]
    return output_of(
        "swipl", *flags, stdin=f":- style_check(-singleton), style_check(-discontiguous).\n{program}\n{main}"
    )
