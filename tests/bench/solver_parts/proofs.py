"""Proofs, beside the `cbc` program on the extensive form and on OR-Library."""
import concurrent.futures
import dataclasses
import json
import math
import re
import subprocess
import tempfile
import time

from .bench import Bench, Json

CBC_SECONDS = 120
# The best that CBC or HiGHS had reached on the extensive form in 120 s.
TO_MATCH = {"3 25 50 50": -60_295.83, "5 50 100 50": -117_965.45}


@dataclasses.dataclass
class CbcRun:
    seconds: float
    objective: float
    proved: bool


def risk_neutral_shanghai(bench: Bench, scenarios: int) -> Json:
    request = bench.shanghai()
    return request | {
        "uncertainty": {"scenarios": request["uncertainty"]["scenarios"][:scenarios]},
        "ambiguity": {"type": "nominal"},
        "risk": {"lambda": 1},
    }


def run_cbc(bench: Bench, request: Json) -> CbcRun:
    with tempfile.NamedTemporaryFile(suffix=".mps") as mps:
        subprocess.run(
            [bench.program, "export", "-"], input=json.dumps(request), text=True, stdout=mps, check=True
        )
        start = time.perf_counter()
        log = subprocess.check_output(["cbc", mps.name, "seconds", str(CBC_SECONDS), "solve"], text=True)
    found = re.search(r"^Objective value:\s+(\S+)", log, re.MULTILINE)
    proved = "Result - Optimal solution found" in log
    return CbcRun(
        time.perf_counter() - start if proved else CBC_SECONDS, float(found[1]) if found else math.inf, proved
    )


def beside_cbc(bench: Bench) -> None:
    """Each solver has one core, and two run at a time."""
    requests = {name: bench.tool("make_network", name) for name in TO_MATCH}
    requests |= {f"Shanghai's first {count}": risk_neutral_shanghai(bench, count) for count in (200, 20)}
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        theirs = list(pool.map(lambda request: run_cbc(bench, request), requests.values()))
    for (name, request), cbc in zip(requests.items(), theirs):
        ours = bench.solve(request, method="exact", threads=1)
        ratio = cbc.seconds / ours.seconds
        bench.report(
            f"proof of {name}",
            f"{ours.objective:,.2f} in {ours.seconds:.2f} s; cbc {cbc.objective:,.2f} "
            f"{'proved' if cbc.proved else 'unproved'} at {cbc.seconds:.1f} s; {ratio:.0f} ×",
            "10 ×",
            ratio >= 10 and ours.result["status"] == "optimal" and ours.objective <= cbc.objective + 0.01,
        )
        if name in TO_MATCH:
            found = bench.solve(
                request, method="dshga", threads=1, time_limit_seconds=0.95 * CBC_SECONDS / 20
            )
            target = min(cbc.objective, TO_MATCH[name])
            bench.report(
                f"search of {name}",
                f"{found.objective:,.2f} in {found.seconds:.1f} s",
                f"{target:,.2f} in {CBC_SECONDS / 20:g} s",
                found.objective <= target + 0.01 and found.seconds <= CBC_SECONDS / 20,
            )


def at_scale(bench: Bench) -> None:
    small = []
    for name, optimum in bench.orlib_optima().items():
        run = bench.solve(bench.tool("orlib_request", name), method="exact", time_limit_seconds=60)
        right = run.result["status"] == "optimal" and math.isclose(run.objective, optimum, rel_tol=1e-8)
        if "_" in name:
            bench.report(
                name,
                f"{run.seconds:.1f} s, gap {run.result['gap']:.1e}",
                "the published optimum in 60 s",
                right,
            )
        else:
            small.append((run.seconds, right))
    bench.report(
        "small OR-Library instances proved at their published optima",
        f"{sum(right for _, right in small)}, the slowest in {max(small)[0]:.2f} s",
        str(len(small)),
        all(right for _, right in small),
    )
    run = bench.solve(risk_neutral_shanghai(bench, 1000), method="exact", time_limit_seconds=60)
    bench.report(
        "Shanghai's 1,000 scenarios",
        f"{run.objective:,.2f} in {run.seconds:.1f} s, gap {run.result['gap']:.1e}",
        "proved in 60 s",
        run.result["status"] == "optimal",
    )
