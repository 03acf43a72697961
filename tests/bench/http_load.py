"""Status polls beside nginx and while every worker solves, memory over many small jobs, and small submits
while another key sends the heaviest requests."""
import argparse
import collections
import concurrent.futures
import contextlib
import dataclasses
import gzip
import json
import math
import os
import pathlib
import random
import re
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "e2e"))

import harness  # noqa: E402
from loads import many_lanes, many_scenarios  # noqa: E402
from solvers import read_proc, solvers_of  # noqa: E402
from wire import bearer, connect, form, head, key_entry, metric  # noqa: E402

CONNECTIONS = 32
GREEDY, MODEST = "greedy-0123456789abcdefghijklmn", "modest-0123456789abcdefghijklmn"
# One worker, as depotwise has one event loop; no access log, as depotwise logs no successful poll.
NGINX = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
  access_log off; keepalive_requests 100000000; open_file_cache max=10; default_type application/json;
  client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
  server {{ listen 127.0.0.1:{port}; root .; }}
}}
"""


@dataclasses.dataclass
class Load:
    rate: float
    p99_ms: float


def wrk(url: str, seconds: int) -> Load:
    report = subprocess.run(["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "--latency", url],
                            check=True, capture_output=True, text=True).stdout
    assert "Non-2xx" not in report and "Socket errors" not in report, report
    [rate] = re.findall(r"Requests/sec:\s+([\d.]+)", report)
    [(p99, unit)] = re.findall(r"99%\s+([\d.]+)(us|ms|s)", report)
    return Load(float(rate), float(p99) * {"us": 1e-3, "ms": 1, "s": 1e3}[unit])


@contextlib.contextmanager
def nginx_serving(body: bytes, folder: pathlib.Path) -> Iterator[str]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    (folder / "job").write_bytes(body)
    (folder / "nginx.conf").write_text(NGINX.format(port=port))
    program = shutil.which("nginx") or "/usr/sbin/nginx"
    with subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            harness.wait_until((folder / "nginx.pid").exists, "nginx to listen", 10)
            yield f"http://127.0.0.1:{port}/job"
        finally:
            process.terminate()


def poll_rate(server: harness.Server, options: argparse.Namespace) -> bool:
    path = server.wait(server.submit(harness.small_network()))["links"]["self"]
    body = server.get(path).body
    with nginx_serving(body, server.folder) as peer:
        rates: dict[str, list[float]] = {server.url + path: [], peer: []}
        # The machine's speed drifts by more than the two differ, so runs are short and take turns to lead.
        for turn in range(options.rounds):
            for url in reversed(rates) if turn % 2 else rates:
                rates[url].append(wrk(url, 1).rate)
    ours, theirs = rates.values()
    low, ratio, high = statistics.quantiles(a / b for a, b in zip(ours, theirs))
    print(f"polls of {len(body)} bytes: {statistics.median(ours):,.0f}/s, "
          f"nginx {statistics.median(theirs):,.0f}/s; "
          f"median ratio {ratio:.2f} (quartiles {low:.2f} and {high:.2f}), target 1 or more")
    return ratio >= 1


def latency_while_solving(server: harness.Server, options: argparse.Namespace) -> bool:
    request = server.get("/v1/examples/shanghai").json()
    request["solver"] = {"method": "dshga", "generations": 1_000_000, "stall_generations": 0}
    workers = int(metric(server, "depotwise_workers"))
    jobs = [server.wait(server.submit(request), ("running",)) for _ in range(workers)]
    path = jobs[0]["links"]["self"]
    load = wrk(server.url + path, options.seconds)
    with nginx_serving(server.get(path).body, server.folder) as peer:
        floor = wrk(peer, options.seconds)
    assert metric(server, "depotwise_workers_busy") == workers, "a solve ended before the measurement did"
    for job in jobs:
        server.delete(job["links"]["self"])
    print(f"while {workers} workers solve on {os.cpu_count()} cores: {load.rate:,.0f} polls/s, "
          f"p99 {load.p99_ms:.1f} ms, target under 20; nginx under the same load {floor.p99_ms:.1f} ms")
    return load.p99_ms < 20


def memory_over_jobs(server: harness.Server, options: argparse.Namespace) -> bool:
    def solve(_: int) -> None:
        reply = server.post("/v1/jobs?include=result", harness.small_network(), {"Prefer": "wait=100"})
        assert json.loads(reply.body)["result"]["open"] == ["A"], reply.text

    resident, start = [], time.monotonic()
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        for _ in range(10):
            list(pool.map(solve, range(options.jobs // 10)))
            resident.append(metric(server, "process_resident_memory_bytes") / 1e6)
    growth = resident[-1] / resident[4] - 1
    print(f"{options.jobs:,} jobs at {options.jobs / (time.monotonic() - start):.0f}/s; "
          f"resident MB after each tenth: {' '.join(f'{size:.1f}' for size in resident)}; "
          f"the second half adds {growth:.1%}, target under 3%")
    return growth < 0.03


def largest_request() -> bytes:
    """Just under the 128 MiB of a body, in numbers that neither repeat nor compress well."""
    request = many_lanes(1_000) | {"ambiguity": {"type": "nominal"}, "uncertainty": {"scenarios": "HERE"}}
    draw = random.Random(1).random
    scenarios = ",".join(json.dumps({"outbound_cost": [[draw() for _ in range(32)] for _ in range(32)]})
                         for _ in range(6_300))
    return json.dumps(request).replace('"HERE"', f"[{scenarios}]").encode()


def heaviest_requests(server: harness.Server) -> dict[str, Callable[[], Callable[[], int]]]:
    """For each kind, what prepares a function that sends one such request and returns its status."""
    key = bearer(GREEDY)

    def posting(path: str, body: bytes, headers: dict[str, str] | None = None) -> Callable[[], int]:
        def send() -> int:
            reply = server.post(path, body, key | (headers or {}))
            if reply.status == 202:
                server.delete(reply.headers["Location"], key)
            return reply.status
        return send

    def stored(request: object) -> str:
        path = f"/v1/jobs/{server.submit(request, key)}"
        server.post(f"{path}/cancel", None, key)
        return path

    def reading(path: str, most_bytes: float) -> Callable[[], int]:
        def read() -> int:
            asking = head(f"GET {path}", f"Authorization: Bearer {GREEDY}", "Connection: close")
            with connect(server, asking) as connection:
                status, received = int(connection.recv(12, socket.MSG_WAITALL)[9:]), 0
                while received < most_bytes and (piece := connection.recv(1 << 20)):
                    received += len(piece)
                return status
        return read

    def patch() -> bytes:
        removals = [{"op": "remove", "path": "/list/0"}] * 9_998
        return json.dumps([{"op": "add", "path": "/list", "value": [0] * 20_000_000}, *removals,
                           {"op": "remove", "path": "/list"}]).encode()

    def tables() -> tuple[bytes, dict[str, str]]:
        ids = [str(n) for n in range(2_200)]  # The cells are counted once as read and once as built.
        rows = [",K".join(["", *ids]), *(f"J{n}" + ",7" * len(ids) for n in ids)]
        body, headers = form({
            "centers.csv": "\n".join(["id,fixed_cost", *(f"J{n},9" for n in ids)]).encode(),
            "customers.csv": "\n".join(["id,demand", *(f"K{n},1" for n in ids)]).encode(),
            "outbound.csv": "\n".join(rows).encode()})
        return gzip.compress(body), headers | {"Content-Encoding": "gzip"}

    return {
        "lanes": lambda: posting("/v1/validate", json.dumps(many_lanes(9_500_000)).encode()),
        "scenarios": lambda: reading(stored(many_scenarios(5_000)) + "/scenarios", math.inf),
        "abandoned": lambda: reading(stored(many_scenarios(5_000)) + "/scenarios", 0),
        "submits": lambda: posting("/v1/jobs", largest_request()),
        "downloads": lambda: reading(stored(largest_request()) + "/request", math.inf),
        "reruns": lambda: posting(stored(largest_request()) + "/rerun", b'{"name": "again"}'),
        "patches": lambda: posting(stored(harness.small_network()) + "/rerun", patch()),
        "imports": lambda: posting("/v1/import", *tables()),
    }


def resident_megabytes(server: harness.Server) -> float:
    """Of the server and its children."""
    sizes = (read_proc(pid, "statm") for pid in (server.process.pid, *solvers_of(server)))
    pages = sum(int(size.split()[1]) for size in sizes if size)
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def submit_beside(server: harness.Server, kind: str, send: Callable[[], int],
                  options: argparse.Namespace) -> bool:
    statuses: collections.Counter = collections.Counter()
    done = threading.Event()

    def flood() -> None:
        while not done.is_set():
            statuses[status := send()] += 1
            done.wait(0.5 if status >= 400 else 0)

    waits, peak, until = [], 0.0, time.monotonic() + options.seconds
    with concurrent.futures.ThreadPoolExecutor(options.flood) as pool:
        floods = [pool.submit(flood) for _ in range(options.flood)]
        try:
            while not all(each.done() for each in floods):
                start = time.monotonic()
                server.submit(harness.small_network(), bearer(MODEST))
                waits.append(time.monotonic() - start)
                peak = max(peak, resident_megabytes(server))
                if start > until:
                    done.set()
                time.sleep(0.1)
        finally:
            done.set()
    for each in floods:
        each.result()
    print(f"beside {kind} on {options.flood} connections, answered {dict(statuses)}: {len(waits)} submits, "
          f"median {statistics.median(waits):.3f} s, slowest {max(waits):.3f} s, target under 1; "
          f"peak {peak:,.0f} MB", flush=True)
    return max(waits) < 1 and min(statuses) < 400


def submit_beside_heaviest(server: harness.Server, options: argparse.Namespace) -> bool:
    kinds = heaviest_requests(server)
    return all([submit_beside(server, kind, kinds[kind](), options) for kind in options.kind or kinds])


def main() -> int:
    parts = {"rate": poll_rate, "latency": latency_while_solving, "memory": memory_over_jobs,
             "fairness": submit_beside_heaviest}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=pathlib.Path, default=harness.PROGRAM)
    parser.add_argument("--shared", help="unused: this benchmark needs no data")
    parser.add_argument("--only", choices=parts)
    parser.add_argument("--rounds", type=int, default=50, help="of a second's polls on each server")
    parser.add_argument("--seconds", type=int, default=15, help="of polls beside solves, and of each flood")
    parser.add_argument("--jobs", type=int, default=10_000)
    parser.add_argument("--flood", type=int, default=10, help="connections that send the heaviest requests")
    parser.add_argument("--kind", action="append", help="of those requests, as the output names them")
    options = parser.parse_args()
    harness.PROGRAM = options.program.resolve()

    met = []
    for name in [options.only] if options.only else parts:
        with tempfile.TemporaryDirectory() as folder:
            keys = {"DEPOTWISE_ACCESS_KEYS": f"{key_entry('greedy', GREEDY)},{key_entry('modest', MODEST)}"}
            server = harness.Server(pathlib.Path(folder), env=keys if name == "fairness" else {}).start()
            try:
                met.append(parts[name](server, options))
            finally:
                server.close()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
