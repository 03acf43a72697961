"""Measures one solve on single-thread MPI ranks, and works out what more machines would give."""
import argparse
import contextlib
import dataclasses
import itertools
import json
import pathlib
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

from solver_parts.bench import ROOT, Bench, Json, Run, generated

sys.path.insert(0, str(ROOT / "tests" / "e2e"))

from mpirun import launcher  # noqa: E402

DELAY_SECONDS = 0.001
BYTES_A_SECOND = 1.25e9  # Of rank 0's network link: 10 Gbit/s.


@dataclasses.dataclass
class Traffic:
    """Of one rank, as mpi_probe.cpp prints it."""
    messages: float
    sent_bytes: float
    share_bytes: float
    busy_seconds: float


@dataclasses.dataclass
class RanksRun:
    run: Run
    megabytes: list[float]  # By rank, as is the traffic.
    traffic: list[Traffic]

    @property
    def memory(self) -> str:
        return ", ".join(f"{megabytes:.0f}" for megabytes in self.megabytes)


@contextlib.contextmanager
def saved(request: Json) -> Iterator[pathlib.Path]:
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(request, file)
        file.flush()
        yield pathlib.Path(file.name)


def solve(program: pathlib.Path, request: pathlib.Path, ranks: int, delay: float = 0) -> RanksRun:
    """One rank is the program with no launcher."""
    probe = program.resolve().parent / "tests" / "bench" / "libmpi_probe.so"
    # time writes its line in pieces, which those of another rank could split.
    measure = ["sh", "-c", 'f=$(mktemp); env time -o "$f" -f "peak ${OMPI_COMM_WORLD_RANK:-0} %M" "$@"; '
               'status=$?; cat "$f" >&2; rm "$f"; exit $status', "sh"]
    probed = ["env", f"LD_PRELOAD={probe}", f"PROBE_DELAY_SECONDS={delay}"]
    before = [*launcher(ranks), *measure, *probed] if ranks > 1 else measure
    start = time.perf_counter()
    done = subprocess.run([*before, program, "solve", request, "--json", "--threads", "1"],
                          stdin=subprocess.DEVNULL, capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(done.stderr)

    def by_rank(label: str) -> list[list[float]]:
        lines = re.findall(rf"{label} ([\d. ]+)", done.stderr)
        return [numbers[1:] for numbers in sorted([float(word) for word in line.split()] for line in lines)]

    megabytes = [kilobytes / 1024 for kilobytes, in by_rank("peak")]
    return RanksRun(Run(json.loads(done.stdout), seconds, max(megabytes)), megabytes,
                    [Traffic(*numbers) for numbers in by_rank("probe")])


def project(alone: float, two: RanksRun) -> None:
    """What rank 1 did is half of the work that divides. The rest of the two ranks' time does not divide."""
    leader, follower = two.traffic
    divided = 2 * follower.busy_seconds
    serial = two.run.seconds - follower.busy_seconds
    calls = follower.messages - 1
    order_bytes = leader.sent_bytes - follower.share_bytes
    print(f"     serial: {serial:.2f} s with MPI's start, {100 * serial / (serial + divided):.1f}% of the "
          f"work; {divided:.2f} s divide")
    print(f"     traffic with rank 1: a share of {follower.share_bytes / 1e6:.2f} MB, then {calls:,.0f} "
          f"calls with {order_bytes / 1e6:.2f} MB out and {follower.sent_bytes / 1e6:.2f} MB back")
    for machines in 16, 64:
        # From above: as if a share and an order were no smaller on more ranks. The answers only divide.
        moved = (machines - 1) * leader.sent_bytes + 2 * follower.sent_bytes
        seconds = serial + divided / machines + 2 * DELAY_SECONDS * calls + moved / BYTES_A_SECOND
        print(f"     {machines} single-core machines, 1 ms and 10 Gbit/s apart, if there are blocks for all: "
              f"{seconds:.2f} s, {alone / seconds:.1f} ×")


def speed(bench: Bench, program: pathlib.Path, network: str, repeats: int) -> None:
    with saved(generated(network)) as request:
        rounds = [[solve(program, request, *setup) for setup in ((1,), (2,), (2, DELAY_SECONDS))]
                  for _ in range(repeats)]
    one, two, delayed = (min(runs, key=lambda each: each.run.seconds) for runs in zip(*rounds))
    ratio = one.run.seconds / two.run.seconds
    same = one.run.answer == two.run.answer == delayed.run.answer
    bench.report(f"{network}, on two ranks against one",
                 f"{two.run.seconds:.2f} s and {one.run.seconds:.2f} s, {ratio:.2f} ×, "
                 f"{'the same' if same else 'another'} result",
                 "1.7 ×, and the same result", ratio >= 1.7 and same)
    print(f"     with 1 ms on every message: {delayed.run.seconds:.2f} s, "
          f"{one.run.seconds / delayed.run.seconds:.2f} ×")
    print(f"     MB by rank: {one.memory}; {two.memory}")
    project(one.run.seconds, two)


def memory(bench: Bench, program: pathlib.Path) -> None:
    drawn = {"uncertainty": {"generate": {"count": 20_000, "demand_cv": 0.2}}}
    with saved(generated("4 30 120 1 1") | drawn) as request:
        runs = [solve(program, request, ranks) for ranks in (1, 2, 4)]
    falls = all(after < before for fewer, more in itertools.pairwise(runs)
                for before, after in zip(fewer.megabytes, more.megabytes))
    bench.report("20,000 drawn scenarios, on 1, 2 and 4 ranks",
                 f"MB by rank: {'; '.join(each.memory for each in runs)}", "every rank's falls", falls)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=pathlib.Path, default=ROOT / "build" / "depotwise")
    parser.add_argument("--network", default="4 30 200 200 1 products=4", help="make_network.py's arguments")
    parser.add_argument("--repeats", type=int, default=5, help="of each timed run; the fastest counts")
    options = parser.parse_args()
    bench = Bench(options.program)
    speed(bench, options.program, options.network, options.repeats)
    memory(bench, options.program)
    return 1 if bench.misses else 0


if __name__ == "__main__":
    sys.exit(main())
