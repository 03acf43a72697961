"""How the service scales: two workers against one, claim time against stored jobs, and the store's limits."""
import argparse
import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "e2e"))

from postgres import Cluster  # noqa: E402


def jobs_per_second(cluster: Cluster, workers: int, request: dict, jobs: int) -> float:
    """From the first submission to the last result, through one API node and single-thread workers."""
    from harness import Server  # It reads $DEPOTWISE as it is imported.

    store = cluster.new_database()
    roles = [["--role", "api"]] + workers * [["--role", "worker", "--workers", "1"]]
    with tempfile.TemporaryDirectory() as scratch:
        nodes = []
        try:
            for role in roles:
                folder = pathlib.Path(tempfile.mkdtemp(dir=scratch))
                nodes.append(Server(folder, *role, store=store, config="[jobs]\nthreads = 1").start())
            start = time.monotonic()
            for job_id in [nodes[0].submit(request) for _ in range(jobs)]:
                job = nodes[0].get(f"/v1/jobs/{job_id}", {"Prefer": "wait=100"}).json()
                assert job["state"] == "succeeded", job
            return jobs / (time.monotonic() - start)
        finally:
            for node in nodes:
                node.close()


def compare_workers(cluster: Cluster, jobs: int, rounds: int) -> None:
    request = json.loads((ROOT / "examples" / "shanghai.json").read_text())
    request["uncertainty"]["generate"]["count"] = 100
    request["solver"] = {"method": "dshga"}
    print(f"{jobs} jobs of Shanghai with 100 scenarios, on PostgreSQL")
    ratios = []
    for _ in range(rounds):
        one, two = (jobs_per_second(cluster, workers, request, jobs) for workers in (1, 2))
        ratios.append(two / one)
        print(f"  one worker {one:.2f} jobs a second, two workers {two:.2f}: {two / one:.2f} x", flush=True)
    print(f"  median {statistics.median(ratios):.2f} x (target 1.8 x)")


def measure_queues(cluster: Cluster, queue_bench: pathlib.Path) -> None:
    print("PostgreSQL's queue", flush=True)
    subprocess.run([str(queue_bench), *(cluster.new_database() for _ in range(3))], check=True)
    print("SQLite's queue", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([str(queue_bench), *(f"{scratch}/{name}.db" for name in "abc")], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=pathlib.Path, default=ROOT / "build" / "depotwise")
    parser.add_argument("--shared", type=pathlib.Path, help="not needed by this benchmark")
    parser.add_argument("--only", choices=["workers", "queue"])
    parser.add_argument("--jobs", type=int, default=20)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    os.environ["DEPOTWISE"] = str(options.program)
    with Cluster(durable=True) as cluster:
        if options.only != "queue":
            compare_workers(cluster, options.jobs, options.rounds)
        if options.only != "workers":
            measure_queues(cluster, options.program.with_name("queue_bench"))


if __name__ == "__main__":
    main()
