"""A store written by any release opens in this one. tests/fixtures/store has one of each format."""
import contextlib
import shutil
import sqlite3
import subprocess

import pytest

from harness import ROOT
from solvers import numbered_network, result_of

FIXTURES = ROOT / "tests" / "fixtures" / "store"
FORMATS = sorted(int(path.stem) for path in FIXTURES.glob("*.sqlite"))


def run_sql(store, statement):
    with contextlib.closing(sqlite3.connect(store, isolation_level=None)) as database:
        return database.execute(statement).fetchall()


@pytest.mark.parametrize("number", FORMATS)
@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_each_format_serves_its_jobs_and_finishes_them(start_server, request, tmp_path, kind, number):
    if kind == "sqlite":
        store = shutil.copy(FIXTURES / f"{number}.sqlite", tmp_path)
    else:
        store = request.getfixturevalue("database")
        request.getfixturevalue("cluster").sql(store, (FIXTURES / f"{number}.sql").read_text())
    server = start_server(store=store, config="[jobs]\nretention_days = 0")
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


def test_every_format_has_a_fixture_and_a_newer_one_is_refused(program, start_server):
    server = start_server()
    server.stop()
    [(current,)] = run_sql(server.store, "SELECT format FROM depotwise_store")
    assert FORMATS == list(range(1, current + 1))
    run_sql(server.store, "UPDATE depotwise_store SET format = format + 1")
    refusal = subprocess.run([program, "serve", "--port", "0", "--store", server.store],
                             capture_output=True, text=True, timeout=60)
    assert refusal.returncode != 0 and f"format {current + 1}, from a newer release" in refusal.stderr
