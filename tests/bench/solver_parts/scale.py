"""The smallest requests, and the growth with scenarios."""
import json
import statistics

from .bench import ROOT, Bench


def more_scenarios(bench: Bench) -> None:
    shanghai = json.loads((ROOT / "examples" / "shanghai.json").read_text())
    for ambiguity in {"type": "nominal"}, {"type": "total_variation", "radius": 0.1}:
        costs = []
        for count in 1000, 10_000:
            shanghai["uncertainty"]["generate"]["count"] = count
            run = bench.solve(
                shanghai | {"ambiguity": ambiguity}, method="dshga", population=2, generations=0
            )
            costs.append(
                (run.result["stats"]["seconds"] / run.result["stats"]["plans_evaluated"], run.megabytes)
            )
        time, memory = (large / small for small, large in zip(*costs))
        bench.report(
            f"ten times the scenarios, {ambiguity['type']}",
            f"{time:.1f} × the time a plan, {memory:.1f} × the memory",
            "12 × each",
            max(time, memory) <= 12,
        )


def small_cases(bench: Bench) -> None:
    paths = sorted(
        path for path in (ROOT / "tests" / "cases").glob("*.json") if path.stem != "expected"
    )
    times = [
        1e3 * bench.solve(json.loads(path.read_text())).seconds
        for path in paths
        if "infeasible" not in path.stem
    ]
    median = statistics.median(times)
    bench.report(
        "the reference cases from the command line",
        f"median {median:.0f} ms, longest {max(times):.0f} ms",
        "50 ms",
        median < 50,
    )
