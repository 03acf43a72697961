"""Status polls beside nginx, their latency while every worker solves, and memory over many small jobs."""
import argparse
import concurrent.futures
import contextlib
import dataclasses
import json
import os
import pathlib
import re
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "e2e"))

import harness  # noqa: E402
from wire import metric  # noqa: E402

CONNECTIONS = 32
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
        rounds = [(wrk(server.url + path, options.seconds).rate, wrk(peer, options.seconds).rate)
                  for _ in range(5)]
    ours, theirs = (statistics.median(rates) for rates in zip(*rounds))
    ratios = sorted(a / b for a, b in rounds)
    print(f"polls of {len(body)} bytes: {ours:,.0f}/s, nginx {theirs:,.0f}/s; median ratio {ratios[2]:.2f} "
          f"({ratios[0]:.2f} to {ratios[-1]:.2f}), target 0.5 or more")
    return ratios[2] >= 0.5


def latency_while_solving(server: harness.Server, options: argparse.Namespace) -> bool:
    request = server.get("/v1/examples/shanghai").json()
    request["solver"] = {"method": "dshga", "generations": 1_000_000, "stall_generations": 0}
    workers = int(metric(server, "depotwise_workers"))
    jobs = [server.wait(server.submit(request), ("running",)) for _ in range(workers)]
    path = jobs[0]["links"]["self"]
    load = wrk(server.url + path, 5 * options.seconds)
    with nginx_serving(server.get(path).body, server.folder) as peer:
        floor = wrk(peer, 5 * options.seconds)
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


def main() -> int:
    parts = {"rate": poll_rate, "latency": latency_while_solving, "memory": memory_over_jobs}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=pathlib.Path, default=harness.PROGRAM)
    parser.add_argument("--shared", help="unused: this benchmark needs no data")
    parser.add_argument("--only", choices=parts)
    parser.add_argument("--seconds", type=int, default=3, help="of one run of wrk")
    parser.add_argument("--jobs", type=int, default=10_000)
    options = parser.parse_args()
    harness.PROGRAM = options.program.resolve()

    met = []
    for name in [options.only] if options.only else parts:
        with tempfile.TemporaryDirectory() as folder:
            server = harness.Server(pathlib.Path(folder)).start()
            try:
                met.append(parts[name](server, options))
            finally:
                server.close()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
