"""depotwise solve, validate and export."""
import contextlib
import json
import os
import pty
import re
import select
import signal
import subprocess
import zipfile

import pytest
from pytest import approx

from cli import case, depotwise, schema, solve
from harness import PATIENCE, PROGRAM, ROOT, endless_network

SMALL = ROOT / "examples" / "small.json"


def generated_request():
    generate = {"count": 80, "seed": 5, "demand_cv": 0.2, "cost_cv": 0.1, "distribution": "lognormal"}
    return case("coordinates") | {"uncertainty": {"generate": generate}, "ambiguity": {"moments": "mean"}}


def answer_of(result):
    return {key: result[key] for key in ("open", "objective", "worst_case_distribution", "flows")}


def test_the_summary_shows_what_a_planner_acts_on():
    result = solve(case("disruptions"))
    done = depotwise("solve", "-", stdin=case("disruptions"))
    assert (done.returncode, done.stderr) == (0, "")
    center = result["centers"][0]
    for text in (", ".join(result["open"]), f"{result['worst_case_profit']:,.2f}",
                 f"{result['costs']['outbound']:,.2f}", f"{center['throughput']:,.2f}",
                 f"{center['utilisation']:.1%}", f"{result['fill_rate']['expected']:.1%}"):
        assert text in done.stdout


def test_an_infeasible_network_exits_3_and_says_why():
    request = case("infeasible-one-scenario")
    done = depotwise("solve", "-", stdin=request)
    assert done.returncode == 3
    assert solve(request)["infeasibility"]["message"] in " ".join(done.stdout.split())


@pytest.mark.parametrize("command", ["solve", "validate", "export"])
def test_bad_input_exits_2_and_names_every_fault(command, small_request, tmp_path):
    done = depotwise(command, "-", stdin=small_request | {"risk": {"lambda": 2, "mesure": "cvar"}})
    assert (done.returncode, done.stdout) == (2, "")
    assert re.findall(r"error: (\S+):", done.stderr) == ["/risk/lambda", "/risk/mesure"]
    assert depotwise(command, "-", stdin=b"{").returncode == 2
    missing = depotwise(command, tmp_path / "missing.json")
    assert missing.returncode == 2 and "missing.json" in missing.stderr


def test_validate_gives_the_size():
    done = depotwise("validate", ROOT / "examples" / "shanghai.json", "--json")
    report = json.loads(done.stdout)
    schema("Validation").validate(report)
    assert (done.returncode, report["size"]["lanes"], report["size"]["scenarios"]) == (0, 420, 1000)


def test_flags_replace_the_requests_settings(small_request):
    request = small_request | {"solver": {"seed": 1, "population": 8}}
    settings = solve(request, "--seed", 7, "--threads", 1, "--time-limit", 99.5)["settings"]["solver"]
    assert settings.items() >= {"seed": 7, "threads": 1, "time_limit_seconds": 99.5, "population": 8}.items()
    assert depotwise("solve", "-", "--threads", 0, stdin=request).returncode == 2


def test_users_text_cannot_drive_the_terminal(small_request):
    small_request["name"] = small_request["network"]["centers"][0]["id"] = "\x1b[2J\x9b1m"
    for request in (small_request, small_request | {"\x1b[2J": 1}):
        done = depotwise("solve", "-", stdin=request)
        shown = done.stdout + done.stderr
        assert "\\u001b[2J" in shown and "\x1b" not in shown and "\x9b" not in shown


def test_tables_go_in_and_come_out(tmp_path):
    done = depotwise("solve", ROOT / "examples" / "small", "--json", "-o", tmp_path / "result.xlsx",
                     "--csv", tmp_path / "tables")
    assert json.loads(done.stdout)["objective"] == approx(solve(json.loads(SMALL.read_text()))["objective"])
    assert "xl/workbook.xml" in zipfile.ZipFile(tmp_path / "result.xlsx").namelist()
    assert json.loads(done.stdout)["open"][0] in (tmp_path / "tables" / "flows.csv").read_text()


