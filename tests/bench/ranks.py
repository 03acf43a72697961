"""Times one solve on one and two single-thread MPI ranks, and works out what more machines would give."""
import argparse
import dataclasses
import json
import pathlib
import re
import subprocess
import sys
import tempfile
import time

from solver_parts.bench import ROOT, Bench, Run, generated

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


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=pathlib.Path, default=ROOT / "build" / "depotwise")
    parser.add_argument("--network", default="4 30 200 200 1 products=4", help="make_network.py's arguments")
    parser.add_argument("--repeats", type=int, default=3, help="of each run; the fastest counts")
    parser.add_argument("--memory", action="store_true", help="also give the memory of four ranks")
    options = parser.parse_args()
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(generated(options.network), file)
        file.flush()
        request = pathlib.Path(file.name)
        rounds = [[solve(options.program, request, *setup) for setup in ((1,), (2,), (2, DELAY_SECONDS))]
                  for _ in range(options.repeats)]
        more = [solve(options.program, request, 4)] if options.memory else []
    one, two, delayed = (min(runs, key=lambda each: each.run.seconds) for runs in zip(*rounds))

    bench = Bench(options.program)
    ratio = one.run.seconds / two.run.seconds
    same = all(each.run.answer == one.run.answer for each in (two, delayed, *more))
    bench.report(f"{options.network}, on two ranks against one",
                 f"{two.run.seconds:.2f} s and {one.run.seconds:.2f} s, {ratio:.2f} ×, "
                 f"{'the same' if same else 'another'} result",
                 "1.7 ×, and the same result", ratio >= 1.7 and same)
    print(f"     with 1 ms on every message: {delayed.run.seconds:.2f} s, "
          f"{one.run.seconds / delayed.run.seconds:.2f} ×")
    for each in one, two, *more:
        print(f"     MB by rank: {', '.join(f'{megabytes:.0f}' for megabytes in each.megabytes)}")
    project(one.run.seconds, two)
    return 1 if bench.misses else 0


if __name__ == "__main__":
    sys.exit(main())
