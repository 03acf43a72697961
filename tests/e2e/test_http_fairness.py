"""One client can neither stall another nor fill the server's memory."""
import contextlib
import gzip
import json
import os
import re
import select
import socket

import pytest

from harness import endless_network, small_network, wait_until
from loads import many_lanes, many_scenarios
from solvers import read_proc, solvers_of
from wire import (bearer, connect, form, head, key_entry, metric, problem, read_reply, read_to_end,
                  unread_bytes)

GREEDY, MODEST = "greedy-0123456789abcdefghijklmn", "modest-0123456789abcdefghijklmn"
KEYS = {"DEPOTWISE_ACCESS_KEYS": f"{key_entry('greedy', GREEDY)},{key_entry('modest', MODEST)}"}
AS_GREEDY = f"Authorization: Bearer {GREEDY}"


def peak_megabytes(server) -> float:
    if re.search(r"lib[at]san", read_proc(server.process.pid, "maps")):
        pytest.skip("a sanitizer keeps freed memory")
    return int(re.search(r"VmHWM:\s*(\d+)", read_proc(server.process.pid, "status"))[1]) / 1024


def post(path: str, request: dict, *fields: str) -> bytes:
    body = json.dumps(request).encode()
    return head(f"POST {path}", f"Content-Length: {len(body)}", *fields) + body


def answered(server, statuses: str) -> float:
    series = re.findall(rf'^depotwise_http_requests_total.*status="(?:{statuses})".* (\S+)$',
                        server.get("/metrics").text, re.M)
    return sum(map(float, series))


def test_a_long_answer_is_made_as_it_is_read_and_dropped_with_its_client(start_server):
    server = start_server("--workers", 0)
    job = server.submit(many_scenarios(300))
    with connect(server, head(f"GET /v1/jobs/{job}/scenarios")) as reader:
        assert b"Transfer-Encoding: chunked" in reader.recv(4096)
        assert len(solvers_of(server)) == 1 and metric(server, "depotwise_memory_held_bytes") > 20e6
    wait_until(lambda: not solvers_of(server) and metric(server, "depotwise_memory_held_bytes") == 0)
    assert peak_megabytes(server) < 55, "the answer has 55 MB"


def test_a_streamed_answer_is_the_same_in_every_framing(start_server):
    server = start_server("--workers", 0)
    path = f"/v1/jobs/{server.submit(many_scenarios(4))}/scenarios"
    plain = server.get(path)
    assert plain.headers["Transfer-Encoding"] == "chunked" and len(plain.json()["scenarios"]) == 4
    assert gzip.decompress(server.get(path, {"Accept-Encoding": "gzip"}).body) == plain.body
    with connect(server, f"GET {path} HTTP/1.0\r\nConnection: keep-alive\r\n\r\n".encode()) as old:
        assert read_to_end(old).partition(b"\r\n\r\n")[2] == plain.body
    with connect(server, head(f"HEAD {path}") + head("GET /healthz", "Connection: close")) as both:
        assert read_to_end(both).partition(b"\r\n\r\n")[2].startswith(b"HTTP/1.1 200")
    # Closing only the sending side is not leaving.
    with connect(server, head(f"GET {path}") * 3) as patient:
        patient.shutdown(socket.SHUT_WR)
        assert read_to_end(patient).count(b"HTTP/1.1 200 OK\r\n") == 3


def test_work_is_dropped_when_its_client_has_gone(start_server):
    server = start_server("--workers", 0)
    for _ in range(12):
        with connect(server, post("/v1/jobs", many_lanes(4_000_000))) as leaving:
            wait_until(lambda: unread_bytes(server, leaving) == 0)
    wait_until(lambda: answered(server, "202|499") == 12)
    assert len(server.get("/v1/jobs").json()["jobs"]) == answered(server, "202") < 12


def test_keys_take_turns(start_server):
    server = start_server("--workers", 0, env=KEYS)
    server.headers = bearer(MODEST)
    job = server.submit(small_network())
    slow = small_network() | {"uncertainty": {"scenarios": [{"demand": [5, 5]}] * 100_000}}
    with contextlib.ExitStack() as stack:
        sent = post("/v1/validate", slow, AS_GREEDY)
        flood = [stack.enter_context(connect(server, sent[:-1])) for _ in range(40)]
        for upload in flood:
            upload.sendall(sent[-1:])
        wait_until(lambda: not any(unread_bytes(server, upload) for upload in flood))
        assert server.get(f"/v1/jobs/{job}/scenarios").status == 200
        assert len(select.select(flood, [], [], 0)[0]) < 30


def test_small_bodies_that_stand_for_many_lanes_wait_for_memory(start_server):
    server = start_server("--workers", 0, env={"DEPOTWISE_LIMITS_MEMORY_MB": "300"})
    with contextlib.ExitStack() as stack:
        sent = post("/v1/validate", many_lanes(1_000_000))
        uploads = [stack.enter_context(connect(server, sent)) for _ in range(6)]
        assert all(read_reply(upload).json()["valid"] for upload in uploads)
    refusal = problem(server.post("/v1/validate", many_lanes(2_000_000)), 413, "limit_exceeded")
    assert "limits.memory_mb" in refusal["detail"]
    assert peak_megabytes(server) < 150


