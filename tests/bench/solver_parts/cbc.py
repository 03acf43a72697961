"""The `cbc` program, on the extensive form that `depotwise export` writes."""
import concurrent.futures
import dataclasses
import json
import math
import re
import subprocess
import tempfile
import time

from .bench import Bench, Json, Skipped

FULL_SECONDS = 120


@dataclasses.dataclass
class CbcRun:
    seconds: float
    objective: float
    proved: bool

    @property
    def cut_short(self) -> bool:
        return not self.proved and self.seconds < FULL_SECONDS

    def __str__(self) -> str:
        return f"cbc {self.objective:,.2f}, {'proved' if self.proved else 'unproved'} at {self.seconds:.1f} s"


def run_cbc(bench: Bench, request: Json) -> CbcRun:
    limit = min(FULL_SECONDS, bench.peer_seconds)
    with tempfile.NamedTemporaryFile(suffix=".mps") as mps:
        subprocess.run(
            [bench.program, "export", "-"], input=json.dumps(request), text=True, stdout=mps, check=True
        )
        start = time.perf_counter()
        log = subprocess.check_output(["cbc", mps.name, "seconds", str(limit), "solve"], text=True)
    found = re.search(r"^Objective value:\s+(\S+)", log, re.MULTILINE)
    proved = "Result - Optimal solution found" in log
    seconds = time.perf_counter() - start if proved else limit
    return CbcRun(seconds, float(found[1]) if found else math.inf, proved)


def run_cbc_on_each(bench: Bench, requests: list[Json]) -> list[CbcRun]:
    """Each has one core, and two run at a time."""
    if bench.peer_seconds == 0:
        raise Skipped("it needs cbc, and --peer-seconds is 0")
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda request: run_cbc(bench, request), requests))
