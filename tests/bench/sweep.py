"""Times a nine-point λ sweep on Shanghai against one solve, and holds its points against separate solves."""
import argparse
import json
import pathlib
import statistics
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parents[2]
TARGET = 4.0


def shanghai_arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--program", default=ROOT / "build" / "depotwise")
    parser.add_argument("--shared", type=pathlib.Path, help="the folder that holds data/shanghai")
    return parser


def shanghai(shared: pathlib.Path | None) -> dict:
    if shared:
        return json.loads((shared / "data" / "shanghai" / "shanghai-1000.json").read_text())
    print("Without --shared, shanghai-1000.json is skipped for examples/shanghai.json: another draw.\n")
    return json.loads((ROOT / "examples" / "shanghai.json").read_text())


def solve(program: pathlib.Path, request: dict, **solver: object) -> dict:
    done = subprocess.run([program, "solve", "-", "--json"], input=json.dumps(request | {"solver": solver}),
                          capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"depotwise exited with {done.returncode}: {done.stderr}")
    return json.loads(done.stdout)


def main() -> int:
    parser = shanghai_arguments(__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--check", action="store_true", help="also solve each point from scratch")
    options = parser.parse_args()
    request = shanghai(options.shared)

    ratios = []
    for seed in range(1, options.seeds + 1):
        one = solve(options.program, request, seed=seed)["stats"]["seconds"]
        swept = solve(options.program, request | {"analysis": {"lambda_sweep": {}}}, seed=seed)
        ratios.append(swept["stats"]["seconds"] / one)
        print(f"seed {seed}: one solve {one:.1f} s, the sweep {one * ratios[-1]:.1f} s, "
              f"ratio {ratios[-1]:.2f}", flush=True)
    print(f"median ratio {statistics.median(ratios):.2f}; the target is under {TARGET:g}")

    for point in swept["analysis"]["lambda_sweep"]["points"] if options.check else []:
        alone = solve(options.program, request | {"risk": request["risk"] | {"lambda": point["value"]}})
        print(f"λ = {point['value']}: {point['objective']:,.2f} in the sweep, "
              f"{alone['objective']:,.2f} alone", flush=True)
    return 0 if statistics.median(ratios) < TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
