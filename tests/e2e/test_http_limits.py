"""Past a limit the refusal names it, and no client can hold up another."""
import contextlib
import gzip
import json
import os
import resource
import select
import socket
import time

import pytest

from harness import small_network, wait_until
from wire import (chunked_post, connect, events, exchange, head, metric, problem, read_reply, read_to_end,
                  unread_bytes)


def padded(size: int) -> bytes:
    return json.dumps(small_network()).encode().ljust(size)


def test_a_body_may_reach_its_limit_but_not_pass_it(start_server):
    server = start_server(config="limits.body_bytes = 100000")
    for send in (lambda body: server.post("/v1/validate", body),
                 lambda body: server.post("/v1/validate", gzip.compress(body), {"Content-Encoding": "gzip"}),
                 lambda body: exchange(server, chunked_post("/v1/validate", body))):
        assert send(padded(100_000)).json()["valid"]
        assert "limits.body_bytes" in problem(send(padded(100_001)), 413, "body_too_large")["detail"]
    # The refusal comes before the body is sent, and still arrives if the client sends it all first.
    announced = head("POST /v1/jobs", "Content-Length: 99999999999", "Expect: 100-continue")
    problem(exchange(server, announced), 413, "body_too_large")
    problem(server.post("/v1/jobs", padded(20_000_000)), 413, "body_too_large")


@pytest.mark.parametrize("chunks", [b"0\r\n\r\n", b"0\r\nA: b\r\n\r\n", b"1\r\nx\r\n0;a=b\r\n\r\n"])
def test_chunks_may_arrive_a_byte_at_a_time(server, chunks):
    with connect(server, head("GET /healthz", "Transfer-Encoding: chunked")) as connection:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for byte in chunks:
            assert server.get("/healthz").status == 200  # By now the server has read the byte before.
            connection.sendall(bytes([byte]))
        assert read_reply(connection).status == 200


def test_headers_and_chunk_extensions_are_bounded(server):
    extension = head("POST /v1/validate", "Transfer-Encoding: chunked") + b"1;" + b"x" * 200_000
    for sent in (head("GET /healthz", "Cookie: " + "x" * 33_000), head("GET /" + "x" * 33_000), extension):
        assert "limits.header_bytes" in problem(exchange(server, sent), 431, "headers_too_large")["detail"]
    assert exchange(server, head("GET /healthz", "Cookie: " + "x" * 32_000)).status == 200


def generating(count: int) -> dict:
    return {"uncertainty": {"generate": {"count": count, "demand_cv": 0.1}}}


@pytest.mark.parametrize("setting, change, words", [
    ("limits.nodes = 3", {}, "nodes are past the limit of 3"),
    ("limits.lanes = 3", {}, "lanes are past the limit of 3"),
    ("limits.scenarios = 9", generating(10), "scenarios are past the limit of 9"),
    ("limits.population = 9", {"solver": {"population": 10}}, "population are past the limit of 9"),
    ("jobs.memory_limit_mb = 1", generating(100_000), "memory limit of 1 MiB")])
def test_a_request_past_a_limit_is_refused(start_server, small_request, setting, change, words):
    reply = start_server("--workers", 0, config=setting).post("/v1/jobs", small_request | change)
    fault = problem(reply, 422, "invalid_request")["errors"][0]
    assert fault["code"] == "limit_exceeded" and words in fault["message"]


def test_deep_nesting_is_refused(server):
    assert "limit of 32" in problem(server.post("/v1/jobs", b"[" * 1_000_000), 400, "too_deep")["detail"]


def test_a_full_queue_says_when_to_return(start_server, small_request):
    server = start_server("--workers", 0, config="limits.queued_jobs = 2")
    first = server.submit(small_request, {"Idempotency-Key": "first"})
    server.submit(small_request)
    reply = server.post("/v1/jobs", small_request)
    assert "limits.queued_jobs" in problem(reply, 429, "queue_full")["detail"]
    assert int(reply.headers["Retry-After"]) > 0
    assert server.submit(small_request, {"Idempotency-Key": "first"}) == first
    server.delete(f"/v1/jobs/{first}")
    server.submit(small_request)


def test_slow_clients_are_cut_off(start_server):
    server = start_server(config="[limits]\ntransfer_seconds = 0.5\nidle_seconds = 0.5")
    with (connect(server) as silent, connect(server, head("GET /healthz")) as idle,
          connect(server, b"GET /healthz HTTP/1.1\r\nCookie: ") as slow_head,
          connect(server, head("POST /v1/jobs", "Content-Length: 60000")) as slow_body):
        dripping = [slow_head, slow_body]
        while dripping:
            answered = select.select(dripping, [], [], 0.05)[0]
            for connection in answered:
                problem(read_reply(connection), 408, "request_timeout")
                dripping.remove(connection)
            for connection in dripping:
                connection.sendall(b" ")
        assert read_to_end(silent) == b""
        assert read_to_end(idle).count(b"HTTP/1.1 ") == 1


