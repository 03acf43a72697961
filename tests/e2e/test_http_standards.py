"""What the RFCs, browsers and .NET expect of an HTTP server."""
import base64
import contextlib
import urllib.parse

from harness import ROOT
from wire import events, exchange, form, head, problem

GZIP = {"Accept-Encoding": "gzip"}


def test_a_target_may_be_a_whole_url(server):
    assert exchange(server, head("GET http://localhost:8080/v1/jobs?limit=1")).json().keys() >= {"jobs"}
    assert exchange(server, head("GET HTTP://localhost")).headers.get_content_type() == "text/html"
    problem(exchange(server, head("GET http://elsewhere.test/v1/jobs")), 403, "forbidden_host")
    problem(exchange(server, head("GET http:///v1/jobs")), 400, "bad_request")


def test_a_304_has_the_tag_and_vary_of_the_200(server, small_request):
    links = server.wait(server.submit(small_request))["links"]
    for path in (links["self"], links["self"] + "?include=result", links["result"], "/assets/app.js"):
        for coding in ({}, GZIP):
            whole = server.get(path, coding)
            again = server.get(path, coding | {"If-None-Match": whole.headers["ETag"]})
            assert (again.status, again.headers["ETag"]) == (304, whole.headers["ETag"]), path
            assert again.headers["Vary"] == whole.headers["Vary"] == "Accept-Encoding", path


def test_a_delete_obeys_if_match(server, small_request):
    path = server.wait(server.submit(small_request))["links"]["self"]
    problem(server.delete(path, {"If-Match": '"1"'}), 412, "precondition_failed")
    assert server.delete(path, {"If-Match": f'"1", {server.get(path).headers["ETag"]}'}).status == 204
    problem(server.delete(path, {"If-Match": "*"}), 404, "not_found")


def test_a_file_may_be_named_as_dotnet_names_it(server):
    tables = {path.name: path.read_bytes() for path in (ROOT / "examples/small").iterdir()}
    name = "Größen.csv"
    body, headers = form(tables | {"other": b"a\n1\n"})
    disposition = (f'filename="=?utf-8?B?{base64.b64encode(name.encode()).decode()}?="; '
                   f"filename*=utf-8''{urllib.parse.quote(name)}")
    reply = server.post("/v1/import?include=matching",
                        body.replace(b'filename="other"', disposition.encode()), headers)
    assert name in [sheet["file"] for sheet in reply.json()["sheets"]]


def test_only_a_wait_that_was_made_is_said_to_be_applied(start_server, small_request):
    server = start_server("--workers", 0, config="[limits]\nconnections = 8\nwait_seconds = 1")
    job = server.submit(small_request)
    assert server.get(f"/v1/jobs/{job}", {"Prefer": "wait=9"}).headers["Preference-Applied"] == "wait=1"
    with contextlib.ExitStack() as stack:
        for _ in range(6):
            stack.enter_context(contextlib.closing(events(server, job)))
        assert "Preference-Applied" not in server.get(f"/v1/jobs/{job}", {"Prefer": "wait=9"}).headers


def test_an_event_source_is_asked_to_return_where_others_get_a_503(start_server, small_request):
    server = start_server("--workers", 0, config="limits.connections = 8")
    job = server.submit(small_request)
    with contextlib.ExitStack() as stack:
        for _ in range(6):
            stack.enter_context(contextlib.closing(events(server, job)))
        problem(server.get(f"/v1/jobs/{job}/events"), 503, "too_many_connections")
        reply = server.get(f"/v1/jobs/{job}/events", {"Accept": "text/event-stream"})
    assert (reply.status, reply.headers["Content-Type"]) == (200, "text/event-stream")
    assert reply.text.endswith("\nretry: 2000\n\n")
