"""A store written by any release opens in this one. tests/fixtures/store has one of each format."""
import contextlib
import shutil
import sqlite3
import subprocess

import pytest

from harness import ROOT
from solvers import numbered_network, result_of

FIXTURES = ROOT / "tests" / "fixtures" / "store"
FORMATS = sorted(int(path.stem) for path in FIXTURES.glob("*.sqlite") if path.stem.isdigit())
SAVED_OBJECTIVE = 774  # of the job `resumed`


def run_sql(store, statement):
    with contextlib.closing(sqlite3.connect(store, isolation_level=None)) as database:
        return database.execute(statement).fetchall()


@pytest.fixture(params=["sqlite", "postgresql", "copied"])
def old_store(request, program, tmp_path):
    """old_store(name): the location of a store that holds that fixture."""
    def load(name):
        file = shutil.copy(FIXTURES / f"{name}.sqlite", tmp_path)
        if request.param == "sqlite":
            return file
        url = request.getfixturevalue("database")
        if request.param == "copied":
            subprocess.run([program, "store", "copy", file, url], check=True, capture_output=True)
            assert run_sql(file, "SELECT format FROM depotwise_store") == [(int(name[0]),)]
        else:
            request.getfixturevalue("cluster").sql(url, (FIXTURES / f"{name}.sql").read_text())
        return url

    return load


@pytest.mark.parametrize("number", FORMATS)
def test_each_format_serves_its_jobs_and_finishes_them(start_server, old_store, number):
    server = start_server(store=old_store(str(number)), config="[jobs]\nretention_days = 0")
    ids = {job["name"]: job["id"] for job in server.get("/v1/jobs").json()["jobs"]}
    assert list(ids) == ["queued", "cancelled", "running", "failed", "succeeded"]
    assert result_of(server, ids["succeeded"])["objective"] == 31
    assert server.get(f"/v1/jobs/{ids['succeeded']}/flows").json()["profit"] == -31
    assert server.job(ids["failed"])["error"]["code"] == "solver_crashed"
    assert server.job(ids["cancelled"])["state"] == "cancelled"
    assert result_of(server, ids["queued"])["objective"] == 32
    server.post(f"/v1/jobs/{ids['running']}/cancel")
    assert result_of(server, ids["running"])["open"]
    stored = server.get(f"/v1/jobs/{ids['succeeded']}/request").body
    assert server.post("/v1/jobs", stored, {"Idempotency-Key": "key"}).json()["id"] == ids["succeeded"]
    assert server.solve(numbered_network(3))["objective"] == 33


def test_jobs_of_format_1_keep_their_places_plans_and_webhooks(start_server, old_store):
    server = start_server("--workers", 0, store=old_store("1-waiting"),
                          config="[jobs]\nretention_days = 36500")
    waiting, resumed, infeasible, notified = server.get("/v1/jobs").json()["jobs"]
    assert (notified["result_status"], notified["webhook"]["state"]) == ("optimal", "unknown")
    assert infeasible["result_status"] == "infeasible" and infeasible["expires_at"] > "2100"
    assert infeasible["webhook"] == {"state": "pending", "attempts": 1, "last_error": None}
    assert (resumed["attempts"], waiting["attempts"], waiting["labels"], waiting["keep"]) == (1, 0, {}, False)
    assert waiting["queue_position"] == (2 if resumed["state"] == "queued" else 3)  # behind one task, or two
    server.post(f"/v1/jobs/{resumed['id']}/cancel")
    assert result_of(server, resumed["id"])["objective"] <= resumed["progress"]["objective"]


def test_a_job_of_format_1_resumes_from_its_plan(start_server, old_store):
    config = "[jobs]\nretention_days = 0\ntime_limit_seconds = 2\nstop_grace_seconds = 60"
    server = start_server("--workers", 1, store=old_store("1-waiting"), config=config)
    waiting, resumed, *_ = server.get("/v1/jobs").json()["jobs"]
    assert result_of(server, resumed["id"])["history"][0]["objective"] <= SAVED_OBJECTIVE + 1e-6
    assert server.job(resumed["id"])["attempts"] == 2
    assert result_of(server, waiting["id"])["objective"] == 32


def test_every_format_has_a_fixture_and_a_newer_one_is_refused(program, start_server):
    server = start_server()
    server.stop()
    [(current,)] = run_sql(server.store, "SELECT format FROM depotwise_store")
    assert FORMATS == list(range(1, current + 1))
    run_sql(server.store, "UPDATE depotwise_store SET format = format + 1")
    refusal = subprocess.run([program, "serve", "--port", "0", "--store", server.store],
                             capture_output=True, text=True, timeout=60)
    assert refusal.returncode != 0 and f"format {current + 1}, from a newer release" in refusal.stderr
