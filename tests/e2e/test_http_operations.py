"""Settings, probes, metrics, pages and roles."""
import concurrent.futures
import gzip
import json
import os
import re
import signal
import subprocess

import pytest

from harness import PATIENCE, ROOT, endless_network, wait_until
from postgres import Cluster
from wire import exchange, head, metric, problem


def logged(server, **members):
    entries = map(json.loads, server.log.splitlines())
    return [entry for entry in entries if entry.items() >= members.items()]


def test_a_flag_beats_the_environment_which_beats_the_file(start_server):
    file, variable = {"config": "workers = 3"}, {"env": {"DEPOTWISE_WORKERS": "4"}}
    servers = [start_server(**file), start_server(**file, **variable),
               start_server("--workers", 5, **file, **variable)]
    assert [metric(server, "depotwise_workers") for server in servers] == [3, 4, 5]


@pytest.mark.parametrize("config, flags, env, message", [
    ("\nport = 70000", [], {}, "line 2: port: must be a whole number from 0 to 65,535"),
    ("[jobs]\nworkers = 1", [], {}, 'no setting "jobs.workers"; workers belongs above the first [section]'),
    ("[limits]\nmax_attempts = 1", [], {}, "did you mean jobs.max_attempts or webhooks.max_attempts?"),
    ("[access]\nkey = []", [], {}, "did you mean access.keys?"),
    ("[log]\ncolour = true", [], {}, "the settings in that place are level, format"),
    ("", [], {"DEPOTWISE_TLS_CERT": "pasted", "DEPOTWISE_TLS_PRIVATE_KEY": "key.pem"},
     "did you mean DEPOTWISE_TLS_CERTIFICATE?"),
    ("port = ", [], {}, "depotwise.toml, line 1"),
    ('access.keys = ["dw_pasted_by_mistake"]', [], {}, "access.keys: each entry is NAME:sha256:HASH"),
    ('access.cors_origins = ["https://app.test/"]', [], {}, "no path"),
    ('tls = {certificate = "none.pem", private_key = "none.pem"}', [], {}, "tls.certificate: none.pem"),
    ('webhooks.allowed_hosts = ["127.0.0.1"]', [], {}, "secret"),
    ("", [], {"DEPOTWISE_LIMITS_BODY_BYTES": "10MB"}, "DEPOTWISE_LIMITS_BODY_BYTES"),
    ("", ["--workers", "many"], {}, "--workers"),
    ("", ["--role", "worker"], {}, "postgresql://"),
    ("", [], {"DEPOTWISE_CONFIG": "missing.toml"}, "missing.toml")])
def test_a_wrong_setting_is_named(program, tmp_path, config, flags, env, message):
    (tmp_path / "depotwise.toml").write_text(config)
    ended = subprocess.run([program, "serve", "--port", "0", *flags], cwd=tmp_path, timeout=PATIENCE,
                           env=os.environ | {"DEPOTWISE_CONFIG": "depotwise.toml"} | env,
                           capture_output=True, text=True)
    assert ended.returncode == 2 and message in ended.stderr, ended.stderr
    assert "pasted" not in ended.stderr


def test_a_variable_that_is_no_setting_is_named_without_its_value(start_server):
    injected = {"SERVICE_HOST": "192.0.2.1", "SERVICE_PORT": "80", "SERVICE_PORT_HTTP": "80",
                "PORT": "tcp://192.0.2.1:80", "PORT_80_TCP": "tcp://192.0.2.1:80", "PORT_80_TCP_PORT": "80",
                "PORT_53_UDP_ADDR": "192.0.2.1"}
    env = {service + name: value for service in ("DEPOTWISE_", "DEPOTWISE_API_")
           for name, value in injected.items()}
    env |= {"DEPOTWISE_WORKERS": "1", "DEPOTWISE_EMPTY": ""}
    env |= {f"DEPOTWISE_{name}": "hunter2" for name in ("ACCESS_KEY", "COLOUR", "HTTP_PORT", "PROT")}
    server = start_server(env=env)
    assert sorted(re.findall(r"DEPOTWISE_(\w+)", entry["message"])
                  for entry in logged(server, level="warning")) == [
        ["ACCESS_KEY", "ACCESS_KEYS"], ["COLOUR"], ["HTTP_PORT", "PORT"], ["PROT", "PORT"]]
    assert "hunter2" not in server.log


def test_no_workers_is_a_warning_only_where_no_other_node_can_have_any(start_server, database):
    [warning] = logged(start_server("--workers", 0), level="warning")
    assert "queued but not run" in warning["message"]
    assert not logged(start_server("--workers", 0, store=database), level="warning")


def test_a_store_in_use_gets_the_remedy_that_fits_the_command(program, server, database):
    for words, remedy in [(["serve", "--port", "0", "--store", server.store], "use PostgreSQL"),
                          (["store", "copy", server.store, database], "stop its server first")]:
        ended = subprocess.run([program, *words], capture_output=True, text=True, timeout=PATIENCE)
        assert ended.returncode == 1 and "is in use" in ended.stderr and ended.stderr.endswith(remedy + "\n")


