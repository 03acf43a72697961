"""What a new user gets with no setting changed, from the command line and over HTTP."""
import json

import pytest

from cli import depotwise, schema, solve
from harness import ROOT, SANITIZED, endless_network, wait_until
from wire import form

INPUTS = ROOT / "tests/e2e/first_answer"


@pytest.fixture(params=["command line", "http"])
def answer(request, start_server):
    def by_command(path, seconds):
        done = depotwise("solve", path, "--json", *(["--time-limit", seconds] if seconds else []))
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    def by_http(path, seconds):
        server = start_server(config="[jobs]\nstop_grace_seconds = 60")  # For a machine that is busy.
        if path.suffix == ".json":
            body = json.loads(path.read_text())
        else:
            files = path.iterdir() if path.is_dir() else [path]
            body = server.post("/v1/import", *form({file.name: file.read_bytes() for file in files})).json()
        return server.solve(body | ({"solver": {"time_limit_seconds": seconds}} if seconds else {}))

    def solved(name, seconds=None):
        result = (by_http if request.param == "http" else by_command)(INPUTS / name, seconds)
        schema("Result").validate(result)
        return result

    return solved


def warnings_of(result):
    """By code, with the messages of one code joined."""
    warnings = result["warnings"]
    return {code: " ".join(each["message"] for each in warnings if each["code"] == code)
            for code in {each["code"] for each in warnings}}


def steady_but_poor():
    return json.loads(depotwise("import", INPUTS / "steady-but-poor").stdout)


def test_a_steady_but_poor_plan_comes_with_a_better_recommendation(answer):
    result = answer("steady-but-poor")
    assert (result["open"], result["expected_profit"]) == (["Alder"], pytest.approx(3500))
    recommended = result["recommended"]
    assert (recommended["open"], recommended["expected_profit"]) == (["Birch"], pytest.approx(8000))


def test_the_recommendation_does_not_drop_customers(answer):
    recommended = answer("drops-customers.xlsx")["recommended"]
    assert sorted(recommended["open"]) == ["LEJ", "LNZ", "REI"]
    assert recommended["expected_profit"] == pytest.approx(1_021_096, abs=1)


def test_one_scenario_is_proved(answer):
    result = answer("one-scenario.json")
    assert (result["status"], result["expected_profit"]) == ("optimal", pytest.approx(-5733.466, abs=1e-3))
    assert "recommended" not in result


def test_a_forbidding_lane_is_named_and_the_bound_holds(answer):
    result = answer("huge-lane-cost.json")
    assert (result["open"], result["expected_profit"]) == (["D1"], pytest.approx(-1_000_000_000_200, abs=1))
    assert result["lower_bound"] <= result["objective"]
    assert "forbidding_cost" in warnings_of(result)


def test_a_short_time_limit_gives_a_fair_plan_with_its_report(answer):
    result = answer("short-time-limit.json", seconds=30 if SANITIZED else 2)
    for each in (result, result["recommended"]):
        assert each["flows"] and len(each["open"]) < 100
        assert each["expected_profit"] > 1_500_000 or "no_search" in warnings_of(each)


def test_a_failed_geocode_is_named(answer):
    assert "Beech" in warnings_of(answer("customer-at-zero"))["stray_location"]


def test_opening_nothing_is_explained(answer):
    result = answer("opens-nothing.xlsx")
    assert result["open"] == [] and "shortage_is_cheaper" in warnings_of(result)


def test_the_summary_leads_with_the_recommendation_and_prices_the_papers_choice():
    summary = " ".join(depotwise("solve", INPUTS / "steady-but-poor").stdout.split())
    assert summary.startswith("Recommended, with balanced caution. Open 1 of 2 centers: Birch.")
    assert "chose Alder, which would earn 4,500.00 a week less on average" in summary
    chosen = depotwise("solve", INPUTS / "steady-but-poor", "--caution", "balanced").stdout
    assert chosen.startswith("Open 1 of 2 centers: Birch.") and "paper" not in chosen


