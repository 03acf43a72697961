"""A result as a workbook and as CSV files."""
import csv
import html
import io
import json
import re

import openpyxl
import pytest
import yaml

from cli import case, depotwise, solve
from harness import ROOT


@pytest.mark.parametrize("id", ["A;-1", "A\tB", "\tA", "two\nlines", "A_x0041_"])
def test_an_id_comes_out_whole(server, id):
    text = (ROOT / "examples" / "small.json").read_text().replace('"Hub"', json.dumps(id))
    result = f"/v1/jobs/{server.wait(server.submit(json.loads(text)))['id']}/result"
    sheets = openpyxl.load_workbook(io.BytesIO(server.get(result + "?format=xlsx").body))
    assert sheets["centers"]["A2"].value == id
    rows = csv.DictReader(io.StringIO(server.get(result + "?format=csv&table=centers").text))
    assert [row["id"] for row in rows] == [id]


def test_a_companys_workbook_comes_out_with_names_distances_and_its_studies(tmp_path):
    request = json.loads(depotwise("import", ROOT / "examples" / "company.xlsx").stdout)
    studies = {name: {} for name in ("site_count", "alternatives", "closures", "comparison", "out_of_sample")}
    result = solve(request | {"caution": "balanced", "analysis": studies}, "-o", tmp_path / "plan.xlsx",
                   "--csv", tmp_path)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert set(book.sheetnames) >= {"baseline", "service", "cost_to_serve", "suppliers", *studies}
    assert {path.stem for path in tmp_path.glob("*.csv")} == {"flow_costs", *book.sheetnames}
    assert dict(book["summary"].values)["baseline.saving"] == pytest.approx(result["baseline"]["saving"])
    header, *rows = book["flows"].values
    flow = next(flow for flow in (dict(zip(header, row)) for row in rows) if flow["to"] == "C1001")
    assert (flow["to_name"], flow["product"]) == ("Berlin Handel", "DET-5L")
    assert flow["cost"] == pytest.approx(flow["quantity"] * flow["km"] * 1.9 / 14)


def test_the_service_has_every_table_that_the_spec_names(server):
    spec = yaml.load((ROOT / "openapi.yaml").read_text(), yaml.CSafeLoader)
    names = spec["components"]["parameters"]["Table"]["schema"]["enum"]
    job = server.wait(server.submit(json.loads((ROOT / "examples" / "small.json").read_text())))["id"]
    for name in names:
        assert server.get(f"/v1/jobs/{job}/result?format=csv&table={name}").status == 200, name


def report_of(request, tmp_path):
    solve(request, "-o", tmp_path / "report.html")
    return html.unescape(re.sub(r"<style>.*</style>|<[^>]*>", " ", (tmp_path / "report.html").read_text(),
                                flags=re.DOTALL))


def test_a_report_speaks_of_cost_where_nothing_has_a_price(tmp_path):
    text = report_of({"currency": "$", "period": "week", "what_if": [{"scale": "demand", "factor": 1.2}],
                      "network": {"centers": [{"id": "A", "fixed_cost": 1000}],
                                  "customers": [{"id": "x", "demand": 50}], "outbound": {"cost": [[10]]}}},
                     tmp_path)
    assert "Its expected cost is $1,600 a week." in text and "Demand is 20% higher" in text
    assert "profit" not in text.lower()


def test_a_report_says_why_there_is_no_plan(tmp_path):
    request = case("infeasible-max-open")
    text = report_of(request, tmp_path)
    assert "No plan meets the requirements" in text and solve(request)["infeasibility"]["message"] in text


def test_a_report_leads_with_a_change_of_size(tmp_path):
    sizes = [{"id": "small", "fixed_cost": 90}, {"id": "large", "fixed_cost": 500}]
    text = report_of({"network": {"centers": [{"id": "A", "sizes": sizes, "existing": "large"}],
                                  "customers": [{"id": "x", "demand": 5}], "outbound": {"cost": [[1]]}}},
                     tmp_path)
    assert "Change A to small" in text and "saves 410" in text