def test_a_database_user_is_told_which_right_it_lacks(program, start_server, cluster, database):
    guest = database.replace("//depotwise@", "//guest@")

    def refusal():
        ended = subprocess.run([program, "serve", "--port", "0", "--store", guest], capture_output=True,
                               text=True, timeout=PATIENCE)
        assert ended.returncode == 1
        return ended.stderr

    cluster.sql(database, "CREATE USER guest")
    assert "may not create the schema depotwise" in refusal()
    cluster.sql(database, "CREATE SCHEMA depotwise")
    assert "may not use the schema depotwise" in refusal()
    cluster.sql(database, "ALTER SCHEMA depotwise OWNER TO guest")
    assert start_server(store=guest).get("/readyz").status == 200


def test_a_request_that_reaches_no_handler_is_logged_under_its_route(start_server):
    server = start_server(config="limits.body_bytes = 100")
    exchange(server, head("POST /v1/jobs", "Content-Length: 101"))
    server.request("OPTIONS", "/v1/jobs/abc")
    server.request("PUT", "/v1/validate")
    server.get("/v1/jobs", {"Host": "foreign.test"})
    server.request("BREW", "/any/path")
    requests = logged(server, message="request")
    assert [(each["method"], each["route"], each["status"]) for each in requests] == [
        ("POST", "/v1/jobs", 413), ("OPTIONS", "/v1/jobs/{id}", 204), ("PUT", "/v1/validate", 405),
        ("GET", "/v1/jobs", 403), ("other", "other", 404)]


def test_a_refused_body_is_logged_with_the_time_that_it_took(start_server):
    server = start_server(config="limits.transfer_seconds = 0.5")
    assert exchange(server, head("POST /v1/jobs", "Content-Length: 2") + b"{").status == 408
    [entry] = logged(server, status=408)
    assert entry["seconds"] >= 0.4


def test_a_port_in_use_is_explained(program, server, tmp_path):
    ended = subprocess.run([program, "serve", "--port", str(server.port)], cwd=tmp_path, capture_output=True,
                           text=True, timeout=PATIENCE)
    assert ended.returncode == 1 and f"cannot listen on {server.url}" in ended.stderr


def test_request_ids_are_kept_or_made(server):
    assert server.get("/healthz", {"X-Request-Id": "trace-7"}).headers["X-Request-Id"] == "trace-7"
    made = [server.get("/healthz", headers).headers["X-Request-Id"]
            for headers in ({}, {}, {"X-Request-Id": "<a>"})]
    assert len(set(made)) == 3 and all(re.fullmatch(r"[\w-]+", each) for each in made)


def test_metrics_count_requests_and_the_queue(start_server, small_request):
    server = start_server("--workers", 0)
    for _ in range(3):
        server.get(f"/v1/jobs/{server.submit(small_request)}")
    server.request("BREW", "/any/path")
    assert metric(server, "depotwise_queue_depth") == metric(server, 'depotwise_jobs{state="queued"}') == 3
    for series, count in [('requests_total{method="GET",route="/v1/jobs/{id}",status="200"}', 3),
                          ('requests_total{method="other",route="other",status="404"}', 1),
                          ('request_duration_seconds_count{method="POST",route="/v1/jobs"}', 3)]:
        assert metric(server, f"depotwise_http_{series}") == count

    served = set(re.findall(r"^# TYPE (\w+)", server.get("/metrics").text, re.M))
    manual = (ROOT / "docs/operations.md").read_text()
    assert served == set(re.findall(r"^\| `((?:depotwise|process)_\w+)", manual, re.M))


def test_a_draining_server_answers_but_is_not_ready_and_a_second_signal_ends_it(start_server):
    server = start_server(config="jobs.drain_seconds = 1000")
    job = server.wait(server.submit(endless_network()), ("running",))
    assert server.get("/readyz").status == 200
    server.process.send_signal(signal.SIGTERM)
    wait_until(lambda: server.get("/readyz").status != 200, "the drain to begin")
    problem(server.get("/readyz"), 503, "draining")
    assert server.get("/healthz").status == 200 and server.job(job["id"])["state"] == "running"
    assert server.stop() == 0


@pytest.mark.parametrize("path", ["/", "/docs", "/assets/app.js"])
def test_pages_come_under_a_strict_policy(server, path):
    plain = server.get(path)
    assert "default-src 'none'" in plain.headers["Content-Security-Policy"]
    assert plain.headers["X-Content-Type-Options"] == "nosniff"
    assert gzip.decompress(server.get(path, {"Accept-Encoding": "gzip"}).body) == plain.body
    assert server.get(path, {"If-None-Match": plain.headers["ETag"]}).status == 304


def test_roles_and_probes_over_a_database_that_fails(start_server, small_request):
    with Cluster() as cluster:
        store, config = cluster.new_database(), "postgresql.timeout_seconds = 1"
        api = start_server("--role", "api", store=store, config=config)
        worker = start_server("--role", "worker", store=store, config=config)
        assert api.solve(small_request)["open"] == ["A"]
        assert (metric(api, "depotwise_workers"), metric(worker, "depotwise_solver_attempts_total")) == (0, 1)
        assert worker.get("/readyz").status == 200
        for path in ("/v1/jobs", "/"):
            problem(worker.get(path), 404, "not_found")

        cluster.stop()
        with concurrent.futures.ThreadPoolExecutor(40) as pool:
            replies = list(pool.map(api.get, ["/readyz", "/v1/jobs"] * 20))
        assert {(reply.status, "Retry-After" in reply.headers) for reply in replies} == {(503, True)}
        assert (api.get("/healthz").status, metric(api, "depotwise_store_up")) == (200, 0)
        cluster.start()
        wait_until(lambda: api.get("/readyz").status == 200, "the database to return")
