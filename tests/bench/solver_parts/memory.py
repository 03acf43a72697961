"""The estimate by which a job is admitted, against the peak that it then reaches."""
import json
import subprocess

from .bench import ROOT, Bench, Json, generated, with_solver

NETWORKS = [
    "3 20 60 20 1",
    "5 50 500 52 7 caution=balanced",
    "5 50 5000 52 7 caution=balanced gap=0.001",
    "10 300 3000 52 7 caution=balanced gap=0.005",
    "5 50 500 52 7 products=10 caution=balanced gap=0.005",
    "5 50 500 52 7 single caution=balanced gap=0.005",
    "5 50 500 52 7 sizes plants direct transfer caution=balanced gap=0.005",
    "10 100 500 200 1 caution=paper",
]
EXAMPLES = "small", "national", "shanghai"


def estimated_megabytes(bench: Bench, request: Json) -> float:
    command = [bench.program, "validate", "-", "--json"]
    validation = json.loads(subprocess.check_output(command, input=json.dumps(request), text=True))
    return float(validation["size"]["memory_bytes"]) / 2**20


def estimates(bench: Bench) -> None:
    requests = {name: json.loads((ROOT / "examples" / f"{name}.json").read_text()) for name in EXAMPLES}
    for name, request in (requests | {words: generated(words) for words in NETWORKS}).items():
        request = with_solver(request, threads=2)
        estimate, peak = estimated_megabytes(bench, request), bench.solve(request, stop_at=30).megabytes
        bench.report(name, f"{estimate:,.0f} MB estimated and {peak:,.0f} MB used, {estimate / peak:.1f} ×",
                     "1 to 3 ×", peak <= estimate <= 3 * peak)
