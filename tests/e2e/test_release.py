"""Holds today's program against what was released: see tests/release."""
import copy
import json
import re
import tomllib

import jsonschema
import pytest
import yaml

from cli import depotwise, solve
from harness import ROOT

RELEASE = ROOT / "tests/release"
RELEASED = yaml.load((RELEASE / "openapi.yaml").read_text(), yaml.CSafeLoader)
TODAY = yaml.load((ROOT / "openapi.yaml").read_text(), yaml.CSafeLoader)
LOWER_BOUNDS = ("minimum", "exclusiveMinimum", "minLength", "minItems")
UPPER_BOUNDS = ("maximum", "exclusiveMaximum", "maxLength")


def resolved(spec, node):
    while "$ref" in node:
        reference, node = node["$ref"], spec
        for step in reference.split("/")[1:]:
            node = node[step]
    return node


def forms(spec, schema):
    """The alternatives of a schema, each with one type and with `allOf` merged."""
    schema = resolved(spec, schema)
    if branches := schema.get("oneOf") or schema.get("anyOf"):
        return [form for branch in branches for form in forms(spec, branch)]
    if "allOf" in schema:
        parts = [forms(spec, part)[0] for part in schema["allOf"]]
        return [{"type": "object", "required": [name for part in parts for name in part.get("required", [])],
                 "properties": {name: value for part in parts for name, value in part["properties"].items()}}]
    types = schema.get("type")
    return [({} if each == "null" else schema) | {"type": each}
            for each in (types if isinstance(types, list) else [types])]


class Comparison:
    """What a client sends must still be taken, and what it gets must still be what it was promised."""

    def __init__(self, today):
        self.today = today

    def schemas(self, old, new, sent, place):
        olds, news = forms(RELEASED, old), forms(self.today, new)
        for form in olds if sent else news:
            pairs = [(form, other) if sent else (other, form) for other in (news if sent else olds)
                     if other["type"] == form["type"]]
            attempts = [list(self.forms(*pair, sent, place)) for pair in pairs]
            yield from min(attempts, key=len, default=[f"{place}: the type {form['type']}"])

    def forms(self, old, new, sent, place):
        narrow, wide = (old, new) if sent else (new, old)
        if "enum" in wide and not set(narrow.get("enum", [None])) <= set(wide["enum"]):
            yield f"{place}: its values"
        if old.get("default") != new.get("default"):
            yield f"{place}: its default"
        for bound in LOWER_BOUNDS + UPPER_BOUNDS:
            sign = 1 if bound in LOWER_BOUNDS else -1
            if bound in wide and (bound not in narrow or sign * narrow[bound] < sign * wide[bound]):
                yield f"{place}: its {bound}"
        for name in set(wide.get("required", [])) - set(narrow.get("required", [])):
            yield f"{place}/{name}: whether it is required"
        for name, member in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self.schemas(member, new["properties"][name], sent, f"{place}/{name}")
            else:
                yield f"{place}/{name}: gone"
        inner = {"array": "items", "object": "additionalProperties"}.get(old["type"])
        if isinstance(old.get(inner), dict):
            yield from self.schemas(old[inner], new.get(inner) or {}, sent, f"{place}/*")

    def bodies(self, old, new, sent, place):
        for media_type, body in old.get("content", {}).items():
            # Files are declared at routes of their own, and events by their data: the bytes are the same.
            if not sent and "json" not in media_type and place.startswith("get /v1/jobs/"):
                continue
            if media_type not in new.get("content", {}):
                yield f"{place} {media_type}: gone"
            # A request that is handed back is the client's own, and is checked where it is sent.
            elif sent or not re.search(r"/(Request|Import|ScenarioSet)'", str(body)):
                yield from self.schemas(body["schema"], new["content"][media_type]["schema"], sent, place)

    def operations(self, old, new, place):
        taken = {each["name"]: each for each in (resolved(self.today, p) for p in new.get("parameters", []))}
        for parameter in (resolved(RELEASED, p) for p in old.get("parameters", [])):
            name = parameter["name"]
            if (now := taken.pop(name, None)) and now["in"] == parameter["in"]:
                yield from self.schemas(parameter["schema"], now["schema"], True, f"{place} {name}")
            else:
                yield f"{place} {name}: gone"
        yield from (f"{place} {name}: newly required" for name in taken if taken[name].get("required"))
        yield from self.bodies(old.get("requestBody", {}), new.get("requestBody", {}), True, place)
        for status, response in old["responses"].items():
            before, now = resolved(RELEASED, response), resolved(self.today, new["responses"].get(status, {}))
            if not now or not set(before.get("headers", {})) <= set(now.get("headers", {})):
                yield f"{place} {status}: gone, or one of its headers"
            yield from self.bodies(before, now, False, f"{place} {status}")

    def breaks(self):
        for path, item in RELEASED["paths"].items():
            for method in set(item) - {"parameters"}:
                if now := self.today["paths"].get(path, {}).get(method):
                    yield from self.operations(item[method], now, f"{method} {path}")
                else:
                    yield f"{method} {path}: gone"


