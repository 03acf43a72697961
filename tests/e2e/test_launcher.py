"""A worker that runs its large jobs on several MPI ranks."""
import json
import os
import signal

import pytest

from cli import solve
from harness import Server, wait_until
from mpirun import launcher
from ranks import endless_request, generated, processor_seconds, ranks_of, timeless
from solvers import is_alive, result_of, solvers_of, wait_for_plan


@pytest.fixture
def start(start_server):
    def started(words=launcher(2), more="stop_grace_seconds = 60") -> Server:
        config = f"[jobs]\nlauncher = {json.dumps(words)}\nlauncher_min_size = 1000\n{more}"
        return start_server(config=config)

    return started


def working_ranks(server: Server) -> dict[int, int]:
    def both() -> dict[int, int] | None:
        return next((found for pid in solvers_of(server) if len(found := ranks_of(pid)) == 2), None)

    ranks = wait_until(both, "two ranks")
    wait_until(lambda: processor_seconds(ranks[1]) > 0.3, "rank 1 to work")
    return ranks


def wait_for_end(ranks: dict[int, int]) -> None:
    wait_until(lambda: not any(map(is_alive, ranks.values())), "the ranks to end")


def test_only_a_large_job_is_launched_and_its_result_is_that_of_one_process(start, small_request):
    server = start()
    assert server.solve(small_request)["objective"] == 30 and "launcher" not in server.log
    request = generated("2 5 1000 100 1 products=2") | {"plan": {"open": ["D1", "D2"]}}  # Megabytes of it.
    result, expected = timeless(server.solve(request)), timeless(solve(request))
    assert "runs under the launcher" in server.log
    assert result | {"settings": None} == expected | {"settings": None}


def test_a_launched_job_reports_progress_and_is_cancelled_with_its_plan(start):
    server = start()
    job_id = server.submit(endless_request())
    ranks = working_ranks(server)
    wait_for_plan(server, job_id)
    server.post(f"/v1/jobs/{job_id}/cancel")
    result = result_of(server, job_id)
    assert result["stop_reason"] == "cancelled" and result["open"]
    wait_for_end(ranks)


def test_a_lost_rank_ends_the_attempt_and_the_job_resumes_from_its_plan(start):
    server = start()
    job_id = server.submit(endless_request())
    ranks = working_ranks(server)
    saved = wait_for_plan(server, job_id)
    os.kill(ranks[1], signal.SIGKILL)
    wait_for_end(ranks)
    working_ranks(server)
    stale = server.job(job_id)["progress"]
    wait_until(lambda: (now := server.job(job_id)["progress"]) != stale and now["plans_evaluated"], "a plan")
    server.post(f"/v1/jobs/{job_id}/cancel")
    result = result_of(server, job_id)
    assert server.log.count("the solver died") == 1 and server.log.count("runs under the launcher") == 2
    assert result["settings"]["solver"]["initial_plans"] and result["objective"] <= saved["objective"] + 1e-6


def test_a_launched_job_keeps_its_time_limit(start):
    result = start().solve(endless_request(seconds=1))
    assert result["stop_reason"] == "time_limit" and result["open"] and "scenario_profit" in result


def test_the_ranks_end_with_their_server(start):
    server = start()
    server.submit(endless_request())
    ranks = working_ranks(server)
    server.kill()
    wait_for_end(ranks)


def test_a_launcher_that_is_missing_fails_the_job_and_is_named(start):
    server = start(words=["no-such-launcher"], more="max_attempts = 1")
    job = server.wait(server.submit(endless_request()))
    assert job["state"] == "failed" and "cannot start no-such-launcher" in job["error"]["message"]
