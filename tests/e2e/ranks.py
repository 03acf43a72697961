"""Runs the program under Open MPI's mpirun, on this machine alone."""
import json
import os
import subprocess
import sys
import tempfile

from harness import PATIENCE, PROGRAM, ROOT
from mpirun import launcher
from solvers import children_of, read_proc


def generated(arguments: str) -> dict:
    script = ROOT / "scripts" / "make_network.py"
    return json.loads(subprocess.check_output([sys.executable, script, *arguments.split()]))


def endless_request(seconds: float = 100) -> dict:
    return generated("2 30 120 48 1 products=2") | {
        "solver": {"method": "dshga", "generations": 1_000_000, "stall_generations": 0, "threads": 1,
                   "time_limit_seconds": seconds}}


def timeless(value):
    """Without what may differ from run to run."""
    if isinstance(value, dict):
        return {key: timeless(item) for key, item in value.items() if key not in ("seconds", "threads")}
    return [timeless(item) for item in value] if isinstance(value, list) else value


def run_on_ranks(ranks: int, request: dict, *flags: str, **settings: str) -> subprocess.CompletedProcess:
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(request, file)
        file.flush()
        return subprocess.run([*launcher(ranks, **settings), PROGRAM, "solve", file.name, "--json", *flags],
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=PATIENCE)


def ranks_of(launcher_pid: int) -> dict[int, int]:
    """The process of each rank that is alive."""
    found = {}
    for child in children_of(launcher_pid):
        variables = dict(entry.partition("=")[::2] for entry in read_proc(child, "environ").split("\0"))
        if "OMPI_COMM_WORLD_RANK" in variables:
            found[int(variables["OMPI_COMM_WORLD_RANK"])] = child
    return found


def processor_seconds(pid: int) -> float:
    user, system = read_proc(pid, "stat").rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