def test_the_request_is_never_overwritten(tmp_path):
    copy = tmp_path / "request.json"
    copy.write_bytes(SMALL.read_bytes())
    assert depotwise("solve", copy, "-o", copy).returncode == 2
    assert copy.read_bytes() == SMALL.read_bytes()


def test_output_that_cannot_be_written_exits_1():
    with open("/dev/full", "w") as full:
        done = subprocess.run([PROGRAM, "solve", SMALL], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 1 and b"cannot write" in done.stderr


def test_the_settings_repeat_the_run():
    request = generated_request()
    request["analysis"] = {"lambda_sweep": {"values": [0.5]}, "out_of_sample": {"count": 9}}
    first = solve(request, "--seed", 3, "--method", "dshga")
    settings = {key: value for key, value in first["settings"].items() if key not in ("version", "generate")}
    again = solve({"network": request["network"], "uncertainty": {"generate": first["settings"]["generate"]},
                   **settings})
    assert None not in (settings["solver"][key] for key in ("population", "generations", "mutation_rate"))
    assert answer_of(again) == answer_of(first)
    assert (again["settings"], again["analysis"]) == (first["settings"], first["analysis"])


def test_generated_scenarios_resubmitted_give_the_same_answer(server):
    request = generated_request()
    job = server.wait(server.submit(request))
    used = server.get(job["links"]["scenarios"]).json()
    schema("ScenarioSet").validate(used)
    again = solve(request | {"uncertainty": {"scenarios": used["scenarios"]}, "ambiguity": used["ambiguity"]})
    assert again["stats"]["degrees_of_freedom"] > 0
    assert answer_of(again) == answer_of(server.get(job["links"]["result"]).json())


@pytest.mark.parametrize("plan", [None, {"open": ["D1", "D2", "D3", "D4", "D5"]}])
def test_cbc_finds_our_objective_in_the_export(plan, tmp_path):
    request = case("nominal--cvar") | {"plan": plan}
    (tmp_path / "model.mps").write_text(depotwise("export", "-", stdin=request).stdout)
    log = subprocess.run(["cbc", tmp_path / "model.mps", "solve"], capture_output=True, text=True).stdout
    assert float(re.search(r"Objective value:\s+(\S+)", log)[1]) == approx(solve(request)["objective"])


def test_export_explains_an_objective_with_no_linear_form():
    done = depotwise("export", "-", stdin=case("defaults"))
    assert (done.returncode, done.stdout) == (2, "") and "/risk" in done.stderr


@contextlib.contextmanager
def endless_solve(tmp_path):
    """A solve with a terminal for its stderr, once that shows a plan."""
    (tmp_path / "endless.json").write_text(json.dumps(endless_network()))
    terminal, stderr = pty.openpty()
    with subprocess.Popen([PROGRAM, "solve", tmp_path / "endless.json", "--json"], stdout=subprocess.PIPE,
                          stderr=stderr) as process:
        def read_until(text):
            shown = b""
            while text not in shown:
                assert select.select([terminal], [], [], PATIENCE)[0], shown
                shown += os.read(terminal, 4096)
        try:
            read_until(b"best ")
            yield process, read_until
        finally:
            process.kill()
            os.close(terminal)
            os.close(stderr)


def test_ctrl_c_keeps_the_best_plan(tmp_path):
    with endless_solve(tmp_path) as (process, _):
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=PATIENCE)[0])
    assert (process.returncode, result["status"], result["stop_reason"]) == (0, "feasible", "cancelled")


def test_a_solver_abort_exits_1_with_a_message(tmp_path):
    with endless_solve(tmp_path) as (process, read_until):
        process.send_signal(signal.SIGABRT)
        read_until(b"the solver crashed")
        assert process.wait(PATIENCE) == 1
