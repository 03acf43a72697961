"""What the parts of the solver benchmark share: inputs, timed runs and the report."""
import dataclasses
import functools
import json
import math
import os
import pathlib
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from typing import Any

Json = dict[str, Any]

# The release has no `caution`. The paper's objective is its default.
CAUTIONS: dict[str, Json] = {
    "balanced": {
        "ambiguity": {"type": "total_variation", "radius": 0.05},
        "risk": {"measure": "cvar", "lambda": 0.7, "alpha": 0.9},
    },
    "paper": {},
}

ROOT = pathlib.Path(__file__).resolve().parents[3]


class Skipped(Exception):
    pass


@dataclasses.dataclass
class Run:
    result: Json
    seconds: float  # Of the whole process, reading the request included.
    megabytes: float

    @property
    def objective(self) -> float:
        return math.inf if self.result["objective"] is None else float(self.result["objective"])

    @property
    def proved(self) -> bool:
        return bool(self.result["status"] == "optimal")

    @property
    def stopped(self) -> bool:
        return bool(self.result["stop_reason"] == "cancelled")

    @property
    def answer(self) -> Json:
        """What must be the same on any number of threads or ranks."""
        same = "status", "open", "objective", "lower_bound", "flows", "scenario_profit"
        return {name: self.result[name] for name in same}

    def __str__(self) -> str:
        gap = "no bound" if self.result["gap"] is None else f"gap {100 * self.result['gap']:.2g}%"
        return (f"{self.objective:,.2f}, {gap}, {'stopped at ' if self.stopped else ''}{self.seconds:.1f} s, "
                f"{self.megabytes:,.0f} MB")


def no_worse(ours: float, theirs: float) -> bool:
    return ours <= theirs + 1e-6 * abs(theirs)


def generated(arguments: str) -> Json:
    return output_of(ROOT / "scripts" / "make_network.py", arguments)


def output_of(script: pathlib.Path, arguments: str) -> Json:
    return dict(json.loads(subprocess.check_output([sys.executable, script, *arguments.split()])))


def timed_solve(program: Sequence[str | pathlib.Path], request: Json, stop_at: float = 0) -> Run:
    """A run is stopped as by Ctrl-C, since a time limit would change its settings. 0 never stops it."""
    with tempfile.TemporaryDirectory() as folder:
        source, peak = pathlib.Path(folder, "request.json"), pathlib.Path(folder, "peak")
        source.write_text(json.dumps(request))
        # A child would count this process's memory as its own, so GNU time stands between.
        measure = ["time", "--quiet", "-f", "%M", "-o", str(peak)]
        stop = ["timeout", "--foreground", "--preserve-status", "--signal=INT", str(stop_at)]
        start = time.perf_counter()
        done = subprocess.run([*measure, *stop, *program, "solve", source, "--json"], stdout=subprocess.PIPE)
        seconds = time.perf_counter() - start
        if done.returncode not in (0, 3):  # The second is a result with no plan.
            done.check_returncode()
        return Run(json.loads(done.stdout), seconds, int(peak.read_text()) / 1024)


def with_solver(request: Json, **solver: object) -> Json:
    return request | {"solver": request.get("solver", {}) | solver}


@dataclasses.dataclass
class Bench:
    program: pathlib.Path
    release: pathlib.Path | None = None
    shared: pathlib.Path | None = None
    plot: pathlib.Path | None = None
    peer_seconds: float = math.inf
    instances: str = "*"
    seed: int | None = None
    misses: int = 0

    def shared_path(self, name: str) -> pathlib.Path:
        if self.shared is None:
            raise Skipped(f"it needs {name} from the folder given by --shared")
        return self.shared / name

    def network(self, counts: str, seed: int, words: str = "") -> tuple[str, Json]:
        """The generator's arguments, with the seed that was asked for in place of `seed`, and its request."""
        arguments = f"{counts} {seed if self.seed is None else self.seed} {words}".strip()
        return arguments, generated(arguments)

    def shanghai(self) -> Json:
        return dict(json.loads(self.shared_path("data/shanghai/shanghai-1000.json").read_text()))

    def solve(self, request: Json, stop_at: float = 0, **solver: object) -> Run:
        return timed_solve([self.program], with_solver(request, **solver), stop_at)

    def solve_by_release(self, request: Json, **solver: object) -> Run | None:
        if self.release is None or self.peer_seconds == 0:
            return None
        spelt_out = CAUTIONS[request.get("caution", "paper")] | request
        spelt_out.pop("caution", None)
        return timed_solve([self.release], with_solver(spelt_out, **solver), self.peer_seconds)

    def kernel_seconds(self, task: str, request: Json) -> dict[str, float]:
        program = self.program.parent / "tests" / "bench" / "kernel_bench"
        return dict(
            json.loads(
                subprocess.check_output(
                    [program, task, "/dev/stdin"],
                    input=json.dumps(request),
                    text=True,
                    env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                )
            )
        )

    @functools.cached_property
    def good_plan(self) -> Json:
        """Shanghai with the plan that a default search finds."""
        return self.shanghai() | {"plan": {"open": self.solve(self.shanghai()).result["open"]}}

    @functools.cached_property
    def plain_seconds(self) -> dict[str, float]:
        """The plain method's time for one plan, separated to a `local` maximum or the `global` one."""
        return self.kernel_seconds("plain", self.good_plan)

    def report(self, what: str, figure: str, target: str, met: bool | None) -> None:
        """`met` is None where a peer that was skipped or cut short leaves the target undecided."""
        self.misses += met is False
        verdict = {True: "ok", False: "MISS", None: "?"}[met]
        print(f"{verdict:4} {what}: {figure} (target: {target})", flush=True)
