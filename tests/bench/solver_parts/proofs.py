"""Proofs by `exact`, beside the `cbc` program."""
from .bench import Bench, Json, generated
from .cbc import run_cbc_on_each


def risk_neutral_shanghai(bench: Bench, scenarios: int) -> Json:
    request = bench.shanghai()
    return request | {
        "uncertainty": {"scenarios": request["uncertainty"]["scenarios"][:scenarios]},
        "ambiguity": {"type": "nominal"},
        "risk": {"lambda": 1},
    }


def beside_cbc(bench: Bench) -> None:
    requests = {name: generated(name) for name in ("3 25 50 50", "5 50 100 50")}
    requests |= {f"Shanghai's first {count}": risk_neutral_shanghai(bench, count) for count in (200, 20)}
    for (name, request), cbc in zip(requests.items(), run_cbc_on_each(bench, list(requests.values()))):
        ours = bench.solve(request, method="exact", threads=1)
        ratio = cbc.seconds / ours.seconds
        bench.report(
            f"proof of {name}",
            f"{ours.objective:,.2f} in {ours.seconds:.2f} s; {cbc}; {ratio:.0f} ×",
            "10 ×",
            ratio >= 10 and ours.proved and ours.objective <= cbc.objective + 0.01,
        )
    run = bench.solve(risk_neutral_shanghai(bench, 1000), method="exact", stop_at=60)
    bench.report("proof of Shanghai's 1,000 scenarios", str(run), "60 s", run.proved)
