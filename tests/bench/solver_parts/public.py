"""Public instances, held against their published values, with default settings."""
import dataclasses
import fnmatch
from collections.abc import Iterator

from .bench import Bench, Json, output_of


@dataclasses.dataclass
class Target:
    seconds: float
    share: float | None = None  # How far above the published value a plan may be. None asks for a proof.

    def __str__(self) -> str:
        what = "proved" if self.share is None else f"within {100 * self.share:g}%"
        return f"{what} in {self.seconds:g} s"


TARGETS = {
    "p-median": Target(30),
    "avella": Target(10),
    "uncapacitated": Target(10),
    "orlib": Target(10),
    "holmberg": Target(30),
    "yang": Target(45, 0.001),
    "fernandes": Target(45, 0.001),
    "mauri": Target(45, 0.001),
}
EXCEPTIONS = {"uncapacitated/ga250a-1": Target(60, 0)}
ROUNDING = 1e-6  # Of a published value.


def instances(bench: Bench, collection: str) -> Iterator[tuple[str, float, Json]]:
    """Each one's name, published value and request."""
    orlib = collection == "orlib"
    values = bench.shared_path("data/orlib/optima.txt" if orlib else "data/benchmarks/values.txt")
    script = bench.shared_path("tools/orlib_request.py" if orlib else "tools/benchmark_request.py")
    for name, value, *_ in map(str.split, values.read_text().splitlines()):
        folder, _, own_name = name.rpartition("/")
        if (orlib or folder == collection) and fnmatch.fnmatch(own_name, bench.instances):
            yield name, float(value), output_of(script, name)


def solve_collection(bench: Bench, collection: str) -> None:
    for name, published, request in instances(bench, collection):
        target = EXCEPTIONS.get(name, TARGETS[collection])
        run = bench.solve(request, stop_at=target.seconds)
        excess = run.objective / published - 1
        equal = abs(excess) <= ROUNDING
        met = run.proved and equal if target.share is None else excess <= target.share + ROUNDING
        place = "at" if equal else f"{100 * abs(excess):.3f}% {'above' if excess > 0 else 'below'}"
        bench.report(name, f"{run}; {place} the published value", str(target), met)
