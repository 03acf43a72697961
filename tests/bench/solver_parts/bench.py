"""What the parts of the solver benchmark share: inputs, timed runs and the report."""
import dataclasses
import functools
import json
import os
import pathlib
import subprocess
import sys
import tempfile
import time
from typing import Any

Json = dict[str, Any]


class Skipped(Exception):
    pass


@dataclasses.dataclass
class Run:
    result: Json
    seconds: float  # Of the whole process, reading the request included.
    megabytes: float

    @property
    def objective(self) -> float:
        return float(self.result["objective"])


@dataclasses.dataclass
class Bench:
    root: pathlib.Path
    program: pathlib.Path
    shared: pathlib.Path | None
    plot: pathlib.Path | None
    misses: int = 0

    def shared_path(self, name: str) -> pathlib.Path:
        if self.shared is None:
            raise Skipped(f"it needs {name} from the folder given by --shared")
        return self.shared / name

    def tool(self, name: str, arguments: str) -> Json:
        return dict(
            json.loads(
                subprocess.check_output(
                    [sys.executable, self.shared_path(f"tools/{name}.py"), *arguments.split()]
                )
            )
        )

    def shanghai(self) -> Json:
        return dict(json.loads(self.shared_path("data/shanghai/shanghai-1000.json").read_text()))

    def orlib_optima(self) -> dict[str, float]:
        lines = self.shared_path("data/orlib/optima.txt").read_text().splitlines()
        return {name: float(value) for name, value in map(str.split, lines)}

    def solve(self, request: Json, **solver: object) -> Run:
        with tempfile.TemporaryDirectory() as folder:
            source, peak = pathlib.Path(folder, "request.json"), pathlib.Path(folder, "peak")
            source.write_text(json.dumps(request | {"solver": solver}))
            start = time.perf_counter()
            # A child would count this process's memory as its own, so GNU time stands between.
            output = subprocess.check_output(
                ["time", "-f", "%M", "-o", peak, self.program, "solve", source, "--json"]
            )
            seconds = time.perf_counter() - start
            return Run(json.loads(output), seconds, int(peak.read_text()) / 1024)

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

    def report(self, what: str, figure: str, target: str, met: bool) -> None:
        self.misses += not met
        print(f"{'ok  ' if met else 'MISS'} {what}: {figure} (target: {target})", flush=True)
