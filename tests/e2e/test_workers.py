"""Solvers run in supervised children: whatever one does, its job ends properly and no other is touched."""
import os
import resource
import signal

import pytest

from harness import SANITIZED, endless_network, wait_until
from solvers import is_alive, numbered_network, read_proc, result_of, solvers_of, timed_network, wait_for_plan
from test_openapi import Auditor

PATIENT = "[jobs]\nstop_grace_seconds = 60\n"


def test_a_solver_yields_to_the_server_and_holds_nothing_of_it(start_server):
    server = start_server(env={"DEPOTWISE_WEBHOOKS_SECRET": "hunter2"})
    open_connection = server.connect()
    open_connection.connect()
    wait_for_plan(server, server.submit(endless_network()))
    [solver] = solvers_of(server)
    descriptors = [os.readlink(entry) for entry in os.scandir(f"/proc/{solver}/fd")]
    assert all(descriptor.startswith("pipe:") for descriptor in descriptors), descriptors
    assert "hunter2" not in read_proc(solver, "environ")
    niceness = os.getpriority(os.PRIO_PROCESS, server.process.pid)
    assert os.getpriority(os.PRIO_PROCESS, solver) == min(niceness + 10, 19)


def test_cancel_keeps_the_best_plan_so_far(start_server):
    server = start_server(config=PATIENT)
    job_id = server.submit(endless_network())
    seen = wait_for_plan(server, job_id)
    wait_until(lambda: server.job(job_id)["progress"]["generation"] > seen["generation"], "a new generation")
    server.post(f"/v1/jobs/{job_id}/cancel")
    result = result_of(server, job_id)
    assert (server.job(job_id)["state"], result["stop_reason"]) == ("cancelled", "cancelled")
    assert result["objective"] <= seen["objective"] + 1e-6 and result["flows"]["y"]


def test_the_servers_time_limit_caps_the_requests(start_server):
    result = start_server(config=PATIENT + "time_limit_seconds = 0.3").solve(endless_network())
    assert result["stop_reason"] == "time_limit"


@pytest.mark.parametrize("reason, state", [("cancelled", "cancelled"), ("time_limit", "succeeded")])
def test_a_solver_that_will_not_stop_is_killed_and_its_plan_kept(start_server, reason, state):
    server = start_server(config="[jobs]\nstop_grace_seconds = 0.2")
    job_id = server.submit(timed_network(3 if reason == "time_limit" else 300))
    seen = wait_for_plan(server, job_id)
    [solver] = solvers_of(server)
    os.kill(solver, signal.SIGSTOP)
    if reason == "cancelled":
        server.post(f"/v1/jobs/{job_id}/cancel")
    result = result_of(server, job_id)
    assert server.job(job_id)["state"] == state
    assert (result["status"], result["stop_reason"]) == ("feasible", reason)
    assert [warning["code"] for warning in result["warnings"]] == ["report_incomplete"]
    assert result["objective"] <= seen["objective"]
    assert result["open"] == [f"J{center}" for center, chosen in enumerate(result["beta"]) if chosen]
    profit = server.get(f"/v1/jobs/{job_id}/flows").json()["profit"]
    assert -0.9 * profit == pytest.approx(result["objective"])
    Auditor(server)(200, "GET", f"/v1/jobs/{job_id}/result")
    assert server.get(f"/v1/jobs/{job_id}/result?format=xlsx").status == 200
    wait_until(lambda: not is_alive(solver), "the solver to go")


def test_a_job_that_keeps_killing_its_solver_fails_alone(start_server):
    server = start_server("--workers", 2, config="[jobs]\nmax_attempts = 2")
    bystander = server.submit(endless_network())
    wait_for_plan(server, bystander)
    [spared] = solvers_of(server)
    doomed = server.submit(endless_network())
    known = {spared}
    for _ in range(2):
        [victim] = wait_until(lambda: set(solvers_of(server)) - known, "another attempt")
        known.add(victim)
        os.kill(victim, signal.SIGKILL)
    assert server.wait(doomed)["error"] == {
        "code": "solver_crashed", "message": "The solver died on attempt 2 of 2: signal 9 (Killed)"}
    assert server.get(f"/v1/jobs/{doomed}/result").json()["code"] == "no_result"
    assert server.solve(numbered_network(0))["objective"] == 30
    assert server.job(bystander)["state"] == "running" and is_alive(spared)


def hungry_network(scenarios):
    """Each scenario takes 7.2 kB of lane costs."""
    return endless_network() | {"uncertainty": {"generate": {"count": scenarios, "cost_cv": 0.1}},
                                "ambiguity": {"type": "nominal"}}


@pytest.mark.skipif(SANITIZED, reason="a sanitizer needs all the address space")
def test_a_solver_that_is_refused_memory_says_so_once(start_server):
    server = start_server("--workers", 1, env={"MALLOC_ARENA_MAX": "1", "OPENBLAS_NUM_THREADS": "1"})
    resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (600 << 20, resource.RLIM_INFINITY))
    job = server.wait(server.submit(hungry_network(100_000)))
    assert (job["error"]["code"], job["attempts"]) == ("memory_limit", 1)
    assert server.log.count("out of memory") == 1
    assert server.solve(numbered_network(0))["objective"] == 30


def test_jobs_that_do_not_fit_in_memory_together_run_one_after_the_other(start_server, server):
    request = hungry_network(8_000)
    needed_mb = server.post("/v1/validate", request).json()["size"]["memory_bytes"] >> 20
    small = start_server("--workers", 2, config=f"[limits]\nmemory_mb = {2 * needed_mb}")
    first = small.submit(request)
    [solver] = wait_until(lambda: solvers_of(small))
    second = small.submit(request)
    wait_until(lambda: f"job {second} waits for memory" in small.log, "the second job to wait")
    assert solvers_of(small) == [solver]
    small.delete(f"/v1/jobs/{first}")
    wait_until(lambda: set(solvers_of(small)) - {solver}, "the second job to start")
    assert not is_alive(solver)


def test_a_solver_past_the_memory_limit_fails_its_job(start_server):
    request = hungry_network(20_000)
    generous = start_server("--workers", 1)
    generous.submit(endless_network())
    job_id = generous.submit(request)
    generous.kill()
    strict = start_server("--workers", 2, store=generous.store, config="[jobs]\nmemory_limit_mb = 50")
    error = strict.wait(job_id)["error"]
    assert error["code"] == "memory_limit" and "50 MB" in error["message"]


def test_deleting_a_running_job_ends_its_solver(start_server):
    server = start_server("--workers", 1)
    job_id = server.submit(endless_network())
    wait_for_plan(server, job_id)
    waiting = server.submit(numbered_network(1))
    [solver] = solvers_of(server)
    assert server.job(waiting)["state"] == "queued"
    server.delete(f"/v1/jobs/{job_id}")
    assert result_of(server, waiting)["objective"] == 31
    assert not is_alive(solver)
