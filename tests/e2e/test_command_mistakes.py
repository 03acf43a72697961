"""Ordinary mistakes on the command line get the right answer, or a message that names the place and cause."""
import json
import pathlib
import shutil

import pytest

from cli import depotwise, solve
from harness import ROOT

SMALL = ROOT / "examples" / "small"
READERS = ["solve", "validate", "export", "import"]


def refusal(*arguments: object, **options) -> str:
    done = depotwise(*arguments, **options)
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    return done.stderr


def validation(request: dict) -> dict:
    return json.loads(depotwise("validate", "-", "--json", stdin=request).stdout)


def folder_of(path: pathlib.Path, **tables: str) -> pathlib.Path:
    for name, text in tables.items():
        (path / f"{name}.csv").write_text(text, encoding="cp1251")
    return path


@pytest.mark.parametrize("words, message", [
    (["sovle", "x"], 'there is no command "sovle"; did you mean solve?'),
    (["help", "sovle"], "did you mean solve?"),
    (["keys", "nwe", "ann"], "did you mean new?"),
    (["x.json"], "choose from serve, solve, validate, export, import, keys, store\n"),
    (["--json", "solve", "x"], 'name a command before "--json"'),
    (["solve", "--timelimit", "5", "x"], 'there is no option "--timelimit"; did you mean --time-limit?'),
    (["serve", "--stor=postgresql://ann:secret@/jobs"], 'no option "--stor"; did you mean --store?'),
    (["solve", "a", "b", "c"], '"b" is one argument too many for solve'),
    (["solve"], "REQUEST is required"),
    (["store", "copy", "postgresql:///jobs", "jobs.db"], "in that order"),
    (["store", "copy", "absent.db", "postgresql:///jobs"], "there is no store at absent.db"),
    (["solve", *sorted(SMALL.glob("*.csv"))], f"name their folder: {SMALL}\n"),
    (["solve", SMALL / "centers.csv"], "name the folder that holds them all"),
    (["import", f"{SMALL}.json"], "small.json: this is JSON, not tables"),
    (["solve", f"{SMALL}.json", "--decimal", "comma"], "--decimal is for tables")])
def test_a_wrong_command_line_says_what_was_meant(words, message):
    assert message in refusal(*words)


@pytest.mark.parametrize("command", [[], ["solve"], ["keys", "new"]])
def test_help_is_a_command_too(command):
    done = depotwise("help", *command)
    assert (done.returncode, done.stdout) == (0, depotwise(*command, "--help").stdout)
    assert " ".join(["Usage: depotwise", *command]) in done.stdout


@pytest.mark.parametrize("command", READERS)
def test_every_reader_of_tables_takes_a_decimal_mark_and_a_code_page(command, tmp_path):
    folder_of(tmp_path, centers="id;fixed_cost\nОмск;1.200\n", customers="id;demand\nx;5\n",
              outbound="from;to;cost\nОмск;x;1\n", settings="key;value\nrisk.lambda;1\n")
    assert "could be 1.2 or 1200" in refusal(command, tmp_path, "--encoding", "windows-1251")
    done = depotwise(command, tmp_path, "--encoding", "windows-1251", "--decimal", "comma")
    assert done.returncode == 0, done.stderr
    shown = {"solve": ["Омск", "1,205.00"], "validate": ["Valid"], "export": ["1200"],
             "import": ["Омск", "1200"]}
    assert all(text in done.stdout for text in shown[command]), done.stdout


def test_a_zip_is_known_by_its_content(tmp_path):
    packed = pathlib.Path(shutil.make_archive(str(tmp_path / "tables"), "zip", SMALL))
    expected = depotwise("validate", SMALL).stdout
    assert expected.startswith("Valid")
    assert depotwise("validate", "-", stdin=packed.read_bytes()).stdout == expected
    assert depotwise("validate", packed.rename(tmp_path / "download")).stdout == expected


def test_a_template_is_named_as_a_workbook(tmp_path):
    assert "must end in .xlsx" in refusal("import", "--template", tmp_path / "tables")
    assert not (tmp_path / "tables").exists()


def test_no_refusal_can_drive_the_terminal(tmp_path):
    wild = "\x1b[2J\x9b1m"
    folder_of(tmp_path, centers="id,fixed_cost\nA,\x1b[2J\n", customers="id,demand\nx,1\n")
    (tmp_path / f"{wild}.csv").write_text("a\n1\n")
    for words in ([wild], ["solve", "-", wild], ["solve", "-", "--method", wild], ["solve", tmp_path],
                  ["import", "--template", wild], ["import", wild], ["import", tmp_path],
                  ["solve", "-", "--seed", wild], ["serve", "--config", wild]):
        shown = refusal(*words)
        assert "[2J" in shown and "\x1b" not in shown and "\x9b" not in shown, words


def test_a_total_variation_radius_above_one_acts_as_one_and_warns(small_request):
    def with_radius(radius):
        return small_request | {"uncertainty": {"scenarios": [{"demand": [1, 1]}, {"demand": [5, 5]}]},
                                "ambiguity": {"type": "total_variation", "radius": radius}}

    def warnings(document):
        return [each["message"] for each in document["warnings"] if each["code"] == "oversized_radius"]

    one, five = solve(with_radius(1)), solve(with_radius(5))
    assert five["objective"] == pytest.approx(one["objective"]) and not warnings(one)
    [message] = warnings(five)
    assert "For 5%, write 0.05." in message
    for study in ("ambiguity_sweep", "cross_validation"):
        assert warnings(validation(with_radius(0.1) | {"analysis": {study: {"values": [2, 5]}}})) == [message]
    assert not warnings(validation(with_radius(5) | {"ambiguity": {"type": "wasserstein", "radius": 5}}))


@pytest.mark.parametrize("limit, capacity, cause", [
    ({"budget": 5}, 6, "The budget buys no center: the cheapest, A, costs 10."),
    ({"budget": 5}, None, "The budget buys no center: the cheapest, A, costs 10."),
    ({"max_open": 0}, 6, "max_open allows no center."),
    ({"budget": 10}, 6, "With the most capacity that fits (A), the demand cannot be met")])
def test_a_limit_that_is_too_tight_is_explained(small_request, limit, capacity, cause):
    small_request["network"] |= limit
    for center in small_request["network"]["centers"]:
        center["capacity"] = capacity
    message = solve(small_request)["infeasibility"]["message"]
    assert cause in message and "no route" not in message


def test_every_node_without_coordinates_is_named_once(small_request):
    network = small_request["network"]
    network["centers"][0] |= {"lat": 0, "lon": 0}
    network["customers"].append({"id": "z", "demand": 1, "lat": 1, "lon": 1})
    network |= {"suppliers": [{"id": "S"}, {"id": "T"}],
                "inbound": {"cost_per_km": 1}, "outbound": {"cost_per_km": 1}}
    errors = validation(small_request)["errors"]
    assert {error["code"] for error in errors} == {"missing_location"}
    assert [error["pointer"] for error in errors] == [
        "/network/centers/1/lat", "/network/customers/0/lat", "/network/customers/1/lat",
        "/network/suppliers"]


def test_missing_coordinates_are_placed_in_their_cells(tmp_path):
    folder_of(tmp_path, centers="id,fixed_cost,lat,lon\nA,1,0,0\n",
              customers="id,demand,lat,lon\nx,1,,\ny,1,1,1\nz,1,,\n",
              settings="key,value\noutbound.cost_per_km,1\n")
    places = [line.split(": ")[1] for line in refusal("solve", tmp_path).splitlines()]
    assert places == ["customers.csv, row 2, column C", "customers.csv, row 4, column C"]
