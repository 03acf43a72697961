"""Generated networks of real sizes, with default settings."""
from .bench import Bench, Json, Run, no_worse
from .cbc import run_cbc_on_each

FEATURES = {
    "products": "products=10",
    "single": "single",
    "sizes": "sizes plants direct transfer",
    "service": "service",
}
# A run that is past its target by this factor is stopped, and says how far it got.
PATIENCE = 1.25


def beside(ours: Run, release: Run | None) -> str:
    if release is None:
        return f"{ours}; the release was not run"
    return f"{ours}; the release {release}; {'over ' * release.stopped}{release.seconds / ours.seconds:.1f} ×"


def faster(ours: Run, release: Run | None, times: float) -> bool | None:
    if release is None:
        return None
    met = release.seconds >= times * ours.seconds
    return None if release.stopped and not met else met


def prove_within(bench: Bench, network: tuple[str, Json], seconds: float, megabytes: float) -> Run:
    name, request = network
    run = bench.solve(request, stop_at=PATIENCE * seconds)
    met = run.proved and run.seconds <= seconds and run.megabytes < megabytes
    bench.report(name, str(run), f"proved in {seconds} s and {megabytes:,} MB", met)
    return run


def hundreds_of_customers(bench: Bench) -> None:
    name, request = bench.network("5 50 500 52", 7, "caution=balanced")
    ours, release = bench.solve(request), bench.solve_by_release(request)
    bench.report(name, beside(ours, release), "proved, 10 ×", ours.proved and faster(ours, release, 10))


def thousands_of_customers(bench: Bench) -> None:
    words = "caution=balanced gap=0.001"
    large = prove_within(bench, bench.network("5 50 5000 52", 7, words), 60, 500)
    small = bench.solve(bench.network("5 50 500 52", 7, words)[1])
    ratio = large.seconds / small.seconds
    bench.report("against 500 customers", f"{ratio:.1f} × their {small.seconds:.1f} s", "15 ×", ratio <= 15)


def hundreds_of_centers(bench: Bench) -> None:
    prove_within(bench, bench.network("10 300 3000 52", 7, "caution=balanced gap=0.005"), 180, 1000)


def early_answer(bench: Bench) -> None:
    name, request = bench.network("10 300 3000 52", 7, "caution=balanced")
    run = bench.solve(request, time_limit_seconds=10)
    bench.report(f"{name}, limited to 10 s", str(run), "a plan and a bound", run.result["gap"] is not None)


def with_feature(bench: Bench, feature: str) -> None:
    """Always with ten products."""
    words = " ".join(dict.fromkeys([FEATURES["products"], FEATURES[feature], "caution=balanced gap=0.005"]))
    prove_within(bench, bench.network("5 50 500 52", 7, words), 300, 2000)


def features_beside_cbc(bench: Bench) -> None:
    requests = dict(bench.network("3 20 60 20", 1, words) for words in FEATURES.values())
    for (name, request), cbc in zip(requests.items(), run_cbc_on_each(bench, list(requests.values()))):
        run = bench.solve(request, stop_at=5)
        met = no_worse(run.objective, cbc.objective)
        undecided = met and cbc.cut_short and not run.proved
        bench.report(name, f"{run}; {cbc}", "in 5 s, as good as cbc in 120 s", None if undecided else met)


def semi_variance(bench: Bench) -> None:
    name, request = bench.network("3 20 100 100", 7, "caution=paper")
    request["ambiguity"] = {"type": "total_variation", "radius": 0.05}
    ours, release = bench.solve(request), bench.solve_by_release(request)
    met = release and no_worse(ours.objective, release.objective) and faster(ours, release, 10)
    bench.report(f"{name}, total variation 0.05", beside(ours, release), "10 ×, and no worse a plan", met)


def papers_objective(bench: Bench) -> None:
    name, request = bench.network("10 100 500 200", 1, "caution=paper")
    ours, release = bench.solve(request, stop_at=PATIENCE * 60), bench.solve_by_release(request)
    met = ours.seconds <= 60 and (release is None or no_worse(ours.objective, release.objective))
    undecided = met and (release is None or release.stopped)
    bench.report(name, beside(ours, release), "60 s, and no worse a plan", None if undecided else met)


def threads(bench: Bench) -> None:
    requests = dict([bench.network("5 50 5000 52", 7, "caution=balanced gap=0.001")])
    if bench.shared:
        requests["Shanghai"] = bench.shanghai()
    for name, request in requests.items():
        one, two = (bench.solve(request, threads=count) for count in (1, 2))
        ratio, same = one.seconds / two.seconds, one.answer == two.answer
        bench.report(
            f"{name}, on two threads against one",
            f"{two.seconds:.1f} s and {one.seconds:.1f} s, {ratio:.2f} ×, "
            f"{'the same' if same else 'another'} result",
            "1.8 ×, and the same result",
            ratio >= 1.8 and same,
        )
