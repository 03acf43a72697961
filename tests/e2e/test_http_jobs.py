"""The life of a job through the API, and the conventions that clients build on."""
import concurrent.futures
import gzip
import io
import json
import re
import subprocess
import uuid
import zipfile

import pytest

from harness import ROOT, endless_network, wait_until
from wire import events, form, problem

WAIT = {"Prefer": "wait=100"}


@pytest.fixture
def idle_server(start_server):
    """Its jobs stay queued."""
    return start_server("--workers", 0)


def test_a_job_is_submitted_solved_read_and_deleted(server, small_request):
    reply = server.post("/v1/jobs", small_request)
    assert reply.status == 202
    links = reply.json()["links"]
    assert reply.headers["Location"] == links["self"]
    job = server.get(links["self"], WAIT).json()
    assert (job["name"], job["state"]) == ("small", "succeeded")

    result = server.get(links["result"]).json()
    assert (result["open"], result["objective"]) == (["A"], pytest.approx(30))
    assert server.get(links["request"]).body == json.dumps(small_request).encode()
    assert server.get(links["flows"]).json()["y"] == result["flows"]["y"]
    assert server.post(links["cancel"]).json()["state"] == "succeeded"

    assert server.delete(links["self"]).status == 204
    for name in ("self", "request", "result", "scenarios", "flows", "events"):
        problem(server.get(links[name]), 404, "not_found")
    for reply in (server.delete(links["self"]), server.post(links["cancel"]), server.post(links["rerun"])):
        problem(reply, 404, "not_found")


def test_the_printed_curl_line_gives_a_result(server):
    line = next(line for line in server.banner.splitlines() if "curl" in line)
    assert server.get("/v1/examples/shanghai").status == 200
    line = line.replace("examples/shanghai", "examples/small")
    job = json.loads(subprocess.run(line, shell=True, check=True, capture_output=True).stdout)
    assert job["state"] == "succeeded" and job["result"] == server.get(job["links"]["result"]).json()


def test_a_result_is_not_ready_and_then_never_will_be(idle_server, small_request):
    job = idle_server.submit(small_request)
    for part in ("result", "flows"):
        reply = idle_server.get(f"/v1/jobs/{job}/{part}")
        problem(reply, 409, "not_ready")
        assert int(reply.headers["Retry-After"]) > 0
    reply = idle_server.post(f"/v1/jobs/{job}/cancel")
    assert (reply.status, reply.json()["state"]) == (200, "cancelled")
    problem(idle_server.get(f"/v1/jobs/{job}/result"), 409, "no_result")


def test_an_idempotency_key_makes_one_job_however_it_is_retried(server, small_request):
    key = {"Idempotency-Key": str(uuid.uuid4())}
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda _: server.post("/v1/jobs", small_request, key), range(8)))
    replies.append(server.post("/v1/jobs", gzip.compress(json.dumps(small_request).encode()),
                               key | {"Content-Encoding": "gzip"}))
    assert {reply.status for reply in replies} == {202}
    assert len({reply.headers["Location"] for reply in replies}) == 1
    assert sum(reply.headers["Idempotent-Replayed"] is None for reply in replies) == 1

    problem(server.post("/v1/jobs", small_request | {"name": "other"}, key), 422, "idempotency_key_reused")
    rerun = replies[0].json()["links"]["rerun"]
    problem(server.post(rerun, small_request, key), 422, "idempotency_key_reused")
    problem(server.post("/v1/jobs", small_request, {"Idempotency-Key": "k" * 256}), 400, "invalid_header")


def test_a_wait_ends_with_the_job_or_at_the_limit(server, start_server, small_request):
    reply = server.post("/v1/jobs", small_request, WAIT)
    assert (reply.status, reply.json()["state"]) == (202, "succeeded")
    assert server.get(f"/v1/jobs/{server.submit(small_request)}/result", WAIT).json()["open"] == ["A"]

    impatient = start_server("--workers", 0, config="limits.wait_seconds = 1")
    reply = impatient.post("/v1/jobs?include=result", small_request, {"Prefer": "respond-async, wait=9999"})
    assert (reply.json()["state"], reply.headers["Preference-Applied"]) == ("queued", "wait=1")
    assert "result" not in reply.json()


