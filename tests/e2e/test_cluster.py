"""API nodes and workers that share one PostgreSQL store."""
import json
import random
import signal
import subprocess

import pytest

from harness import ROOT, endless_network, small_network, wait_until
from postgres import AUDIT
from solvers import numbered_network, result_of, solvers_of, timed_network, wait_for_plan
from wire import metric


@pytest.fixture
def start_node(start_server, database):
    def start(role, config="[jobs]\nstop_grace_seconds = 60"):
        workers = ["--workers", 1] if role == "worker" else []
        return start_server("--role", role, *workers, store=database, config=config)

    return start


def test_any_api_node_serves_any_job(start_node):
    first, second, worker = start_node("api"), start_node("api"), start_node("worker")
    job_id = first.submit(endless_network(), {"Idempotency-Key": "k"})
    assert second.post("/v1/jobs", endless_network(), {"Idempotency-Key": "k"}).json()["id"] == job_id
    assert second.post("/v1/jobs", small_network(), {"Idempotency-Key": "k"}).status in (409, 422)
    wait_for_plan(second, job_id)
    assert not solvers_of(first) and not solvers_of(second) and solvers_of(worker)

    stream = first.connect()
    stream.request("GET", f"/v1/jobs/{job_id}/events")
    events = stream.getresponse()
    second.post(f"/v1/jobs/{job_id}/cancel")
    assert '"state":"cancelled"' in events.read().decode()
    assert first.get(f"/v1/jobs/{job_id}").headers["ETag"] == second.get(f"/v1/jobs/{job_id}").headers["ETag"]
    assert result_of(first, job_id) == result_of(second, job_id)
    assert second.get(f"/v1/jobs/{job_id}/flows").json()["y"]
    rerun = second.post(f"/v1/jobs/{job_id}/rerun", {"solver": {"generations": 1}}, {"Prefer": "wait=100"})
    assert rerun.json()["state"] == "succeeded"
    first.delete(f"/v1/jobs/{job_id}")
    assert second.get(f"/v1/jobs/{job_id}").status == 404


def test_a_jobs_id_and_trace_are_fields_in_the_logs_of_every_node(start_node):
    api, worker = start_node("api"), start_node("worker")
    trace = "4bf92f3577b34da6a3ce929d0e0e4736"
    traced = api.submit(small_network(), {"traceparent": f"00-{trace}-00f067aa0ba902b7-01"})
    untraced = api.submit(small_network(), {"traceparent": f'00-{trace}-00f067aa0ba902b7-"}}'})
    wait_until(lambda: f"job {untraced} succeeded" in worker.log, "both jobs")
    for node in (api, worker):
        lines = [json.loads(line) for line in node.log.splitlines() if traced in line or untraced in line]
        assert {(line["job"], line.get("trace_id")) for line in lines} == {(traced, trace), (untraced, None)}


def test_a_queue_limit_counts_the_jobs_of_every_node(start_node):
    first, second = (start_node("api", "[limits]\nqueued_jobs = 1") for _ in range(2))
    first.submit(small_network())
    assert second.post("/v1/jobs", small_network()).status == 429


def test_seeds_spread_over_the_workers_and_cancel_keeps_the_best(start_node):
    api, workers = start_node("api"), [start_node("worker"), start_node("worker")]
    request = endless_network()
    request["solver"]["seeds"] = 3
    job_id = api.submit(request)
    wait_until(lambda: all(f"job {job_id} starts: part" in worker.log for worker in workers), "both workers")
    seen = wait_for_plan(api, job_id)
    assert (metric(api, "depotwise_tasks_running"), metric(api, "depotwise_queue_depth")) == (2, 1)
    assert seen["step"] == {"name": "parts", "done": 0, "total": 3}
    api.post(f"/v1/jobs/{job_id}/cancel")
    result = result_of(api, job_id)
    assert result["stop_reason"] == "cancelled" and result["objective"] <= seen["objective"] + 1e-6


def test_a_study_in_parts_gives_the_answer_of_one_process(start_node, server):
    api, workers = start_node("api"), [start_node("worker"), start_node("worker")]
    request = (ROOT / "examples" / "small.json").read_text().rstrip().removesuffix("}")
    request = (request + ', "analysis": {"lambda_sweep": {"values": [0.5, 1]}, "comparison": {}}}').encode()
    spread, whole = api.solve(request), server.solve(request)
    assert sum(worker.log.count("starts: part") for worker in workers) > 2
    assert (spread["open"], spread["analysis"]) == (whole["open"], whole["analysis"])


