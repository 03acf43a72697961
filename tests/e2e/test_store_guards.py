"""The readiness probe tells the truth about the store, and a SQLite store has one server."""
import contextlib
import os
import re
import shutil
import sqlite3
import subprocess

import pytest

from harness import PATIENCE, ROOT, endless_network, small_network, wait_until
from solvers import numbered_network, result_of, wait_for_plan
from test_formats import FIXTURES, run_sql


def refusal_to_serve(program, store):
    second = subprocess.run([program, "serve", "--port", "0", "--store", store], capture_output=True,
                            text=True, timeout=30)
    assert second.returncode != 0
    return second.stderr


@pytest.mark.parametrize("right", ["INSERT ON depotwise.jobs", "INSERT ON depotwise.documents",
                                   "INSERT ON depotwise.pieces", "UPDATE ON depotwise.tasks"])
def test_a_node_is_not_ready_while_jobs_cannot_be_written_or_claimed(start_server, cluster, database, right):
    name, url = cluster.new_owner(database)
    node = start_server(store=url)
    cluster.sql(database, f"REVOKE {right} FROM {name}")
    assert (node.get("/readyz").status, node.get("/healthz").status) == (503, 200)
    cluster.sql(database, f"GRANT {right} TO {name}")
    assert node.get("/readyz").status == 200
    assert node.get("/v1/jobs").json()["jobs"] == []


def test_a_node_is_not_ready_while_the_queue_is_locked(start_server, cluster, database):
    node = start_server(store=database, config="[postgresql]\ntimeout_seconds = 0.5")
    with subprocess.Popen([cluster.bin / "psql", "-XqAt", database], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True) as holder:
        print("BEGIN; LOCK TABLE depotwise.tasks IN SHARE MODE; SELECT 1;", file=holder.stdin, flush=True)
        holder.stdout.readline()
        assert node.get("/readyz").status == 503
    wait_until(lambda: node.get("/readyz").status == 200, "the node to recover")


@pytest.mark.parametrize("loss", ["removed", "replaced", "its log removed"])
def test_no_job_is_accepted_into_a_file_that_has_gone(start_server, loss):
    server = start_server()
    job_id = server.submit(numbered_network(1))
    os.remove(server.store + ("-wal" if loss == "its log removed" else ""))
    if loss == "replaced":
        shutil.copy(FIXTURES / "1.sqlite", server.store)
    assert (server.get("/readyz").status, server.post("/v1/jobs", small_network()).status) == (503, 503)
    assert result_of(server, job_id)["objective"] == 31


@pytest.mark.parametrize("way", ["removed lock file", "hard link"])
def test_a_second_server_is_kept_out(program, start_server, tmp_path, way):
    server = start_server()
    store = tmp_path / "link.db" if way == "hard link" else server.store
    if way == "hard link":
        os.link(server.store, store)
    else:
        os.remove(f"{store}-lock")
    assert "in use by another process" in refusal_to_serve(program, store)
    assert server.solve(small_network())["objective"] == 30


def test_a_store_is_not_upgraded_under_a_server_of_format_1(program, tmp_path):
    store = shutil.copy(FIXTURES / "1.sqlite", tmp_path)
    with contextlib.closing(sqlite3.connect(store)) as older:  # As one shows whose lock file has gone.
        older.execute("SELECT * FROM jobs").fetchall()
        assert "in use by another process" in refusal_to_serve(program, store)
    assert run_sql(store, "SELECT format FROM depotwise_store") == [(1,)]


def back_up_beside_writes(server, folder):
    """Runs the manual's command. One that starts again at each write would never end."""
    manual = (ROOT / "docs" / "operations.md").read_text()
    command = re.search(r"^.*sqlite3 depotwise\.db.*$", manual, re.M)[0]
    with subprocess.Popen(["timeout", str(PATIENCE), "sh", "-c", command], cwd=folder) as backup:
        while backup.poll() is None:
            assert server.delete(f"/v1/jobs/{server.submit(small_network())}").status == 204
    assert backup.returncode == 0


def test_a_backup_is_taken_while_a_job_runs_and_does_not_block_a_start(start_server, tmp_path):
    server = start_server(store=tmp_path / "depotwise.db")
    job_id = server.submit(endless_network())
    seen = wait_for_plan(server, job_id)
    with contextlib.closing(sqlite3.connect(server.store, timeout=PATIENCE)) as database:
        database.execute("CREATE TABLE ballast AS SELECT randomblob(100000000)")
    back_up_beside_writes(server, tmp_path)
    with contextlib.closing(sqlite3.connect(server.store)) as reader:
        reader.execute("SELECT * FROM jobs").fetchall()
        server.kill()
        assert server.start().get("/readyz").status == 200
    restored = start_server(store=tmp_path / "backup.db")
    restored.post(f"/v1/jobs/{job_id}/cancel")
    assert result_of(restored, job_id)["objective"] <= seen["objective"] + 1e-6
