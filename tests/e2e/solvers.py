"""Requests whose answers are known, and a view of the solver processes that a server has started."""
import pathlib
import re

from harness import Server, endless_network, small_network, wait_until


def numbered_network(number: int) -> dict:
    """Its objective is 30 + number, so a result cannot be mistaken for another job's."""
    request = small_network()
    for center in request["network"]["centers"]:
        center["fixed_cost"] += number
    return request


def timed_network(seconds: float) -> dict:
    request = endless_network()
    request["solver"]["time_limit_seconds"] = seconds
    return request


def read_proc(pid: int | str, name: str) -> str:
    """Empty if the process has gone."""
    try:
        return pathlib.Path(f"/proc/{pid}/{name}").read_text()
    except OSError:
        return ""


def is_alive(pid: int) -> bool:
    return re.search(r"State:\s+[^ZX\s]", read_proc(pid, "status")) is not None


def children_of(pid: int) -> list[int]:
    try:
        threads = [thread.name for thread in pathlib.Path(f"/proc/{pid}/task").iterdir()]
    except OSError:
        return []
    children = " ".join(read_proc(pid, f"task/{thread}/children") for thread in threads)
    return [child for child in map(int, children.split()) if is_alive(child)]


def solvers_of(server: Server) -> list[int]:
    return children_of(server.process.pid)


def wait_for_plan(server: Server, job_id: str) -> dict:
    """Returns the job's progress once it holds a plan."""
    def progress() -> dict | None:
        found = server.job(job_id)["progress"]
        return found if found and found["objective"] is not None else None

    return wait_until(progress, "a first plan")


def result_of(server: Server, job_id: str) -> dict:
    server.wait(job_id)
    reply = server.get(f"/v1/jobs/{job_id}/result")
    assert reply.status == 200, (reply.text, server.job(job_id))
    return reply.json()
