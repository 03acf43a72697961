"""Runs the command line, and holds its JSON against openapi.yaml."""
import functools
import json
import subprocess
from typing import Any

import jsonschema
import yaml

from harness import PATIENCE, PROGRAM, ROOT

CASES = ROOT / "tests" / "cases"


def case(name: str) -> dict:
    return json.loads((CASES / f"{name}.json").read_text())


def depotwise(*arguments: object, stdin: Any = b"") -> subprocess.CompletedProcess:
    """Sends bytes as they are, and anything else as JSON."""
    data = stdin if isinstance(stdin, bytes) else json.dumps(stdin).encode()
    done = subprocess.run([PROGRAM, *map(str, arguments)], input=data, capture_output=True, timeout=PATIENCE)
    return subprocess.CompletedProcess(done.args, done.returncode, done.stdout.decode(), done.stderr.decode())


def solve(request: dict, *flags: object) -> dict:
    done = depotwise("solve", "-", "--json", *flags, stdin=request)
    assert done.returncode in (0, 3), done.stderr
    result = json.loads(done.stdout)
    assert (done.returncode == 0) == (result["open"] is not None)
    return result


@functools.cache
def schema(name: str) -> jsonschema.Draft202012Validator:
    spec = yaml.load((ROOT / "openapi.yaml").read_text(), yaml.CSafeLoader)
    return jsonschema.Draft202012Validator(
        {"$ref": f"#/components/schemas/{name}", "components": spec["components"]})
