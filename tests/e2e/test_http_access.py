"""Keys, quotas, foreign hosts and origins, CORS and TLS."""
import http.client
import json
import ssl
import subprocess

import pytest

from harness import PATIENCE, endless_network
from wire import bearer, connect, exchange, head, key_entry, problem, read_to_end

NORTH, NORTH_AGAIN, SOUTH = "first-secret-of-north", "second-secret-of-north", "secret-of-south"
ENTRIES = [key_entry("north", NORTH), key_entry("north", NORTH_AGAIN), key_entry("south", SOUTH)]
KEYS = {"DEPOTWISE_ACCESS_KEYS": ",".join(ENTRIES)}


def test_a_made_key_opens_the_api_and_nothing_else_does(program, start_server):
    def keys(action, given=""):
        return subprocess.run([program, "keys", action, "team"], input=given, capture_output=True, text=True)

    key, entry = (line.split()[1] for line in keys("new").stdout.splitlines())
    assert entry == key_entry("team", key) == keys("hash", key + "\n").stdout.strip()
    assert keys("hash", "weak").returncode == 2

    server = start_server(config=f'access.keys = ["{entry}"]')
    assert server.get("/v1/jobs", bearer(key)).status == 200
    assert server.get("/v1/jobs", {"X-API-Key": key}).status == 200
    for wrong in ({}, bearer(key[:-1]), bearer(entry.split(":")[2]), {"Authorization": f"Basic {key}"}):
        reply = server.get("/v1/jobs", wrong)
        problem(reply, 401, "unauthorized")
        assert reply.headers["WWW-Authenticate"].startswith("Bearer")
    for path in ("/healthz", "/readyz", "/metrics", "/openapi.yaml", "/docs", "/"):
        assert server.get(path).status == 200


def test_a_request_is_refused_before_its_body_and_a_trailer_is_no_key(start_server):
    server = start_server(env=KEYS | {"DEPOTWISE_ACCESS_PUBLIC_METRICS": "false"})
    problem(exchange(server, head("POST /v1/jobs", "Content-Length: 1000000")), 401, "unauthorized")
    trailer = f"2\r\n{{}}\r\n0\r\nX-API-Key: {NORTH}\r\n\r\n".encode()
    chunked = head("POST /v1/jobs", "Transfer-Encoding: chunked")
    problem(exchange(server, chunked + trailer), 401, "unauthorized")
    assert (server.get("/metrics").status, server.get("/metrics", bearer(NORTH)).status) == (401, 200)


def test_jobs_are_invisible_to_other_keys(start_server, small_request):
    server = start_server(env=KEYS)
    once = {"Idempotency-Key": "shared", "Prefer": "wait=100"}
    links = server.post("/v1/jobs", small_request, bearer(NORTH) | once).json()["links"]
    server.headers = bearer(SOUTH)
    for name, path in links.items():
        problem(server.request("POST" if name in ("cancel", "rerun") else "GET", path), 404, "not_found")
    problem(server.delete(links["self"]), 404, "not_found")
    assert server.get("/v1/jobs").json()["jobs"] == []
    assert server.post("/v1/jobs", small_request, once).headers["Location"] != links["self"]
    assert server.get(links["result"], bearer(NORTH_AGAIN)).status == 200


def test_keys_have_quotas_and_take_turns(start_server, small_request):
    server = start_server("--workers", 1, env=KEYS, config="limits.queued_jobs_per_key = 3")
    server.headers = bearer(NORTH)
    blocker = server.wait(server.submit(endless_network()), ("running",))
    norths = [server.submit(small_request) for _ in range(3)]
    reply = server.post("/v1/jobs", small_request)
    assert "limits.queued_jobs_per_key" in problem(reply, 429, "quota_exceeded")["detail"]
    assert int(reply.headers["Retry-After"]) > 0
    souths = server.submit(small_request, bearer(SOUTH))

    server.delete(blocker["links"]["self"])
    started = [server.wait(job)["started_at"] for job in norths]
    server.headers = bearer(SOUTH)
    assert server.wait(souths)["started_at"] < started[1]


