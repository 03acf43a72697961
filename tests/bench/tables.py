"""Time and memory to import 500 customers over 1,000 periods, and to refuse an oversized archive."""
import argparse
import csv
import json
import os
import pathlib
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from concurrent.futures import ProcessPoolExecutor

import openpyxl

CUSTOMERS, PERIODS, CENTERS = 500, 1000, 100
TARGET_SECONDS, TARGET_MB = 5, 500

Table = list[list[object]]


def network(wide: bool) -> dict[str, Table]:
    draw = random.Random(1)
    customers = [f"Store {k:04}" for k in range(CUSTOMERS)]
    centers = [f"Depot {j:03}" for j in range(CENTERS)]
    history = {f"Day {p:04}": [round(draw.uniform(80, 120), 1) for _ in customers] for p in range(PERIODS)}
    tables: dict[str, Table] = {
        "centers": [["id", "fixed_cost"], *([center, 1000] for center in centers)],
        "customers": [["id", "demand"], *([customer, 100] for customer in customers)],
        "outbound": [["from", "to", "cost"],
                     *([j, k, round(draw.uniform(1, 9), 2)] for j in centers for k in customers)]}
    if wide:
        tables["demand_history"] = [["period", *customers], *([p, *row] for p, row in history.items())]
    else:
        tables["demand_history"] = [["period", "customer", "demand"]]
        tables["demand_history"] += [[p, k, d] for p, row in history.items() for k, d in zip(customers, row)]
    return tables


def write_folder(path: pathlib.Path, wide: bool) -> None:
    path.mkdir()
    for name, rows in network(wide).items():
        with open(path / f"{name}.csv", "w", newline="") as file:
            csv.writer(file).writerows(rows)


def write_workbook(path: pathlib.Path, wide: bool) -> None:
    book = openpyxl.Workbook(write_only=True)
    for name, rows in network(wide).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def write_oversized(path: pathlib.Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open("centers.csv", "w") as entry:
            for _ in range(1024):
                entry.write(b"0" * (1 << 20))


def count_demands(request: pathlib.Path) -> int:
    return sum(len(each["demand"]) for each in json.loads(request.read_text())["uncertainty"]["scenarios"])


def measure(program: str, path: pathlib.Path, output: pathlib.Path) -> tuple[int, float, float, float]:
    """The exit status, seconds, processor seconds and peak megabytes of one import."""
    start = time.perf_counter()
    with open(output, "w") as file:
        process = subprocess.Popen([program, "import", path], stdout=file, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    return os.waitstatus_to_exitcode(status), seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="build/depotwise")
    parser.add_argument("--shared", help="not needed: the data is made up here")
    program = parser.parse_args().program

    print(f"With {CENTERS * CUSTOMERS:,} listed lanes. Target: {TARGET_SECONDS} s and {TARGET_MB} MB.")
    met = True
    # A child's peak memory starts from its parent's, so another process holds the data.
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(1) as aside:
        output = pathlib.Path(scratch, "request.json")
        for name in ("list", "columns", "list.xlsx", "columns.xlsx", "oversized.zip"):
            path = pathlib.Path(scratch, name)
            if name == "oversized.zip":
                aside.submit(write_oversized, path).result()
            else:
                write = write_workbook if path.suffix else write_folder
                aside.submit(write, path, "columns" in name).result()
            status, seconds, busy, megabytes = measure(program, path, output)
            if name == "oversized.zip":
                assert status == 2
            else:
                assert status == 0 and aside.submit(count_demands, output).result() == CUSTOMERS * PERIODS
            print(f"{name:14} {seconds:6.2f} s ({busy:.2f} s of processor) {megabytes:6.0f} MB", flush=True)
            met = met and seconds <= TARGET_SECONDS and megabytes <= TARGET_MB
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