def test_a_poll_includes_the_result_once_there_is_one(server, idle_server, small_request):
    path = f"/v1/jobs/{server.submit(small_request)}"
    waited = server.get(path + "?include=result", WAIT).json()
    assert waited == server.get(path).json() | {"result": server.get(path + "/result").json()}
    assert server.get(path + "?include=result").json() == waited
    assert "result" not in server.get(path).json()
    problem(server.get(path + "?include=flows"), 400, "invalid_parameter")
    queued = idle_server.submit(small_request)
    assert idle_server.get(f"/v1/jobs/{queued}?include=result").json() == idle_server.job(queued)


def test_an_etag_holds_until_the_job_changes_and_wakes_a_wait(idle_server, small_request):
    path = f"/v1/jobs/{idle_server.submit(small_request)}"
    held = {"If-None-Match": idle_server.get(path).headers["ETag"]}
    reply = idle_server.get(path, held)
    assert (reply.status, reply.body, reply.headers["ETag"]) == (304, b"", held["If-None-Match"])

    waiting = idle_server.connect()
    waiting.request("GET", path, headers=held | {"Prefer": "wait=300"})
    idle_server.post(f"{path}/cancel")
    assert json.load(waiting.getresponse())["state"] == "cancelled"
    assert idle_server.get(path, held).status == 200


def test_pages_hold_each_job_once_while_more_arrive(idle_server, small_request):
    jobs = [idle_server.submit(small_request) for _ in range(7)]
    idle_server.post(f"/v1/jobs/{jobs[2]}/cancel")
    listed, query = [], "limit=3"
    while query:
        page = idle_server.get(f"/v1/jobs?{query}").json()
        listed.append([job["id"] for job in page["jobs"]])
        query = page["next_cursor"] and f"limit=3&cursor={page['next_cursor']}"
        idle_server.submit(small_request)
    assert listed == [jobs[6:3:-1], jobs[3:0:-1], jobs[:1]]
    assert [job["id"] for job in idle_server.get("/v1/jobs?state=cancelled").json()["jobs"]] == [jobs[2]]


@pytest.mark.parametrize("query, name", [
    ("limit=0", "limit"), ("limit=1001", "limit"), ("limit=ten", "limit"), ("state=done", "state"),
    ("cursor=x", "cursor"), ("status=queued", "status"), ("limit=1&limit=2", "limit")])
def test_a_wrong_parameter_is_named(server, query, name):
    assert f'"{name}"' in problem(server.get(f"/v1/jobs?{query}"), 400, "invalid_parameter")["detail"]


def test_events_follow_a_job_across_a_restart(start_server):
    server = start_server(config="jobs.drain_seconds = 0")
    job = server.submit(endless_network())
    stream = events(server, job)
    seen = [next(event for event in stream if (event["data"]["progress"] or {}).get("objective"))]
    assert (seen[0]["event"], seen[0]["data"]["state"]) == ("progress", "running")
    assert server.stop() == 0
    seen += stream

    stream = events(server.start(), job, seen[-1]["id"])
    assert server.post(f"/v1/jobs/{job}/cancel", headers=WAIT).status == 200
    seen += stream
    ids = [int(event["id"]) for event in seen]
    assert ids == sorted(set(ids))
    assert (seen[-1]["event"], seen[-1]["data"]) == ("done", server.job(job))
    assert server.get(f"/v1/jobs/{job}/events", {"Last-Event-ID": seen[-1]["id"]}).status == 204
    assert list(events(server, job)) == seen[-1:]


def test_events_tell_of_a_deletion(idle_server, small_request):
    job = idle_server.submit(small_request)
    stream = events(idle_server, job)
    assert next(stream)["data"]["state"] == "queued"
    idle_server.delete(f"/v1/jobs/{job}")
    assert list(stream) == [{"event": "deleted", "data": {"id": job, "state": "deleted"}}]


@pytest.mark.parametrize("patch, media_type, objective", [
    ([{"op": "replace", "path": "/network/centers/0/fixed_cost", "value": 99}], "json-patch+json", 40),
    ({"plan": {"open": ["B"]}}, "merge-patch+json", 40),
    ({"plan": {"open": ["A", "B"]}}, "json", 40),
    (b"", "json", 30)])
def test_a_rerun_is_patched_and_starts_from_the_plan(server, small_request, patch, media_type, objective):
    first = server.post("/v1/jobs", small_request, WAIT).json()
    second = server.post(first["links"]["rerun"] + "?include=result", patch,
                         WAIT | {"Content-Type": f"application/{media_type}"}).json()
    assert second["id"] != first["id"] and second["result"]["objective"] == pytest.approx(objective)
    if not isinstance(patch, dict):
        assert server.get(second["links"]["request"]).json()["solver"]["initial_plans"][0] == ["A"]


