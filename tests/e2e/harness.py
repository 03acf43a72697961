"""Starts `depotwise serve` on a free loopback port and talks to it."""
import dataclasses
import http.client
import json
import os
import pathlib
import re
import signal
import subprocess
import time
from collections.abc import Callable
from typing import Any

ROOT = pathlib.Path(__file__).resolve().parents[2]
PROGRAM = pathlib.Path(os.environ.get("DEPOTWISE", ROOT / "build" / "depotwise")).resolve()
SANITIZED = PROGRAM.exists() and b"san_init" in PROGRAM.read_bytes()
PATIENCE = 120.0
FINISHED = ("succeeded", "failed", "cancelled")


def wait_until(condition: Callable[[], Any], what: str = "a condition", timeout: float = PATIENCE) -> Any:
    """Polls until `condition` returns something true, and returns that."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return value


def small_network() -> dict:
    """Opening A alone costs 10 + 5 × 1 + 5 × 3 = 30, B alone 40 and both 40."""
    return {
        "name": "small",
        "network": {
            "centers": [{"id": "A", "fixed_cost": 10}, {"id": "B", "fixed_cost": 20}],
            "customers": [{"id": "x", "demand": 5}, {"id": "y", "demand": 5}],
            "outbound": {"cost": [[1, 3], [3, 1]]},
        },
        "risk": {"lambda": 1},
    }


def endless_network() -> dict:
    """Finds a plan at once, then searches until it is cancelled."""
    centers, customers = range(30), range(30)
    return {
        "name": "endless",
        "network": {
            "centers": [{"id": f"J{j}", "fixed_cost": 50 + j * 7 % 23} for j in centers],
            "customers": [{"id": f"K{k}", "demand": 5 + k % 7} for k in customers],
            "outbound": {"cost": [[1 + (j * 31 + k * 17 + j * k) % 19 for k in customers] for j in centers]},
        },
        "solver": {"method": "dshga", "generations": 1_000_000, "stall_generations": 0, "threads": 1,
                   "time_limit_seconds": 300},
    }


@dataclasses.dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self) -> str:
        return self.body.decode()

    def json(self) -> Any:
        return json.loads(self.body)


class Server:
    """One `depotwise serve`. After `stop` or `kill`, `start` brings it back on the same store."""

    def __init__(self, folder: pathlib.Path, *flags: object, config: str | None = None,
                 env: dict[str, str] | None = None, store: object = None, **popen: Any) -> None:
        self.folder = folder
        self.store = str(store or folder / "jobs.db")
        self.flags = [str(flag) for flag in flags]
        if config is not None:
            (folder / "depotwise.toml").write_text(config)
            self.flags += ["--config", str(folder / "depotwise.toml")]
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("DEPOTWISE_")}
        self.env = inherited | (env or {})
        self.popen = popen
        self.headers: dict[str, str] = {}  # sent with every request
        self.process: subprocess.Popen
        self.url = ""
        self.port = 0

    def start(self) -> "Server":
        port = [] if "--port" in self.flags else ["--port", "0"]
        with open(self.folder / "stdout", "wb") as out, open(self.folder / "log", "ab") as log:
            self.process = subprocess.Popen(
                [PROGRAM, "serve", *port, "--store", self.store, *self.flags],
                stdin=subprocess.DEVNULL, stdout=out, stderr=log, cwd=self.folder, env=self.env, **self.popen)

        def address() -> re.Match | None:
            assert self.process.poll() is None, f"the server ended:\n{self.log}"
            return re.search(r"listening on (https?://\S+:(\d+))\s", self.banner)

        found = wait_until(address, "the server to listen")
        self.url, self.port = found[1], int(found[2])
        return self

    @property
    def banner(self) -> str:
        return (self.folder / "stdout").read_text()

    @property
    def log(self) -> str:
        return (self.folder / "log").read_text(errors="replace")

    def stop(self) -> int:
        """Sends SIGTERM and returns the exit status."""
        self.process.send_signal(signal.SIGTERM)
        return self.process.wait(PATIENCE)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait(PATIENCE)

    def close(self) -> None:
        self.kill()
        assert not re.search(r"(WARNING|ERROR): \w+Sanitizer|runtime error:", self.log), self.log

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)

    def request(self, method: str, path: str, body: Any = None,
                headers: dict[str, str] | None = None) -> Reply:
        """Sends bytes as they are, and any other body as JSON."""
        sent = dict(self.headers)
        if body is not None and not isinstance(body, bytes):
            body = json.dumps(body).encode()
            sent["Content-Type"] = "application/json"
        connection = self.connect()
        try:
            connection.request(method, path, body, sent | (headers or {}))
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path: str, headers: dict[str, str] | None = None) -> Reply:
        return self.request("GET", path, None, headers)

    def post(self, path: str, body: Any = None, headers: dict[str, str] | None = None) -> Reply:
        return self.request("POST", path, body, headers)

    def delete(self, path: str, headers: dict[str, str] | None = None) -> Reply:
        return self.request("DELETE", path, None, headers)

    def submit(self, request: Any, headers: dict[str, str] | None = None) -> str:
        """Returns the new job's id."""
        reply = self.post("/v1/jobs", request, headers)
        assert reply.status == 202, reply.text
        return reply.json()["id"]

    def job(self, job_id: str) -> dict:
        reply = self.get(f"/v1/jobs/{job_id}")
        assert reply.status == 200, reply.text
        return reply.json()

    def wait(self, job_id: str, states: tuple[str, ...] = FINISHED) -> dict:
        """Returns the job once it is in one of `states`."""
        return wait_until(lambda: (job := self.job(job_id))["state"] in states and job, f"a job in {states}")

    def solve(self, request: Any) -> dict:
        """Returns the result."""
        job = self.wait(self.submit(request))
        assert job["state"] == "succeeded", job
        return self.get(f"/v1/jobs/{job['id']}/result").json()