def test_the_summary_speaks_of_cost_where_there_are_no_prices(small_request):
    small_request |= {"currency": "EUR", "period": "week",
                      "uncertainty": {"scenarios": [{"id": "calm"}, {"id": "rush", "demand": [7, 5]}]}}
    summary = " ".join(depotwise("solve", "-", stdin=small_request).stdout.split())
    assert "Figures, in EUR a week Expected cost 31.00" in summary and "profit" not in summary
    assert "Worst scenario 32.00 in scenario rush" in summary


def test_a_job_shows_the_recommended_plan_and_its_flows(server):
    job = server.wait(server.submit(steady_but_poor()))
    headline = job["progress"]["headline"]
    assert (headline["open"], headline["goal"], headline["recommended"]) == (["Birch"], "profit", True)
    assert headline["expected_profit"] == pytest.approx(8000)
    for query, center in (("", "Alder"), ("?plan=recommended", "Birch")):
        assert {flow["from"] for flow in server.get(job["links"]["flows"] + query).json()["y"]} == {center}


def test_a_job_cancelled_in_the_papers_search_keeps_both_plans(server):
    request = endless_network() | {"uncertainty": {"generate": {"count": 4, "demand_cv": 0.2}}}
    job = server.submit(request)
    wait_until(lambda: (server.job(job)["progress"] or {}).get("objective"), "a plan of the job's own")
    assert server.post(f"/v1/jobs/{job}/cancel", None, {"Prefer": "wait=100"}).json()["state"] == "cancelled"
    result = server.get(f"/v1/jobs/{job}/result").json()
    assert result["open"] and result["stop_reason"] == "cancelled"
    assert result["recommended"]["flows"] and result["recommended"]["stop_reason"] == "converged"


def test_a_demand_far_from_its_history_is_named(small_request):
    small_request["uncertainty"] = {"scenarios": [{"demand": [4, 50]}, {"demand": [7, 70]}]}
    warnings = warnings_of(solve(small_request))
    assert warnings.keys() == {"demand_far_from_history"}
    assert '"y" is 5, but its scenarios average 60.' in warnings["demand_far_from_history"]


def test_an_edit_of_demand_that_scenarios_override_is_named(server, small_request):
    small_request["uncertainty"] = {"scenarios": [{"demand": [4, 3]}, {"demand": [7, 6]}]}
    job = server.wait(server.submit(small_request))
    assert server.get(job["links"]["result"]).json()["warnings"] == []
    edit = [{"op": "replace", "path": "/network/customers/1/demand", "value": 6}]
    rerun = server.post(job["links"]["rerun"] + "?include=result", edit, {"Prefer": "wait=100"}).json()
    assert '"y" is 6' in warnings_of(rerun["result"])["demand_overridden"]

    small_request["network"]["customers"] = [{"id": "x", "demand": 5.5}, {"id": "y", "demand": 6}]
    assert '"y" is 6' in warnings_of(solve(small_request))["demand_overridden"]


@pytest.mark.parametrize("capacity, blamed", [(10, True), (1, False)])
def test_max_km_is_named_only_when_it_is_the_cause(capacity, blamed):
    why = solve({"network": {
        "centers": [{"id": "A", "fixed_cost": 1, "capacity": capacity, "lat": 50, "lon": 8}],
        "customers": [{"id": "near", "demand": 2, "lat": 50.1, "lon": 8},
                      {"id": "far", "demand": 2, "lat": 53, "lon": 8}],
        "outbound": {"cost_per_km": 1, "max_km": 100}}})["infeasibility"]
    assert ("/network/outbound/max_km" in [each["pointer"] for each in why["binding"]]) == blamed
    assert ("max_km" in why["remedy"]) == ('"far" is 334 km' in why["message"]) == blamed