def echoes_request(line):
    """A result's `settings` has the request's form, and so a new form only for a request that uses it."""
    return re.search(r"/(settings|models)/.*: (the type|its |whether)", line)


def breaks(today):
    # Only a request with single sourcing, which no released client sends, gets this proof.
    today = copy.deepcopy(today)
    today["components"]["schemas"]["Proof"]["properties"]["method"]["enum"].remove("lagrangian")
    return [line for line in Comparison(today).breaks() if not echoes_request(line)]


def test_the_spec_extends_the_released_one():
    assert breaks(TODAY) == []


@pytest.mark.parametrize("place, value", [
    ("paths /v1/validate", None),
    ("components schemas Center properties handling_cost", None),
    ("components schemas Center required", ["id", "capacity"]),
    ("components schemas Risk properties measure enum", ["cvar"]),
    ("components schemas Risk properties lambda minimum", 0.5),
    ("components schemas Costs required", ["revenue"]),
    ("components schemas Shipment properties quantity type", ["number", "null"]),
    ("components schemas Status enum", ["optimal", "feasible", "infeasible", "no_solution", "unheard_of"]),
    ("components parameters Include name", "embed"),
])
def test_the_comparison_notices_a_break(place, value):
    node = changed = copy.deepcopy(TODAY)
    *steps, last = place.split()
    for step in steps:
        node = node[step]
    if value is None:
        del node[last]
    else:
        node[last] = value
    assert breaks(changed)


def test_a_released_client_can_read_every_answer_to_a_released_request(server):
    def check(name, document):
        schema = {"$ref": f"#/components/schemas/{name}", "components": RELEASED["components"]}
        jsonschema.Draft202012Validator(schema).validate(document)

    request = json.loads((ROOT / "examples/small.json").read_text())
    request = {name: request[name] for name in ("network", "uncertainty")}
    studies = RELEASED["components"]["schemas"]["Studies"]["properties"]
    request |= {"analysis": {name: {} for name in studies}, "solver": {"initial_plans": [["Hub"]]}}
    check("Request", request)
    check("Validation", server.post("/v1/validate", request).json())
    job = server.wait(server.submit(request))
    check("Job", job)
    check("Flows", server.get(job["links"]["flows"]).json())
    check("ScenarioSet", server.get(job["links"]["scenarios"]).json())
    result = server.get(job["links"]["result"]).json()
    # `settings` is closed because it shares the request's schemas, to which members may be added.
    added = {"generate": None, "analysis": None}
    check("Result", result | {"settings": result["settings"] | added})


def test_a_request_keeps_its_released_defaults(small_request):
    del small_request["risk"]
    small_request["uncertainty"] = {"generate": {"demand_cv": 0.1}}
    settings = solve(small_request)["settings"]
    assert settings["ambiguity"] == {"type": "moment", "moments": "variance", "tolerance": 0}
    assert settings["risk"] == {"measure": "semi_variance", "lambda": 0.9, "alpha": 0.95}
    assert settings["generate"].items() >= {"count": 1000, "seed": 1, "distribution": "normal"}.items()
    assert settings["solver"].items() >= {
        "method": "auto", "seed": 1, "seeds": 1, "time_limit_seconds": None, "crossover_rate": 0.9,
        "local_search": True, "recourse": "network", "gap": 1e-6}.items()
    small_request["uncertainty"] = {"scenarios": [{"demand": [4, 5]}, {"demand": [6, 5]}]}
    assert solve(small_request)["settings"]["ambiguity"]["tolerance"] == 2


@pytest.mark.parametrize("command, flags", json.loads((RELEASE / "flags.json").read_text()).items())
def test_each_released_command_keeps_its_flags(command, flags):
    done = depotwise(*command.split(), "--help")
    assert done.returncode == 0
    today = {name: value for names, value in re.findall(r"^  (-\S+)(?: (\S+))?", done.stdout, re.M)
             for name in names.split(",")}
    for flag in flags:
        name, _, value = flag.partition(" ")
        assert bool(today[name]) == bool(value), flag
        assert "|" not in value or set(value.split("|")) <= set(today[name].split("|")), flag


def settings_in(path):
    """tests/config holds today's file against the program's own defaults."""
    table = tomllib.loads(re.sub(r"^#(?=[a-z])", "", path.read_text(), flags=re.M))
    return {f"{name}.{key}" if key else name: value for name, entry in table.items()
            for key, value in (entry.items() if isinstance(entry, dict) else [("", entry)])}


def test_each_released_setting_keeps_its_name_and_default():
    released = settings_in(RELEASE / "depotwise.toml")
    today = settings_in(ROOT / "config/depotwise.toml")
    assert len(released) == 47
    assert {name: today.get(name) for name in released} == released
