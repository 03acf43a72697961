"""Labelling, finding, keeping and rerunning jobs over months, and reading a part of their flows."""
import csv
import datetime
import io
import json
import urllib.parse

import pytest

from harness import ROOT, wait_until
from wire import problem

WAIT = {"Prefer": "wait=100"}


def listed(server, *query: tuple[str, str]) -> list[str]:
    reply = server.get("/v1/jobs?" + urllib.parse.urlencode(query))
    assert reply.status == 200, reply.text
    return [job["id"] for job in reply.json()["jobs"]]


def test_jobs_are_found_by_label_name_and_date(start_server, small_request):
    server = start_server("--workers", 0)
    first = server.submit(small_request | {"name": "Köln & co", "labels": {"team": "a=b, c", "year": ""}})
    made = datetime.datetime.fromisoformat(server.job(first)["created_at"])
    wait_until(lambda: datetime.datetime.now(datetime.UTC) > made + datetime.timedelta(milliseconds=2))
    second = server.submit(small_request | {"labels": {"team": "north"}})
    assert server.job(first)["labels"] == {"team": "a=b, c", "year": ""}

    assert listed(server, ("label", "team")) == [second, first]
    assert listed(server, ("label", "team=a=b, c"), ("label", "year=")) == [first]
    assert listed(server, ("label", "team=north"), ("label", "year")) == []
    assert listed(server, ("label", "team=")) == []
    assert listed(server, ("name", "Köln & co")) == [first]
    between = made + datetime.timedelta(microseconds=1)
    for hours in (0, 5.5, -8):
        moment = between.astimezone(datetime.timezone(datetime.timedelta(hours=hours))).isoformat()
        assert listed(server, ("created_after", moment)) == [second]
        assert listed(server, ("created_before", moment)) == [first]
    assert listed(server, ("created_after", made.date().isoformat())) == [second, first]


@pytest.mark.parametrize("query", [
    "label=a+b", "label==x", "label=a=%00", "label=a&" * 9, "name=%FF", "parent=%00",
    "created_after=yesterday", "created_before=2031-02-30", "created_after=2031-03-01T09:30:00"])
def test_a_filter_that_cannot_be_read_is_named(server, query):
    detail = problem(server.get(f"/v1/jobs?{query}"), 400, "invalid_parameter")["detail"]
    assert f'"{query.split("=")[0]}"' in detail and "unknown" not in detail


@pytest.mark.parametrize("labels", [["a"], {"a": 1}, {"a b": "c"}, {"a": "x" * 256}, {"a": "b\nc"},
                                    {f"n{n}": "" for n in range(33)}])
def test_wrong_labels_are_refused_wherever_they_are_given(server, small_request, labels):
    request = small_request | {"labels": labels}
    faults = problem(server.post("/v1/jobs", request), 422, "invalid_request")["errors"]
    assert faults[0]["pointer"].startswith("/labels") and faults[0]["code"] != "unknown_field"
    assert server.post("/v1/validate", request).json()["errors"] == faults
    path = f"/v1/jobs/{server.submit(small_request)}"
    problem(server.request("PATCH", path, {"labels": labels}), 422, "invalid_request")


def test_a_job_is_kept_and_relabelled(server, small_request):
    job = server.post("/v1/jobs?keep=true", small_request | {"labels": {"a": "1", "b": "2"}}, WAIT).json()
    assert (job["keep"], job["expires_at"]) == (True, None)
    assert (job["attempts"], job["result_status"]) == (1, "optimal")
    path = job["links"]["self"]
    before = {"If-Match": server.get(path).headers["ETag"]}

    changed = server.request("PATCH", path, {"keep": False, "labels": {"a": None, "c": "3"}}, before).json()
    assert changed == server.job(job["id"]) and changed["labels"] == {"b": "2", "c": "3"}
    assert not changed["keep"] and changed["expires_at"] > changed["finished_at"]
    problem(server.request("PATCH", path, {"keep": True}, before), 412, "precondition_failed")
    assert server.request("PATCH", path, {"labels": None}).json()["labels"] == {}
    for wrong in ({"kept": True}, {"keep": "yes"}, [], b"null"):
        problem(server.request("PATCH", path, wrong), 422, "invalid_request")


