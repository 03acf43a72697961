"""Kills API nodes, workers, solvers and the database at random, and checks that no accepted job suffers.

Every job must succeed with its own answer, and the store must have seen it end once and get one result.
"""
import argparse
import collections
import contextlib
import http.client
import json
import os
import pathlib
import random
import signal
import sqlite3
import sys
import tempfile
import threading
import time

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "e2e"))

from harness import Server, wait_until  # noqa: E402
from postgres import AUDIT, Cluster  # noqa: E402
from solvers import numbered_network, solvers_of  # noqa: E402

CONFIG = """
[jobs]
threads = 1
lease_seconds = 2
max_attempts = 1000
max_interruptions = 1000
"""
BACKLOG = 12  # Unfinished jobs that the client keeps up, so that a kill finds work under way.
GONE = (OSError, http.client.HTTPException)


def request_for(number: int) -> bytes:
    """Its objective is 30 + number. Some are large enough to be stored in pieces, and some run in parts."""
    request = numbered_network(number) | {"name": str(number)}
    if number % 5 == 1:
        request["solver"] = {"method": "dshga", "seeds": 2}
    padding = bytes(random.Random(number).choices(b" \t\r\n", k=700_000)) if number % 25 == 0 else b""
    return json.dumps(request).encode() + padding


class Client(threading.Thread):
    """Submits numbered jobs, each under its own idempotency key until it is accepted. Some are reruns."""

    def __init__(self, apis: list[Server]) -> None:
        super().__init__(daemon=True)
        self.apis = apis
        self.accepted: list[str] = []
        self.done = threading.Event()

    def run(self) -> None:
        while not self.done.wait(0.02):
            with contextlib.suppress(*GONE):
                api = random.choice(self.apis)
                waiting = api.get(f"/v1/jobs?state=queued&limit={BACKLOG}").json().get("jobs", [])
                if len(waiting) < BACKLOG:
                    self.submit(api, len(self.accepted))

    def submit(self, api: Server, number: int) -> None:
        path = f"/v1/jobs/{self.accepted[-1]}/rerun" if number % 25 in (1, 2) else "/v1/jobs"
        reply = api.post(path, request_for(number), {"Idempotency-Key": str(number)})
        if reply.status == 202:
            self.accepted.append(reply.json()["id"])


class Postgres:
    """Two API nodes and two workers."""

    def __init__(self, stack: contextlib.ExitStack) -> None:
        self.cluster = stack.enter_context(Cluster())
        self.url = self.cluster.new_database()
        self.apis = [start_node(stack, "--role", "api", store=self.url) for _ in range(2)]
        self.workers = [start_node(stack, "--role", "worker", "--workers", "1", store=self.url)
                        for _ in range(2)]
        self.cluster.sql(self.url, AUDIT)
        self.victims = {"API node": 25, "worker": 40, "solver": 25, "database": 10}

    def ask(self, query: str) -> str:
        return self.cluster.sql(self.url, f"SET search_path = depotwise; {query}")

    def kill_database(self) -> None:
        self.cluster.kill()
        self.cluster.start()


class Sqlite:
    """One server, which is the database too."""

    AUDIT = """
    CREATE TABLE audit (what, job);
    CREATE TRIGGER result AFTER INSERT ON documents WHEN NEW.name = 'result'
      BEGIN INSERT INTO audit VALUES ('result', NEW.job); END;
    CREATE TRIGGER ending AFTER UPDATE ON jobs WHEN NEW.finished_at IS NOT NULL
      BEGIN INSERT INTO audit VALUES ('ending', NEW.number); END;
    """

    def __init__(self, stack: contextlib.ExitStack) -> None:
        self.apis = self.workers = [start_node(stack, "--workers", "1")]
        with contextlib.closing(sqlite3.connect(self.apis[0].store)) as database:
            database.executescript(self.AUDIT)
        self.victims = {"server": 75, "solver": 25}

    def ask(self, query: str) -> str:
        with contextlib.closing(sqlite3.connect(self.apis[0].store)) as database:
            return "\n".join("|".join(map(str, row)) for row in database.execute(query))


def start_node(stack: contextlib.ExitStack, *flags: str, store: str | None = None) -> Server:
    folder = pathlib.Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="depotwise-soak-")))
    node = Server(folder, *flags, config=CONFIG, store=store).start()
    stack.callback(node.close)
    return node


def kill_a_solver(workers: list[Server]) -> bool:
    for solver in (solver for worker in workers for solver in solvers_of(worker)):
        with contextlib.suppress(ProcessLookupError):
            os.kill(solver, signal.SIGKILL)
            return True
    return False


def kill(service: Postgres | Sqlite, victim: str, chance: random.Random) -> None:
    if victim == "solver":
        wait_until(lambda: kill_a_solver(service.workers), "a solver to kill")
    elif isinstance(service, Postgres) and victim == "database":
        service.kill_database()
    else:
        node = chance.choice(service.workers if victim == "worker" else service.apis)
        node.kill()
        node.start()


def check(service: Postgres | Sqlite, accepted: list[str]) -> None:
    wait_until(lambda: service.ask("SELECT count(*) FROM tasks") == "0", "the queue to empty")
    api = service.apis[0]
    for number, job_id in enumerate(accepted):
        reply = wait_until(lambda: (found := api.get(f"/v1/jobs/{job_id}/result")).status != 503 and found)
        assert reply.status == 200 and reply.json()["objective"] == 30 + number, (number, api.job(job_id))
    # The client's last submission may have been stored without its hearing so.
    stored = int(service.ask("SELECT count(*) FROM jobs"))
    assert stored - len(accepted) in (0, 1), f"{stored} jobs are stored for {len(accepted)} accepted"
    seen = service.ask("SELECT what, count(*), count(DISTINCT job) FROM audit GROUP BY what ORDER BY what")
    assert seen.split() == [f"ending|{stored}|{stored}", f"result|{stored}|{stored}"], seen


def soak(kind: type[Postgres] | type[Sqlite], kills: int, chance: random.Random, deadline: float) -> None:
    with contextlib.ExitStack() as stack:
        service = kind(stack)
        client = Client(service.apis)
        client.start()
        victims = chance.choices(list(service.victims), list(service.victims.values()), k=kills)
        for victim in victims:
            assert time.monotonic() < deadline, "out of time"
            time.sleep(chance.uniform(0, 0.15))
            kill(service, victim, chance)
        client.done.set()
        client.join()
        check(service, client.accepted)
        retried = service.ask("SELECT count(*) FROM jobs WHERE attempts > 1")
        print(f"{kind.__name__}: {kills} kills {dict(collections.Counter(victims))}\n"
              f"  {len(client.accepted)} jobs accepted, {retried} started more than once, "
              "each with exactly one result", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=1000, help="a quarter of them are on SQLite")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--minutes", type=float, default=30, help="fail if it takes longer")
    options = parser.parse_args()
    chance = random.Random(options.seed)
    deadline = time.monotonic() + 60 * options.minutes
    soak(Postgres, options.kills - options.kills // 4, chance, deadline)
    soak(Sqlite, options.kills // 4, chance, deadline)


if __name__ == "__main__":
    main()