def test_a_query_is_held_to_the_budget(start_server):
    server = start_server("--workers", 0, env={"DEPOTWISE_LIMITS_MEMORY_MB": "30"})
    problem(server.get(f"/v1/jobs/{server.submit(many_scenarios(300))}/scenarios"), 413, "limit_exceeded")
    assert solvers_of(server) == []


def test_answers_that_are_not_read_hold_only_their_keys_share(start_server):
    server = start_server("--workers", 0, env=KEYS | {"DEPOTWISE_LIMITS_MEMORY_MB": "200"})
    body = json.dumps(small_network()).encode().ljust(10_000_000)
    theirs, ours = (server.submit(body, bearer(key)) for key in (GREEDY, MODEST))
    with contextlib.ExitStack() as stack:
        asking = head(f"GET /v1/jobs/{theirs}/request", AS_GREEDY)
        deaf = [stack.enter_context(connect(server, asking)) for _ in range(16)]
        wait_until(lambda: len(select.select(deaf, [], [], 0)[0]) >= 5)
        assert server.get(f"/v1/jobs/{ours}/request", bearer(MODEST)).body == body
        assert len(select.select(deaf, [], [], 0)[0]) <= 10
        while deaf:
            reader = select.select(deaf, [], [])[0][0]
            assert read_reply(reader).body == body
            deaf.remove(reader)


def test_one_keys_uploads_do_not_shut_out_anothers(start_server):
    server = start_server(env=KEYS, config="[limits]\nbody_bytes = 1000000\nbuffered_bytes = 1000000")
    body = json.dumps(small_network()).encode().ljust(900_000)
    with connect(server, head("POST /v1/validate", "Content-Length: 900000", AS_GREEDY) + body[:-1]) as slow:
        wait_until(lambda: unread_bytes(server, slow) == 0)
        assert server.post("/v1/validate", body, bearer(MODEST)).status == 200


def test_one_keys_event_streams_do_not_shut_out_anothers(start_server):
    server = start_server("--workers", 0, env=KEYS, config="limits.connections = 16")
    theirs, ours = (server.submit(small_network(), bearer(key)) for key in (GREEDY, MODEST))
    asking = [head(f"GET /v1/jobs/{theirs}/events", AS_GREEDY)] * 13
    asking.append(head(f"GET /v1/jobs/{ours}/events", f"Authorization: Bearer {MODEST}"))
    with contextlib.ExitStack() as stack:
        statuses = [stack.enter_context(connect(server, sent)).recv(12)[9:] for sent in asking]
    assert statuses == [b"200"] * 12 + [b"503", b"200"]


def test_readers_that_stall_cannot_keep_any_number_of_processes(start_server):
    server = start_server("--workers", 0, config="limits.transfer_seconds = 1000")
    asking = head(f"GET /v1/jobs/{server.submit(many_scenarios(12))}/scenarios")
    with contextlib.ExitStack() as stack:
        readers = [stack.enter_context(connect(server, asking)) for _ in range(17)]
        assert sorted(reader.recv(12)[9:] for reader in readers) == [b"200"] * 16 + [b"503"]


def test_a_stalled_transfer_gives_way_to_a_job(start_server):
    # The job's share must hold a solver under AddressSanitizer, which would also keep what is freed.
    env = {"DEPOTWISE_LIMITS_MEMORY_MB": "400",
           "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + " quarantine_size_mb=0"}
    server = start_server(env=env, config="limits.transfer_seconds = 1000")
    unfinished = head("POST /v1/validate", "Content-Length: 111000000") + b" " * 110_000_000
    # The job holds memory for a large sample, which it would draw only after its search.
    request = endless_network() | {"uncertainty": {"generate": {"count": 2, "cost_cv": 0.1}},
                                   "ambiguity": {"type": "nominal"},
                                   "analysis": {"out_of_sample": {"count": 10_000}}}
    with connect(server, unfinished) as stalled:
        wait_until(lambda: unread_bytes(server, stalled) == 0)
        job = server.submit(request)
        assert read_to_end(stalled) == b""
    assert "a transfer was cut short" in server.log and server.job(job)["state"] == "running"


def test_a_patch_does_not_pay_for_the_list_at_each_operation(start_server):
    server = start_server("--workers", 0)
    job = server.submit(small_network())

    def seconds_of_processor(operations: int) -> float:
        patch = [{"op": "add", "path": "/list", "value": [0] * 200_000},
                 *[{"op": "remove", "path": "/list/0"}] * operations, {"op": "remove", "path": "/list"}]
        before = metric(server, "process_cpu_seconds_total")
        assert server.post(f"/v1/jobs/{job}/rerun", patch).status == 202
        return metric(server, "process_cpu_seconds_total") - before

    assert seconds_of_processor(3000) < 5 * seconds_of_processor(1)


def test_a_large_import_is_charged_for_each_cell_once(start_server):
    server = start_server("--workers", 0, config="[limits]\nmemory_mb = 1200")
    ids = [str(n) for n in range(800)]
    lanes = [",K".join(["", *ids]), *(f"J{n}" + ",7" * len(ids) for n in ids)]
    tables = {"centers.csv": ["id,fixed_cost", *(f"J{n},9" for n in ids)],
              "customers.csv": ["id,demand", *(f"K{n},1" for n in ids)], "outbound.csv": lanes}
    files = {name: "\n".join(rows).encode() for name, rows in tables.items()}
    reply = server.post("/v1/import", *form(files))
    assert reply.status == 200 and len(reply.json()["network"]["centers"]) == 800
    assert peak_megabytes(server) < 600
