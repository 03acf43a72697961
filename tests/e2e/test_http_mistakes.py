"""Ordinary mistakes get the right answer, or a message that names the field."""
import codecs
import gzip
import json
import socket

import pytest

from harness import small_network
from wire import chunked_post, connect, exchange, form, head, problem, read_reply, read_to_end

TEXT = json.dumps(small_network() | {"name": "Köln 上海"}, ensure_ascii=False)
BODY = TEXT.encode()


def edited(old: str, new: str) -> bytes:
    assert old in TEXT
    return TEXT.replace(old, new, 1).encode()


@pytest.mark.parametrize("body, headers", [
    pytest.param(codecs.BOM_UTF8 + BODY, {}, id="byte-order mark"),
    pytest.param(TEXT.encode("utf-16"), {}, id="UTF-16 from PowerShell"),
    pytest.param(BODY, {"Content-Type": "application/x-www-form-urlencoded"}, id="curl's content type"),
    pytest.param(gzip.compress(BODY), {"Content-Encoding": "gzip"}, id="gzip"),
    pytest.param(gzip.compress(BODY[:9]) + gzip.compress(BODY[9:]), {}, id="undeclared gzip members")])
def test_what_can_mean_one_thing_is_solved(server, body, headers):
    job = server.post("/v1/jobs?include=result", body, headers | {"Prefer": "wait=100"}).json()
    assert (job["name"], job["result"]["objective"]) == ("Köln 上海", pytest.approx(30))
    assert server.get(job["links"]["request"]).body == BODY


@pytest.mark.parametrize("body, status, pointer", [
    pytest.param(edited('"id": "B"', '"id": "A"'), 422, "/network/centers/1/id", id="duplicate id"),
    pytest.param(edited('"demand": 5', '"demand": 5, "demand": 6'), 400, "/network/customers/0",
                 id="duplicate key"),
    pytest.param(edited('"demand": 5', '"demand": "NaN"'), 422, "/network/customers/0/demand",
                 id="quoted NaN"),
    pytest.param(edited('"demand": 5', '"demand": NaN'), 400, "/network/customers/0", id="NaN"),
    pytest.param(edited('"demand": 5', '"demand": 1e999'), 400, "/network/customers/0/demand", id="1e999"),
    pytest.param(edited("[[1, 3]", "[[1, 1e30]"), 422, "/network/outbound/cost/0/1", id="1e30"),
    pytest.param(edited("[3, 1]]", "[3]]"), 422, "/network/outbound/cost/1", id="ragged"),
    pytest.param(edited('"demand": 5', '"demand": "5"'), 422, "/network/customers/0/demand",
                 id="quoted number"),
    pytest.param(edited('"demand": 5', '"demand": 5, "prize": 1'), 422, "/network/customers/0/prize",
                 id="typo"),
    pytest.param(TEXT.encode("latin-1", "replace"), 400, "/name", id="invalid UTF-8"),
    pytest.param(BODY[:-1], 400, "", id="cut short"),
    pytest.param(b"", 400, "", id="empty")])
def test_a_fault_is_named(server, body, status, pointer):
    reply = server.post("/v1/jobs", body)
    assert (reply.status, reply.headers["Content-Type"]) == (status, "application/problem+json"), reply.text
    assert reply.json()["errors"][0]["pointer"].startswith(pointer), reply.text


def test_integer_ids_are_read_as_their_digits(server):
    result = server.solve(edited('"id": "A"', '"id": 7'))
    assert result["open"] == ["7"]


def test_a_transposed_matrix_is_called_that(server, small_request):
    small_request["network"]["customers"].append({"id": "z", "demand": 1})
    small_request["network"]["outbound"]["cost"] = [[1, 3], [3, 1], [2, 2]]
    fault = problem(server.post("/v1/jobs", small_request), 422, "invalid_request")["errors"][0]
    assert fault["pointer"] == "/network/outbound/cost" and "transposed" in fault["message"]


def test_every_fault_is_named_at_once_and_validate_agrees(server, small_request):
    small_request["network"]["centers"][1]["capacity"] = -1
    small_request["risk"] = {"lambda": 2}
    errors = problem(server.post("/v1/jobs", small_request), 422, "invalid_request")["errors"]
    assert {error["pointer"] for error in errors} == {"/network/centers/1/capacity", "/risk/lambda"}
    validation = server.post("/v1/validate", small_request).json()
    assert (validation["valid"], validation["errors"]) == (False, errors)