def test_a_client_that_stops_reading_is_cut_off(start_server):
    server = start_server(config="limits.transfer_seconds = 0.5")
    with connect(server, head("GET /assets/docs.js") * 500) as deaf:
        assert deaf.recv(12) == b"HTTP/1.1 200"
        wait_until(lambda: metric(server, "depotwise_http_connections") == 1, "the connection to be closed")


def test_a_slow_but_steady_reader_is_not(start_server):
    server = start_server("--workers", 0, config="limits.transfer_seconds = 2")
    body = padded(8_000_000)
    reading = server.connect()
    reading.request("GET", f"/v1/jobs/{server.submit(body)}/request")
    response, received = reading.getresponse(), b""
    for _ in range(30):
        received += response.read(40_000)
        time.sleep(0.1)
    assert received + response.read() == body


def test_slow_clients_give_way_when_connections_run_out(start_server):
    server = start_server(config="[limits]\nconnections = 8\ntransfer_seconds = 1000")
    with contextlib.ExitStack() as stack:
        slow = [stack.enter_context(connect(server, b"GET /hea")) for _ in range(8)]
        wait_until(lambda: server.get("/healthz").status == 200, "room to be made")
        assert len(select.select(slow, [], [], 10)[0]) == 1


def test_connections_past_the_limit_are_told_so(start_server, small_request):
    server = start_server("--workers", 0, config="limits.connections = 8")
    job = server.submit(small_request)
    streams = [events(server, job) for _ in range(6)]
    problem(server.get(f"/v1/jobs/{job}/events"), 503, "too_many_connections")
    assert server.get(f"/v1/jobs/{job}", {"Prefer": "wait=300"}).json()["state"] == "queued"

    with contextlib.ExitStack() as stack:
        def refusal():
            reply = read_reply(stack.enter_context(connect(server, head("GET /healthz"))))
            return reply.status != 200 and reply
        reply = wait_until(refusal, "a refusal")
        assert "limits.connections" in problem(reply, 503, "too_many_connections")["detail"]

    for stream in streams:
        next(stream)
        stream.close()
    wait_until(lambda: server.get("/healthz").status == 200, "room to be made")
    wait_until(lambda: metric(server, "depotwise_http_connections") == 1, "the streams to be closed")


def test_connections_are_fitted_to_the_descriptor_limit(start_server):
    server = start_server(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (100, 100)))
    with contextlib.ExitStack() as stack:
        for _ in range(150):
            stack.enter_context(connect(server))
    wait_until(lambda: len(os.listdir(f"/proc/{server.process.pid}/fd")) < 30, "the connections to be closed")
    assert server.solve(small_network())["open"] == ["A"]


def test_large_uploads_share_a_budget_that_small_requests_do_not_need(start_server):
    server = start_server(config="[limits]\nbody_bytes = 1000000\nbuffered_bytes = 1000000")
    body = padded(900_000)
    with connect(server, head("POST /v1/validate", f"Content-Length: {len(body)}") + body[:-1]) as unfinished:
        wait_until(lambda: unread_bytes(server, unfinished) == 0, "the server to read the upload")
        reply = server.post("/v1/validate", body)
        assert "limits.buffered_bytes" in problem(reply, 503, "overloaded")["detail"]
        assert server.post("/v1/validate", padded(60_000)).status == 200
        unfinished.sendall(body[-1:])
        assert read_reply(unfinished).status == 200
    assert server.post("/v1/validate", body).status == 200


def test_requests_are_answered_while_large_bodies_are_parsed(server, small_request):
    large = json.dumps(small_request | {"uncertainty": {"scenarios": [{"demand": [5, 5]}] * 400_000},
                                        "ambiguity": {"type": "nominal"}}).encode()
    sent = head("POST /v1/validate", f"Content-Length: {len(large)}") + large
    with contextlib.ExitStack() as stack:
        uploads = [stack.enter_context(connect(server, sent)) for _ in range(6)]
        wait_until(lambda: not any(unread_bytes(server, upload) for upload in uploads))
        assert server.post("/v1/validate", small_request).json()["valid"]
        assert len(select.select(uploads, [], [], 0)[0]) < len(uploads)
        assert all(read_reply(upload).json()["valid"] for upload in uploads)
