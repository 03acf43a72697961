"""The kernels and the search on the Shanghai case."""
import pathlib
import statistics

from matplotlib.figure import Figure

from .bench import Bench, Run

BEST_KNOWN = -481_789.81
OBJECTIVES = {
    "nominal": {"ambiguity": {"type": "nominal"}},
    "means": {"ambiguity": {"moments": "mean", "tolerance": 0}},
    "variances at tolerance 2": {"ambiguity": {"tolerance": 2}},
    "covariances": {"ambiguity": {"moments": "covariance", "tolerance": 0}},
    "Wasserstein 0.2": {"ambiguity": {"type": "wasserstein", "radius": 0.2}},
    "total variation 0.1": {"ambiguity": {"type": "total_variation", "radius": 0.1}},
    "semi-deviation": {"risk": {"measure": "semi_deviation"}},
    "variance": {"risk": {"measure": "variance"}},
    "CVaR": {"risk": {"measure": "cvar"}},
    "value at risk": {"risk": {"measure": "value_at_risk"}},
    "value at risk at tolerance 2": {"ambiguity": {"tolerance": 2}, "risk": {"measure": "value_at_risk"}},
}


def two_plain_plans(bench: Bench) -> float:
    """Taken at its shortest: without the global search that the plain method would need as well."""
    return 2 * bench.plain_seconds["local"]


def kernels(bench: Bench) -> None:
    lp = bench.kernel_seconds("second-stage", bench.good_plan)
    for peer, target in ("clp", 50), ("lemon", 6):
        ratio = lp[peer] / lp["ours"]
        bench.report(
            f"second stage against {peer}",
            f"{lp['ours'] * 1e6:.2f} µs and {lp[peer] * 1e6:.1f} µs, {ratio:.1f} ×",
            f"{target} ×",
            ratio >= target,
        )
    ours = bench.kernel_seconds("evaluation", bench.good_plan)["ours"]
    for depth, plain in bench.plain_seconds.items():
        bench.report(
            f"one plan against the plain method to a {depth} maximum",
            f"{ours * 1e3:.1f} ms and {plain:.1f} s, {plain / ours:.0f} ×",
            "200 ×",
            plain / ours >= 200,
        )


def default_search(bench: Bench) -> None:
    seeds = range(1, 11)
    runs = [bench.solve(bench.shanghai(), seed=seed) for seed in seeds]
    hits = sum(run.objective <= BEST_KNOWN for run in runs)
    bench.report(
        "seeds that reach the best known plan",
        f"{hits} of 10, the worst {max(r.objective for r in runs):,.2f}",
        "10",
        hits == 10,
    )
    seconds = [run.seconds for run in runs]
    figure = (f"median {statistics.median(seconds):.1f} s, longest {max(seconds):.1f} s, "
              f"{max(run.megabytes for run in runs):.0f} MB")
    released = [run for seed in seeds if (run := bench.solve_by_release(bench.shanghai(), seed=seed))]
    if released:
        ratio = sum(run.seconds for run in released) / sum(seconds)
        bench.report("a whole run", f"{figure}; {ratio:.1f} × the release over all seeds", "2 ×", ratio >= 2)
    else:
        bench.report("a whole run", f"{figure}; the release was not run", "2 ×", None)
    if bench.plot:
        draw_convergence(runs, bench.plot)


def draw_convergence(runs: list[Run], path: pathlib.Path) -> None:
    figure = Figure(figsize=(7, 3.2), layout="constrained")
    axes = figure.subplots()
    for run in runs:
        history = run.result["history"]
        gaps = [max(0, step["objective"] / -BEST_KNOWN + 1) * 100 for step in history]
        axes.step(
            [step["seconds"] for step in history] + [run.result["stats"]["seconds"]],
            gaps + gaps[-1:],
            where="post",
            alpha=0.7,
            marker=".",
        )
    axes.set_yscale("symlog", linthresh=0.01)
    axes.set(xlabel="seconds", ylabel="% above the best known", title="Shanghai, ten seeds")
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def other_objectives(bench: Bench) -> None:
    limit = 5 * two_plain_plans(bench)
    for name, change in OBJECTIVES.items():
        run = bench.solve(bench.shanghai() | change)
        bench.report(
            name,
            f"{run.seconds:.1f} s, {run.objective:,.2f}, {run.result['status']}",
            f"{limit:.0f} s",
            run.seconds <= limit,
        )