def test_a_body_that_cannot_be_unpacked_says_why(server):
    for broken in (BODY, gzip.compress(BODY)[:-9], gzip.compress(BODY) + b"tail"):
        problem(server.post("/v1/jobs", broken, {"Content-Encoding": "gzip"}), 400, "invalid_gzip")
    problem(server.post("/v1/jobs", BODY, {"Content-Encoding": "br"}), 415, "unsupported_encoding")
    problem(server.post("/v1/jobs", *form({"request.json": BODY})), 415, "unsupported_media_type")


def test_a_body_sent_to_the_wrong_route_is_pointed_to_the_right_one(server):
    workbook = server.get("/v1/import/template").body
    for path in ("/v1/jobs", "/v1/validate"):
        assert "/v1/import" in problem(server.post(path, workbook), 415, "unsupported_media_type")["detail"]
    for body in (BODY, TEXT.encode("utf-16")):
        assert "this is JSON" in problem(server.post("/v1/import", body), 422, "invalid_tables")["detail"]


@pytest.mark.parametrize("body, cause", [
    (b"examples/small.json", '"examples/small.json" is a file\'s name, not its content (with curl, put @'),
    (b"network.json", '"network.json" is a file\'s name'),
    (b"id,demand\r\nx,5\r\n", 'the text begins "id,demand".'),
    (b"\n<html>\xff", 'the text begins "<html>".')])
def test_a_body_that_is_no_json_at_all_is_quoted(server, body, cause):
    assert cause in problem(server.post("/v1/jobs", body), 400, "invalid_json")["detail"]


def test_wrong_routes_and_methods(server):
    for path in ("/v1/job", "/v1/jobs/", "/v1/jobs/a/b", "/v1/jobs/%00", "/assets/../docs", "/v1/examples/x"):
        problem(server.get(path), 404, "not_found")
    reply = server.request("PUT", "/v1/jobs", BODY)
    problem(reply, 405, "method_not_allowed")
    assert set(reply.headers["Allow"].split(", ")) == {"GET", "HEAD", "POST", "OPTIONS"}


@pytest.mark.parametrize("sent, status", [
    (b"\x16\x03\x01\x02\x00", 400),
    (b"GET / HTTP/1.1\r\n\r\n", 400),
    (b"GET / HTTP/1.1\nHost: localhost\n\n", 400),
    (head("GET /", "Host: localhost"), 400),
    (head("GET /v1/jobs?state=%4"), 400),
    (head("POST /v1/validate", "Content-Length: 1", "Content-Length: 2"), 400),
    (head("POST /v1/validate", "Content-Length: 1", "Transfer-Encoding: chunked"), 400),
    (head("POST /v1/validate", "Transfer-Encoding: chunked") + b"zz\r\n", 400),
    (head("POST /v1/validate", "Transfer-Encoding: gzip") + head("GET /healthz"), 501)])
def test_broken_http_gets_one_answer(server, sent, status):
    with connect(server, sent) as connection:
        connection.shutdown(socket.SHUT_WR)
        answer = read_to_end(connection)
    assert answer.startswith(b"HTTP/1.1 %d " % status) and answer.count(b"\r\nDate: ") == 1


def test_one_connection_carries_many_requests_of_every_framing(server):
    with connect(server, chunked_post("/v1/validate", BODY)) as connection:
        assert read_reply(connection).json()["valid"]
        connection.sendall(head("POST /v1/validate", f"Content-Length: {len(BODY)}", "Expect: 100-continue"))
        assert connection.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
        connection.sendall(BODY)
        assert read_reply(connection).json()["valid"]
        connection.sendall(head("HEAD /healthz") + head("GET /nothing"))
        connection.sendall(head("GET /healthz", "Connection: close"))
        answers = read_to_end(connection).split(b"HTTP/1.1 ")[1:]
    assert [answer[:3] for answer in answers] == [b"200", b"404", b"200"]
    assert answers[0].endswith(b"\r\n\r\n")
    assert exchange(server, b"GET /healthz HTTP/1.0\r\n\r\n").headers["Connection"] == "close"
