"""Measures the solver beside an earlier release, Clp, LEMON and CBC, and prints each figure with its target.

A line starts with "ok", "MISS", or "?" where a peer that was skipped or cut short leaves it undecided.
"""
import argparse
import functools
import math
import pathlib
import sys
from collections.abc import Callable

from solver_parts import limits, memory, networks, proofs, public, scale, shanghai
from solver_parts.bench import ROOT, Bench, Skipped

PARTS: dict[str, Callable[[Bench], None]] = {
    "500-customers": networks.hundreds_of_customers,
    "5000-customers": networks.thousands_of_customers,
    "300-centers": networks.hundreds_of_centers,
    "early": networks.early_answer,
    **{name: functools.partial(networks.with_feature, feature=name) for name in networks.FEATURES},
    "features": networks.features_beside_cbc,
    "semi-variance": networks.semi_variance,
    "paper": networks.papers_objective,
    "threads": networks.threads,
    "shanghai": shanghai.default_search,
    **{name: functools.partial(public.solve_collection, collection=name) for name in public.TARGETS},
    "memory": memory.estimates,
    "kernels": shanghai.kernels,
    "objectives": shanghai.other_objectives,
    "cbc": proofs.beside_cbc,
    "scenarios": scale.more_scenarios,
    "cases": scale.small_cases,
    "limits": limits.time_limits,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"by default, all: {', '.join(PARTS)}")
    parser.add_argument("--program", type=pathlib.Path, default=ROOT / "build" / "depotwise")
    parser.add_argument("--release", type=pathlib.Path, help="the earlier release's program, to compare with")
    parser.add_argument("--shared", type=pathlib.Path, help="the folder with the public data/ and its tools/")
    parser.add_argument("--peer-seconds", type=float, default=math.inf, metavar="SECONDS",
                        help="stop the release and cbc after this long; 0 skips them")
    parser.add_argument("--instances", default="*", metavar="PATTERN",
                        help="run only the public instances that match, such as 'pmed3*'")
    parser.add_argument("--seed", type=int, help="generate the networks from another seed")
    parser.add_argument("--plot", type=pathlib.Path, help="where to draw Shanghai's convergence, as SVG")
    options = vars(parser.parse_intermixed_args())
    parts = options.pop("parts") or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"unknown parts: {', '.join(unknown)}")
    bench = Bench(**options)
    for name in parts:
        print(f"\n== {name}", flush=True)
        try:
            PARTS[name](bench)
        except Skipped as reason:
            print(f"skipped: {reason}")
    return 1 if bench.misses else 0


if __name__ == "__main__":
    sys.exit(main())