def test_the_log_is_json_and_never_holds_a_key(start_server, small_request):
    server = start_server(env=KEYS | {"DEPOTWISE_LOG_LEVEL": "debug"})
    job = server.submit(small_request, bearer(NORTH) | {"X-Request-Id": "r-1"})
    for path in (f"/v1/jobs?api_key={NORTH}", f"/v1/jobs/{NORTH}", f"/{NORTH}", f"/v1/jobs/{job}"):
        for headers in ({}, bearer(NORTH), {"X-API-Key": NORTH + "x"}):
            server.get(path, headers)
    assert server.stop() == 0
    assert NORTH not in server.log + server.banner
    lines = [json.loads(line) for line in server.log.splitlines()]
    assert all({"time", "level", "message"} <= line.keys() for line in lines)
    [line] = [line for line in lines if line.get("request_id") == "r-1"]
    assert (line["route"], line["status"], line["job"], line["owner"]) == ("/v1/jobs", 202, job, "north")


def test_without_keys_the_server_will_not_leave_loopback(program, tmp_path):
    refused = subprocess.run([program, "serve", "--host", "0.0.0.0", "--port", "0"], cwd=tmp_path,
                             capture_output=True, text=True, timeout=PATIENCE)
    assert refused.returncode == 2 and "access.allow_anonymous" in refused.stderr
    assert list(tmp_path.iterdir()) == []


def test_without_keys_foreign_hosts_and_origins_are_refused(server, start_server, small_request):
    for host in ("localhost", f"LOCALHOST:{server.port}", "127.0.0.1:1", "[::1]:8080"):
        assert server.get("/v1/jobs", {"Host": host}).status == 200
    for host in ("rebound.test", "localhost.rebound.test", "127.0.0.1.rebound.test", "192.0.2.1"):
        problem(server.get("/v1/jobs", {"Host": host}), 403, "forbidden_host")
    for origin in ("https://foreign.test", "null", "http://127.0.0.1:1"):
        problem(server.post("/v1/jobs", small_request, {"Origin": origin}), 403, "forbidden_origin")
    assert server.post("/v1/validate", small_request, {"Origin": server.url}).status == 200

    told = start_server(config='[access]\nallow_anonymous = true\nallowed_hosts = ["plans.test"]')
    for host, status in [("plans.test:80", 200), ("192.0.2.1", 200), ("other.test", 403)]:
        assert told.get("/v1/jobs", {"Host": host}).status == status


@pytest.mark.parametrize("env", [{}, KEYS], ids=["no keys", "keys"])
def test_cors_admits_only_the_origins_named(start_server, env):
    server = start_server(config='access.cors_origins = ["https://app.test"]', env=env)
    asking = {"Access-Control-Request-Method": "POST", "Access-Control-Request-Headers": "prefer"}
    preflight = server.request("OPTIONS", "/v1/jobs", headers=asking | {"Origin": "https://app.test"})
    assert (preflight.status, preflight.headers["Access-Control-Allow-Origin"]) == (204, "https://app.test")
    assert "prefer" in preflight.headers["Access-Control-Allow-Headers"]

    error = server.get("/v1/jobs/none", {"Origin": "https://app.test"})
    assert error.headers["Access-Control-Allow-Origin"] == "https://app.test"
    assert error.headers["Vary"] == "Origin"
    assert "Location" in error.headers["Access-Control-Expose-Headers"]
    for method in ("OPTIONS", "GET"):
        foreign = server.request(method, "/v1/jobs", headers=asking | {"Origin": "https://app.test.test"})
        assert foreign.headers["Access-Control-Allow-Origin"] is None


def test_a_webhook_needs_an_allowed_host(server, small_request):
    reply = server.post(f"/v1/jobs?webhook_url={server.url}/healthz", small_request)
    assert "webhook_url" in problem(reply, 422, "webhook_refused")["detail"]


def test_tls_carries_requests_and_streams(start_server, tmp_path, small_request):
    certificate, key = tmp_path / "certificate.pem", tmp_path / "key.pem"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=localhost",
                    "-addext", "subjectAltName=IP:127.0.0.1", "-out", certificate, "-keyout", key],
                   check=True, capture_output=True)
    server = start_server(config=f'[tls]\ncertificate = "{certificate}"\nprivate_key = "{key}"')
    assert server.url.startswith("https://")
    with connect(server, head("GET /healthz")) as plain:
        assert b"HTTP" not in read_to_end(plain)

    secure = http.client.HTTPSConnection("127.0.0.1", server.port, timeout=PATIENCE,
                                         context=ssl.create_default_context(cafile=certificate))
    body = json.dumps(small_request).encode() + b" " * 300_000
    secure.request("POST", "/v1/jobs", body)
    links = json.load(secure.getresponse())["links"]
    secure.request("GET", links["request"])
    assert secure.getresponse().read() == body
    secure.request("GET", links["events"])
    assert b"event: done" in secure.getresponse().read()
    assert server.stop() == 0
