"""Times the dashboard in Chromium as it draws a result with 100 centers and 500 customers."""
import argparse
import json
import math
import os
import pathlib
import random
import statistics
import subprocess
import sys
import tempfile
from typing import Any

ROOT = pathlib.Path(__file__).resolve().parents[2]
TARGET_SECONDS = 1.0


def request_for(on_map: bool) -> dict[str, Any]:
    """A made-up network and a given plan, so that there is no search."""
    draw = random.Random(1)

    def nodes(prefix: str, count: int, **fields: float) -> list[dict[str, Any]]:
        return [{"id": f"{prefix}{n}", "lat": draw.uniform(33, 46), "lon": draw.uniform(-117, -82), **fields}
                for n in range(1, count + 1)]

    def lanes(origins: list[dict[str, Any]], ends: list[dict[str, Any]], rate: float) -> dict[str, Any]:
        return {"cost": [[round(rate * math.hypot(a["lat"] - b["lat"], a["lon"] - b["lon"]), 3) for b in ends]
                         for a in origins]}

    suppliers = nodes("S", 10, capacity=8000, product_cost=20)
    centers = nodes("D", 100, capacity=2400, fixed_cost=3000)
    customers = [node | {"demand": draw.randint(20, 180)} for node in nodes("C", 500)]
    network = {"price": 40, "shortage_cost": 5,
               "suppliers": suppliers, "centers": centers, "customers": customers,
               "inbound": lanes(suppliers, centers, 0.2), "outbound": lanes(centers, customers, 1)}
    if not on_map:
        for node in suppliers + centers + customers:
            del node["lat"], node["lon"]
    return {"name": "100 centers and 500 customers", "network": network,
            "uncertainty": {"generate": {"count": 200, "demand_cv": 0.2}},
            "ambiguity": {"type": "total_variation", "radius": 0.1}, "risk": {"measure": "cvar"},
            "plan": {"open": [center["id"] for center in centers[:30]]}}


def draw_seconds(url: str, runs: int, screenshot: pathlib.Path | None) -> list[dict[str, float]]:
    command = ["node", str(ROOT / "tests/web/draw-time.js"), url, str(runs)]
    output = subprocess.check_output(command + ([str(screenshot)] if screenshot else []))
    return list(json.loads(output))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=pathlib.Path, default=ROOT / "build/depotwise")
    parser.add_argument("--shared", type=pathlib.Path, help="not needed by this benchmark")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--screenshots", type=pathlib.Path, help="a folder for a picture of each view")
    options = parser.parse_args()

    os.environ["DEPOTWISE"] = str(options.program)
    sys.path.insert(0, str(ROOT / "tests/e2e"))
    from harness import Server

    if not (ROOT / "node_modules").exists():
        subprocess.run(["npm", "ci"], cwd=ROOT, check=True)
    print(f"From opening the link with an empty cache to the painted page. Target: {TARGET_SECONDS:g} s.")
    with tempfile.TemporaryDirectory() as folder:
        server = Server(pathlib.Path(folder)).start()
        try:
            for view in ("map", "tiers"):
                job = server.wait(server.submit(request_for(on_map=view == "map")))
                screenshot = options.screenshots and options.screenshots / f"large-{view}.png"
                runs = draw_seconds(f"{server.url}/#/jobs/{job['id']}", options.runs, screenshot)
                seconds = [run["elapsed"] for run in runs]
                processor = statistics.median(run["processor"] for run in runs)
                print(f"{view:6} median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s"
                      f" of {len(seconds)} runs; the page's main thread worked {processor:.2f} s")
        finally:
            server.close()


if __name__ == "__main__":
    main()