def test_a_rerun_names_its_parent_has_its_labels_and_takes_ids(server, small_request):
    parent = server.wait(server.submit(small_request | {"labels": {"net": "old", "year": "2030"}}))
    server.request("PATCH", parent["links"]["self"], {"labels": {"net": "eu"}})
    reruns = [server.post(parent["links"]["rerun"] + "?include=result", patch, WAIT).json() for patch in (
        {"labels": {"year": "2031"}, "network": {"centers": {"A": {"status": "closed"}}}},
        [{"op": "replace", "path": "/labels/year", "value": "2031"},
         {"op": "add", "path": "/network/centers/id=A/status", "value": "closed"}])]
    for rerun in reruns:
        assert (rerun["parent"], rerun["labels"]) == (parent["id"], {"net": "eu", "year": "2031"})
        assert rerun["result"]["open"] == ["B"]
    assert listed(server, ("parent", parent["id"])) == [rerun["id"] for rerun in reversed(reruns)]


def test_a_poll_sees_the_queue_move(start_server, small_request):
    server = start_server("--workers", 0)
    first, second = (f"/v1/jobs/{server.submit(small_request)}" for _ in range(2))
    before = server.get(second)
    assert before.json()["queue_position"] == 2
    server.delete(first)
    held = {"If-None-Match": before.headers["ETag"]}
    assert wait_until(lambda: (now := server.get(second, held)).body and now).json()["queue_position"] == 1
    assert server.delete(second, {"If-Match": before.headers["ETag"]}).status == 204


def test_flows_are_filtered_by_customer_center_and_product(server):
    request = json.loads((ROOT / "tests/cases-general/medium-everything.json").read_text())
    request["solver"] = {"method": "dshga", "generations": 1, "population": 4}
    path = server.wait(server.submit(request))["links"]["flows"]
    whole = server.get(path).json()
    ends = {"customer": {"y": ["to"], "direct": ["to"], "unmet": ["customer"]},
            "center": {"x": ["to"], "y": ["from"], "transfer": ["from", "to"]}}
    kinds = ("x", "y", "transfer", "direct", "unmet")
    ends["product"] = dict.fromkeys(kinds, ["product"])
    some = whole["y"][0]
    ids = {"customer": some["to"], "center": some["from"], "product": some["product"]}

    for names in (["customer"], ["center"], ["product"], list(ids)):
        query = urllib.parse.urlencode({name: ids[name] for name in names})
        expected = {kind: [flow for flow in whole[kind] if all(
            any(flow[end] == ids[name] for end in ends[name].get(kind, [])) for name in names)]
            for kind in kinds}
        assert server.get(f"{path}?{query}").json() == whole | expected != whole
        rows = list(csv.reader(io.StringIO(server.get(f"{path}.csv?{query}").text)))
        assert len(rows) == 1 + sum(map(len, expected.values()))
    for name in ids:
        [fault] = problem(server.get(f"{path}?{name}=none"), 422, "invalid_request")["errors"]
        assert fault["code"] == "unknown_id"


def test_each_format_has_a_route_of_its_own(server, small_request):
    links = server.wait(server.submit(small_request))["links"]
    for path, extension, query in ((links["result"], "html", ""), (links["result"], "csv", "table=centers"),
                                   (links["flows"], "csv", "scenario=0")):
        own = server.get(f"{path}.{extension}?{query}")
        released = server.get(f"{path}?format={extension}&{query}")
        assert (own.status, own.body) == (200, released.body)
        assert own.headers["Content-Disposition"] == released.headers["Content-Disposition"]


def test_a_trace_follows_its_job_through_the_log(start_server, small_request):
    server = start_server()
    trace = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01"
    job = server.wait(server.submit(small_request, {"traceparent": trace}))["id"]
    server.submit(small_request, {"traceparent": "a secret in the wrong place"})
    server.stop()
    lines = [line for line in map(json.loads, server.log.splitlines()) if line.get("job") == job]
    assert {line["message"] == "request" for line in lines} == {True, False}
    assert {line.get("traceparent") for line in lines} == {trace}
    assert "secret" not in server.log
