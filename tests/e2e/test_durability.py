"""Nothing that was accepted is lost: to a kill, a shutdown, a full disk or an upgrade."""
import contextlib
import http.client
import itertools
import os
import random
import resource
import signal
import sqlite3
import threading
import time

from harness import endless_network, wait_until
from solvers import is_alive, numbered_network, result_of, solvers_of, timed_network, wait_for_plan


def is_intact(store):
    with contextlib.closing(sqlite3.connect(store)) as database:
        return (database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
                and not database.execute("PRAGMA foreign_key_check").fetchall())


def test_fifty_kills_at_random_moments_lose_no_accepted_job(start_server):
    moments = random.Random(1)
    server = start_server()
    numbers = itertools.count()
    accepted = {}
    solvers = set()

    def submit_until_killed():
        with contextlib.suppress(OSError, http.client.HTTPException):
            for pause in itertools.count():
                number = next(numbers)
                accepted[server.submit(numbered_network(number))] = number
                time.sleep(0.01 * pause)

    for kill in range(50):
        client = threading.Thread(target=submit_until_killed)
        client.start()
        if kill % 10 == 0:  # However slow the machine, these find the server at work.
            solvers.update(wait_until(lambda: solvers_of(server), "a solver"))
        time.sleep(moments.uniform(0, 0.1))
        solvers.update(solvers_of(server))
        server.kill()
        client.join()
        server.start()
    assert accepted, "the kills found the server idle"
    for job_id, number in accepted.items():
        assert result_of(server, job_id)["objective"] == 30 + number
    wait_until(lambda: not any(map(is_alive, solvers)), "orphans to end")
    assert server.stop() == 0 and is_intact(server.store)


def test_after_a_kill_no_solver_remains_and_the_job_resumes_from_its_plan(start_server):
    server = start_server(config="[jobs]\nstop_grace_seconds = 60\nlease_seconds = 3600")
    request = endless_network()
    request["solver"]["local_search"] = False  # so that a fresh start begins far from the saved plan
    job_id = server.submit(request)
    first = wait_for_plan(server, job_id)
    wait_until(lambda: server.job(job_id)["progress"]["generation"] > first["generation"] + 20, "a good plan")
    before = server.get(f"/v1/jobs/{job_id}")
    [solver] = solvers_of(server)
    os.kill(solver, signal.SIGSTOP)  # It cannot leave by itself.
    server.kill()
    wait_until(lambda: not is_alive(solver), "the orphan to end")

    server.start()
    wait_until(lambda: solvers_of(server), "a second attempt")
    stale = server.job(job_id)["progress"]
    wait_until(lambda: (now := server.job(job_id)["progress"]) != stale and now["generation"], "its search")
    server.post(f"/v1/jobs/{job_id}/cancel")
    history = result_of(server, job_id)["history"]
    resumed_at = min(step["objective"] for step in history if step["generation"] == history[0]["generation"])
    assert resumed_at <= before.json()["progress"]["objective"] + 1e-6
    assert server.job(job_id)["started_at"] == before.json()["started_at"]


def test_sigterm_lets_running_jobs_end_and_starts_no_more(start_server):
    server = start_server("--workers", 1, config="[jobs]\ndrain_seconds = 100")
    running = server.submit(timed_network(1.5))
    waiting = server.submit(numbered_network(2))
    [solver] = wait_until(lambda: solvers_of(server))
    os.kill(solver, signal.SIGTERM)  # A service manager signals every process.
    assert server.stop() == 0
    assert f"job {running} succeeded" in server.log and f"job {waiting} starts" not in server.log
    assert "died" not in server.log
    assert result_of(server.start(), waiting)["objective"] == 32


def test_a_job_that_outlasts_the_drain_goes_back_at_no_cost(start_server):
    server = start_server(config="[jobs]\ndrain_seconds = 0.1\nmax_attempts = 1\nmax_interruptions = 1")
    job_id = server.submit(endless_network())
    seen = wait_for_plan(server, job_id)
    [solver] = solvers_of(server)
    assert server.stop() == 0 and not is_alive(solver)
    server.start().wait(job_id, ("running",))
    server.post(f"/v1/jobs/{job_id}/cancel")
    assert result_of(server, job_id)["objective"] <= seen["objective"] + 1e-6


def test_a_full_disk_refuses_new_jobs_and_loses_none(start_server):
    server = start_server()
    done = server.submit(numbered_network(1))
    server.wait(done)
    running = server.submit(timed_network(1))
    server.wait(running, ("running", "succeeded"))

    def limit_files(size):
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    limit_files(4096)
    refusal = server.post("/v1/jobs", numbered_network(2))
    assert refusal.status == 503 and "Retry-After" in refusal.headers
    wait_until(lambda: server.get("/readyz").status == 503, "the probe to fail")
    assert result_of(server, done)["objective"] == 31
    wait_until(lambda: not solvers_of(server), "a result with nowhere to go")

    limit_files(resource.RLIM_INFINITY)
    assert result_of(server, running)["stop_reason"] == "time_limit"
    assert server.solve(numbered_network(3))["objective"] == 33
    assert server.get("/readyz").status == 200
    assert len(server.get("/v1/jobs").json()["jobs"]) == 3
    assert server.stop() == 0 and is_intact(server.store)


def test_jobs_are_removed_after_their_retention(start_server):
    server = start_server(config=f"[jobs]\nretention_days = {0.1 / 86400}")
    running = server.submit(endless_network())
    ended = server.submit(numbered_network(0))
    wait_until(lambda: server.get(f"/v1/jobs/{ended}").status == 404, "the job to be removed")
    assert server.job(running)["state"] == "running"