def test_the_last_progress_of_a_study_has_every_step_done(start_node, server):
    request = small_network() | {"analysis": {"lambda_sweep": {"values": [0.25, 0.5]}}}
    for node in (start_node("all"), server):
        step = node.wait(node.submit(request))["progress"]["step"]
        assert step["done"] == step["total"] > 1


def test_two_hundred_jobs_get_one_result_each_through_every_failure(start_node, cluster, database):
    config = "[jobs]\nlease_seconds = 2\nmax_attempts = 10\n[postgresql]\ntimeout_seconds = 2"
    apis = [start_node("api", config) for _ in range(2)]
    workers = [start_node("worker", config) for _ in range(3)]
    cluster.sql(database, AUDIT)
    chance = random.Random(1)
    expected = {}

    def submit(request):
        key = {"Idempotency-Key": str(len(expected))}
        return wait_until(lambda: chance.choice(apis).post("/v1/jobs", request, key).json().get("id"))

    def submit_batch(count):
        for number in range(len(expected), len(expected) + count):
            expected[submit(numbered_network(number))] = 30 + number

    def holder_of_new_job(request):
        job_id = submit(request)
        expected[job_id] = None
        return job_id, wait_until(lambda: next((w for w in workers if f"job {job_id} starts" in w.log), None))

    def assert_unavailable(job_id):
        for api in apis:
            replies = [api.get(f"/v1/jobs/{job_id}"), api.get("/v1/jobs"), api.get("/readyz"),
                       api.post("/v1/jobs", small_network()), api.get("/healthz")]
            assert [reply.status for reply in replies] == [503, 503, 503, 503, 200]

    # A worker sleeps through its lease, and wakes to find its job done by another.
    stolen, sleeper = holder_of_new_job(timed_network(2))
    sleeper.process.send_signal(signal.SIGSTOP)
    submit_batch(49)
    result = result_of(apis[0], stolen)
    sleeper.process.send_signal(signal.SIGCONT)
    wait_until(lambda: f"job {stolen} is no longer this worker's" in sleeper.log, "the sleeper to be refused")

    # Workers die, one of them for certain with a job in hand.
    orphaned, victim = holder_of_new_job(timed_network(1))
    for batch in (24, 25, 25, 25):
        victim.kill()
        victim.start()
        submit_batch(batch)
        victim = chance.choice(workers)

    # The database crashes with work under way.
    holder_of_new_job(timed_network(1))
    submit_batch(24)
    cluster.stop()
    try:
        assert_unavailable(stolen)
    finally:
        cluster.start()
    submit_batch(25)

    wait_until(lambda: all(api.get("/readyz").status == 200 for api in apis), "the API to recover")
    for job_id, objective in expected.items():
        found = result_of(chance.choice(apis), job_id)
        assert found["objective"] == objective if objective else found["stop_reason"] == "time_limit"
    assert len(expected) == 200 and result_of(apis[1], stolen) == result
    assert sum(worker.log.count(f"job {orphaned} starts") for worker in workers) > 1
    audit = "SELECT what, count(*), count(DISTINCT job) FROM depotwise.audit GROUP BY what ORDER BY what"
    assert cluster.sql(database, audit).split() == ["ending|200|200", "result|200|200"]


def test_a_database_that_stops_answering_costs_a_503_and_not_a_hang(start_node, cluster):
    node = start_node("all", "[postgresql]\ntimeout_seconds = 1")
    job_id = node.submit(timed_network(1))
    with cluster.frozen():
        assert node.get(f"/v1/jobs/{job_id}").status == 503
        assert node.post("/v1/jobs", small_network()).status == 503
        assert node.get("/healthz").status == 200
    wait_until(lambda: node.get("/readyz").status == 200, "the node to recover")
    wait_until(lambda: node.get(f"/v1/jobs/{job_id}/result").status == 200, "the result")


def test_a_sqlite_store_is_copied_with_its_unfinished_jobs(program, start_server, start_node, database):
    single = start_server("--workers", 1)
    ended = single.submit(numbered_network(1))
    result = result_of(single, ended)
    running = single.submit(endless_network())
    waiting = single.submit(numbered_network(2))
    seen = wait_for_plan(single, running)
    single.kill()
    copy = subprocess.run([program, "store", "copy", single.store, database], capture_output=True, text=True)
    assert (copy.returncode, copy.stdout) == (0, "Copied 3 jobs.\n"), copy.stderr
    node = start_node("all")
    assert result_of(node, ended) == result and result_of(node, waiting)["objective"] == 32
    node.post(f"/v1/jobs/{running}/cancel")
    assert result_of(node, running)["objective"] <= seen["objective"] + 1e-6