def test_a_rerun_that_breaks_the_request_is_refused(server, small_request):
    path = f"/v1/jobs/{server.submit(small_request)}/rerun"
    errors = problem(server.post(path, {"risk": {"lambda": 2}}), 422, "invalid_request")["errors"]
    assert [error["pointer"] for error in errors] == ["/risk/lambda"]
    reply = server.post(path, [{"op": "remove", "path": "/nothing"}])
    assert problem(reply, 422, "invalid_request")["errors"][0]["code"] == "invalid_patch"


def test_flows_and_scenarios_follow_the_request(server):
    request = server.get("/v1/examples/small").json()
    job = server.post("/v1/jobs?include=result", request, WAIT).json()
    for index, scenario in enumerate(request["uncertainty"]["scenarios"]):
        flows = server.get(f"{job['links']['flows']}?scenario={index}").json()
        assert sum(flow["quantity"] for flow in flows["y"]) == pytest.approx(sum(scenario["demand"]))
    problem(server.get(job["links"]["flows"] + "?scenario=99"), 422, "invalid_request")
    assert "Hilltown" in server.get(job["links"]["flows"] + "?scenario=0&format=csv").text

    used = server.get(job["links"]["scenarios"]).json()
    again = request | {"uncertainty": {"scenarios": used["scenarios"]}, "ambiguity": used["ambiguity"]}
    assert server.solve(again)["objective"] == pytest.approx(job["result"]["objective"])


def test_a_result_downloads_as_tables_and_compressed(server):
    path = server.post("/v1/jobs", server.get("/v1/examples/small").body, WAIT).json()["links"]["result"]
    workbook = server.get(f"{path}?format=xlsx")
    assert "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(workbook.body)).namelist()
    assert re.fullmatch(r'attachment; filename="[\w-]+\.xlsx"', workbook.headers["Content-Disposition"])
    assert "\nHub," in server.get(f"{path}?format=csv&table=centers").text
    problem(server.get(f"{path}?table=centers"), 400, "invalid_parameter")

    plain, packed = server.get(path), server.get(path, {"Accept-Encoding": "br, gzip"})
    assert (packed.headers["Content-Encoding"], packed.headers["Vary"]) == ("gzip", "Accept-Encoding")
    assert gzip.decompress(packed.body) == plain.body
    assert server.get(path, {"Accept-Encoding": "gzip;q=0"}).body == plain.body
    assert server.get(path, {"If-None-Match": packed.headers["ETag"]}).status == 304


def test_tables_import_as_a_form_a_zip_or_a_workbook(server):
    files = {path.name: path.read_bytes() for path in (ROOT / "examples/small").iterdir()}
    request = server.post("/v1/import", *form(files)).json()
    expected = server.solve(server.get("/v1/examples/small").json())["objective"]
    assert server.solve(request)["objective"] == pytest.approx(expected)

    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        for name, content in files.items():
            zipped.writestr(name, content)
    assert server.post("/v1/import", archive.getvalue()).json() == request
    filled = server.post("/v1/import", server.get("/v1/import/template").body).json()
    assert server.post("/v1/validate", filled).json()["valid"]

    reply = server.post("/v1/import?include=warnings", *form(files | {"holidays.csv": b"a\n1\n"}))
    assert reply.json()["request"] == request and reply.headers["Import-Warnings"] == "1"
    assert reply.json()["warnings"][0]["file"] == "holidays.csv"


def test_a_fault_in_a_table_keeps_its_cell(server):
    files = {"centers.csv": b"id,fixed_cost\nA,cheap\n", "customers.csv": b"id,demand\nx,1\n",
             "outbound.csv": b"from,to,cost\nA,x,1\n"}
    fault = problem(server.post("/v1/import", *form(files)), 422, "invalid_tables")["errors"][0]
    assert (fault["file"], fault["row"], fault["column"]) == ("centers.csv", 2, 2)
    body, headers = form(files)
    problem(server.post("/v1/import", body[:-10], headers), 400, "invalid_multipart")
    problem(server.post("/v1/import", b""), 400, "empty_body")


def test_a_stop_answers_those_who_wait(idle_server, small_request):
    waiting = idle_server.connect()
    waiting.request("POST", "/v1/jobs", json.dumps(small_request), {"Prefer": "wait=300"})
    wait_until(lambda: idle_server.get("/v1/jobs").json()["jobs"])
    assert idle_server.stop() == 0
    reply = waiting.getresponse()
    assert (reply.status, json.load(reply)["state"]) == (202, "queued")
