"""A PostgreSQL that is slow, silent, replaced by its standby or short of connections."""
import concurrent.futures
import json
import random

import pytest

from harness import small_network, wait_until
from postgres import Cluster
from relay import Relay
from solvers import numbered_network, result_of, timed_network

IMPATIENT = "[postgresql]\ntimeout_seconds = 1\n[jobs]\nlease_seconds = 2\nstop_grace_seconds = 60\n"
CUSTOMERS = 3000


def padded(request, size):
    """With random spaces, which cost nothing to solve and cannot be packed to under a quarter."""
    return json.dumps(request).encode() + bytes(random.Random(1).choices(b" \t\r\n", k=size))


@pytest.fixture
def relay(cluster):
    with Relay(cluster) as started:
        yield started


def test_a_request_that_takes_longer_to_read_than_a_lease_lasts_is_solved(start_server, relay, database):
    api = start_server("--role", "api", store=database, config=IMPATIENT)
    large, small = api.submit(padded(numbered_network(1), 4_000_000)), api.submit(numbered_network(2))
    relay.rate = 500_000
    start_server("--role", "worker", "--workers", 1, store=relay.url(database), config=IMPATIENT)
    assert [result_of(api, job_id)["objective"] for job_id in (large, small)] == [31, 32]


def test_a_result_that_takes_longer_to_send_than_the_timeout_is_saved(start_server, relay, database):
    chance = random.Random(1)
    request = small_network()
    request["network"]["customers"] = [{"id": f"{chance.getrandbits(1000):x}", "demand": 1}
                                       for _ in range(CUSTOMERS)]
    request["network"]["outbound"]["cost"] = [[1] * CUSTOMERS, [2] * CUSTOMERS]
    api = start_server("--role", "api", store=database, config=IMPATIENT)
    relay.rate = 700_000
    start_server("--role", "worker", "--workers", 1, store=relay.url(database), config=IMPATIENT)
    result = api.solve(request)
    assert result["objective"] == 10 + CUSTOMERS and len(result["flows"]["y"]) == CUSTOMERS


def test_a_slow_upload_is_accepted(start_server, relay, database):
    api = start_server("--role", "api", store=relay.url(database), config=IMPATIENT)
    request = padded(small_network(), 3_000_000)
    relay.rate = 700_000
    job_id = api.submit(request)
    relay.rate = float("inf")
    assert api.get(f"/v1/jobs/{job_id}/request").body == request


def test_an_upload_that_is_cut_off_holds_up_no_other_node(start_server, relay, database):
    cut_off = start_server("--role", "api", store=relay.url(database),
                           config="[postgresql]\ntimeout_seconds = 600")
    other = start_server("--role", "api", store=database)
    relay.allowance = 300_000
    client = cut_off.connect()  # Kept open, as the work of a client that has gone is dropped.
    client.request("POST", "/v1/jobs", padded(small_network(), 3_000_000))
    wait_until(lambda: relay.silent, "the upload to be cut off")
    job_id = other.submit(small_network())
    assert [job["id"] for job in other.get("/v1/jobs").json()["jobs"]] == [job_id]


def test_a_job_can_be_cancelled_while_its_worker_is_cut_off_reading_it(start_server, relay, database):
    api = start_server("--role", "api", store=database, config=IMPATIENT)
    job_id = api.submit(padded(small_network(), 5_000_000))
    relay.allowance = 400_000
    start_server("--role", "worker", "--workers", 1, store=relay.url(database), config=IMPATIENT)
    wait_until(lambda: relay.silent, "the worker to be cut off")
    assert api.post(f"/v1/jobs/{job_id}/cancel").status in (200, 202)
    assert api.wait(job_id)["state"] == "cancelled"


@pytest.mark.parametrize("fate", ["silent", "demoted"])
def test_a_promoted_standby_takes_over(start_server, fate):
    with (Cluster() as primary, Cluster(standby_of=primary) as standby,
          Relay(primary) as first, Relay(standby) as second):
        def ask(cluster, statement):
            return cluster.sql(cluster.url("postgres"), statement)

        def submit():
            return node.post("/v1/jobs", numbered_network(1), {"Idempotency-Key": "k"}).json().get("id")

        node = start_server(store=first.url(primary.url("postgres"), second), config=IMPATIENT)
        running = node.submit(timed_network(1))
        node.wait(running, ("running", "succeeded"))
        written = ask(primary, "SELECT pg_current_wal_flush_lsn()")
        wait_until(lambda: ask(standby, f"SELECT pg_last_wal_replay_lsn() >= '{written}'") == "t")
        if fate == "silent":
            first.allowance = 0
        else:
            ask(primary, "ALTER SYSTEM SET default_transaction_read_only = on; SELECT pg_reload_conf()")
            wait_until(lambda: ask(primary, "SHOW transaction_read_only") == "on", "the demotion")
        ask(standby, "SELECT pg_promote()")
        for job_id in (wait_until(submit, "a job to be accepted", timeout=30), running):
            wait_until(lambda: node.get(f"/v1/jobs/{job_id}/result").status == 200, "a result")
        assert ask(standby, "SELECT count(*) FROM depotwise.jobs WHERE has_result = 1") == "2"


def test_a_pool_makes_do_with_the_connections_that_it_is_allowed(start_server, cluster, database):
    _, url = cluster.new_owner(database, "CONNECTION LIMIT 3")
    api = start_server("--role", "api", store=url)
    job_id = api.submit(small_network())
    with concurrent.futures.ThreadPoolExecutor(16) as clients:
        statuses = set(clients.map(lambda _: api.get(f"/v1/jobs/{job_id}").status, range(400)))
    assert statuses == {200}
