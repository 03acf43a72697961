"""Holds real responses against openapi.yaml."""
import re

import jsonschema
import pytest
import yaml

from harness import ROOT, endless_network, wait_until
from wire import bearer, form, key_entry

SPEC = yaml.load((ROOT / "openapi.yaml").read_text(), yaml.CSafeLoader)
OPERATIONS = {(method.upper(), path): operation for path, item in SPEC["paths"].items()
              for method, operation in item.items() if method != "parameters"}
KEY = "a-key-0123456789abcdefghijklmn"


def resolved(node):
    while "$ref" in node:
        reference, node = node["$ref"], SPEC
        for step in reference.split("/")[1:]:
            node = node[step]
    return node


def closed(schema):
    """Makes a member that the spec does not mention an error, as well as one that it gets wrong."""
    if isinstance(schema, list):
        return [closed(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    if "allOf" in schema:
        parts = [resolved(part) for part in schema["allOf"]]
        schema = {"type": "object", "required": [name for part in parts for name in part.get("required", [])],
                  "properties": {name: value for part in parts for name, value in part["properties"].items()}}
    copy = {name: closed(value) for name, value in schema.items()}
    if "object" in str(schema.get("type")) and "properties" in schema:
        copy.setdefault("additionalProperties", False)
    return copy


class Auditor:
    """A client that checks each response, and remembers which of the spec's it has seen."""

    def __init__(self, server):
        self.server = server
        self.components = closed(SPEC["components"])
        self.seen = set()

    def __call__(self, status, method, target, body=None, headers=None):
        reply = self.server.request(method, target, body, headers)
        assert reply.status == status, reply.text
        path = target.split("?")[0]
        [pattern] = [each for each in SPEC["paths"] if re.fullmatch(re.sub("{.*}", "[^/]+", each), path)]
        declared = resolved(OPERATIONS[method, pattern]["responses"][str(status)])
        for name, header in declared.get("headers", {}).items():
            assert name in reply.headers or not resolved(header).get("required")
        media_type = reply.headers.get_content_type() if reply.body else None
        if (status, pattern) == (204, "/v1/jobs/{id}/events"):
            media_type = "text/event-stream"  # One with no events.
        assert media_type in declared.get("content", [None])
        if media_type and media_type.endswith("json"):
            schema = closed(declared["content"][media_type]["schema"]) | {"components": self.components}
            jsonschema.Draft202012Validator(schema).validate(reply.json())
        self.seen.add((method, pattern, str(status), media_type))
        return reply


@pytest.fixture
def keyed_server(start_server):
    server = start_server("--workers", 1, env={"DEPOTWISE_ACCESS_KEYS": key_entry("spec", KEY)},
                          config="[limits]\nqueued_jobs = 1\nbody_bytes = 100000")
    server.headers = bearer(KEY)
    return server


def test_the_served_spec_is_this_one(server):
    assert server.get("/openapi.yaml").body == (ROOT / "openapi.yaml").read_bytes()
    assert server.get("/healthz").json()["version"] == SPEC["info"]["version"]


def test_each_route_takes_the_declared_parameters_and_needs_a_key_where_declared(keyed_server):
    for (method, pattern), operation in OPERATIONS.items():
        path = re.sub("{.*}", "x", pattern)
        status = keyed_server.request(method, path, headers=bearer("wrong")).status
        assert (status == 401) == path.startswith("/v1/"), path
        if status == 401:
            assert "401" in operation["responses"] and "security" not in operation
            taken = keyed_server.request(method, path + "?unknown=1").json()["detail"].split("takes ")[1][:-1]
            parameters = map(resolved, operation.get("parameters", []))
            declared = [each["name"] for each in parameters if each["in"] == "query"]
            assert sorted(taken.split(", ")) == sorted(declared or ["none"]), path


def test_every_declared_success_and_each_kind_of_error_matches(keyed_server, small_request):
    call, wait = Auditor(keyed_server), {"Prefer": "wait=100"}
    for path in ("/healthz", "/readyz", "/metrics", "/openapi.yaml", "/docs", "/", "/v1/import/template"):
        call(200, "GET", path)
    call(200, "GET", "/v1/examples")
    request = call(200, "GET", "/v1/examples/small").json()
    call(200, "POST", "/v1/validate", request)
    call(200, "POST", "/v1/validate", {"network": {}})
    tables = {path.name: path.read_bytes() for path in (ROOT / "examples/small").iterdir()}
    call(200, "POST", "/v1/import", *form(tables))
    call(200, "POST", "/v1/import?include=warnings", *form(tables | {"holidays.csv": b"a\n1\n"}))
    for centers in (b"Depot,Annual rent,Floor\nNorth,9,1\nSouth,9,1\nHub,9,1\n", b"id\nNorth\n"):
        call(200, "POST", "/v1/import?include=matching", *form(tables | {"centers.csv": centers}))

    links = call(202, "POST", "/v1/jobs?include=result", request, wait).json()["links"]
    for path in (links["self"], *(links["result"] + ending for ending in ("", ".html", ".xlsx", ".csv"))):
        call(304, "GET", path, None, {"If-None-Match": call(200, "GET", path).headers["ETag"]})
    for path in (links["request"], links["scenarios"], links["flows"], links["flows"] + "?scenario=1",
                 links["self"] + "?include=result", links["flows"] + ".csv"):
        call(200, "GET", path)
    call(200, "PATCH", links["self"], {"keep": True, "labels": {"a": "b"}})
    call(412, "DELETE", links["self"], None, {"If-Match": '"1"'})
    last_event = re.search(r"^id: (.*)", call(200, "GET", links["events"]).text, re.M)[1]
    call(204, "GET", links["events"], None, {"Last-Event-ID": last_event})
    call(200, "POST", links["cancel"])
    rerun = call(202, "POST", links["rerun"] + "?include=result", {"network": {"budget": 1}}, wait)
    assert rerun.json()["result"]["status"] == "infeasible"

    running = call(202, "POST", "/v1/jobs", endless_network()).json()["links"]
    wait_until(lambda: (call(200, "GET", running["self"]).json()["progress"] or {}).get("objective"))
    call(202, "POST", "/v1/jobs", small_request)
    call(200, "GET", "/v1/jobs?limit=3")
    call(429, "POST", "/v1/jobs", small_request)
    call(409, "GET", running["result"])
    call(202, "POST", running["cancel"])
    call(200, "GET", running["result"], None, wait)
    call(204, "DELETE", links["self"])

    call(400, "POST", "/v1/jobs", b"{")
    call(401, "GET", "/v1/jobs", None, bearer("wrong"))
    call(404, "GET", links["self"])
    call(413, "POST", "/v1/jobs", b" " * 100_001)
    call(415, "POST", "/v1/jobs", b"{}", {"Content-Encoding": "br"})
    call(422, "POST", "/v1/jobs", {"network": {}})
    call(422, "POST", "/v1/import", *form(tables | {"centers.csv": b"id,fixed_cost\nA,cheap\n"}))

    successes = {(method, path, status, media_type) for (method, path), operation in OPERATIONS.items()
                 for status, response in operation["responses"].items() if status < "4"
                 for media_type in resolved(response).get("content", [None])}
    assert successes <= call.seen
