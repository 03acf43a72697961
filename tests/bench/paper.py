"""Reruns Tables 5 to 9 and Figures 4 and 5 of Liu and Raza (2025), Symmetry 17(4) 589, on the Shanghai case.

Writes the tables into paper.md, the paper's figures beside ours, and the figures as SVG.
"""
import contextlib
import functools
import io
import pathlib
from collections.abc import Callable, Iterable

import matplotlib
from matplotlib.figure import Figure

from sweep import ROOT, shanghai, shanghai_arguments, solve

Solve = Callable[..., dict]

RESULTS_HEADING = "\n## Results\n"
CAPTIONS = {4: "The best objective over time, for each algorithm", 5: "Profit and objective against λ"}

# Generations, population, crossover rate, mutation rate, and the profit that the paper reports.
TABLE_6 = [(200, 500, 0.9, 0.05, 620190), (500, 500, 0.9, 0.05, 622100), (1000, 500, 0.9, 0.05, 622280),
           (1000, 100, 0.9, 0.05, 622160), (1000, 200, 0.9, 0.05, 622120), (1000, 300, 0.9, 0.05, 622160),
           (1000, 500, 0.92, 0.05, 622230), (1000, 500, 0.94, 0.05, 622150), (1000, 500, 0.96, 0.05, 622200),
           (1000, 500, 0.9, 0.02, 622180), (1000, 500, 0.9, 0.07, 622150)]
PAPERS_SETTINGS = 2

# Tables 8 and 9: how each model differs from the request, then the paper's plan, profit and fitness.
MODELS = {
    "semi-variance, robust": ({}, [3, 5, 6, 11, 15, 16, 20, 21, 24, 26, 28, 30], 622280, 560050),
    "no risk (λ = 1)": ({"risk": {"lambda": 1}},
                        [2, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 15, 16, 17, 21, 23, 28, 29], 623090, 623090),
    "value at risk": ({"risk": {"measure": "value_at_risk"}},
                      [3, 4, 7, 8, 9, 15, 18, 20, 21, 22, 25, 26, 28, 29], 621790, 555530),
    "semi-variance, not robust": ({"ambiguity": {"type": "nominal"}},
                                  [2, 4, 5, 6, 8, 9, 11, 12, 13, 15, 16, 17, 21, 23, 28, 29], 622860, 569210),
}


def print_table(title: str, header: str, rows: Iterable[Iterable[object]]) -> None:
    print(f"### {title}\n\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        cells = (f"{cell:,.0f}" if isinstance(cell, int | float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |")
    print()


def centers(numbers: list[int]) -> list[str]:
    return [f"J{number}" for number in numbers]


def table_5(theirs: dict, ours: dict) -> None:
    def figures(result: dict) -> list[object]:
        flows = result["flows"]["y"]
        return [" ".join(result["open"]), result["worst_case_profit"], result["objective"],
                sum(flow["quantity"] for flow in flows),
                sum(flow["quantity"] for flow in flows if flow["to"] == "K1")]

    _, plan, profit, fitness = MODELS["semi-variance, robust"]
    print_table("Table 5: the optimal plan", " | open | worst-case profit | objective | total flow | to K1",
                [["as printed", " ".join(centers(plan)), profit, -fitness, 91400, 8680],
                 ["the paper's plan, our model", *figures(theirs)], ["our plan", *figures(ours)]])


def table_6(run: Solve, request: dict, scale: float, best: dict) -> dict:
    """Returns the run at the paper's own settings."""
    results, rows = [], []
    for generations, population, crossover, mutation, profit in TABLE_6:
        ran = {"generations": max(1, round(generations * scale)),
               "population": max(2, round(population * scale))}
        result = run(request, method="dshga", local_search=False, stall_generations=0,
                     crossover_rate=crossover, mutation_rate=mutation, **ran)
        results.append(result)
        rows.append([f"{generations} × {population}", str(crossover), str(mutation), profit,
                     f"{ran['generations']} × {ran['population']}", result["worst_case_profit"],
                     result["objective"], f"{1 - result['objective'] / best['objective']:.2%}"])
    print_table("Table 6: Algorithm 1 under other parameters",
                "G × N | Pc | Pm | paper's profit | our G × N | our profit | our objective | above our best",
                rows)
    return results[PAPERS_SETTINGS]


def table_7(runs: dict[str, dict]) -> None:
    print_table("Table 7: algorithms", "algorithm | worst-case profit | objective | plans | seconds",
                [["the paper's DSHGA, as printed", 622280, -560050, "", 36937],
                 ["Liu's GA, as printed", 622230, -560030, "", 38236],
                 *([name, run["worst_case_profit"], run["objective"], run["stats"]["plans_evaluated"],
                    f"{run['stats']['seconds']:.1f}"] for name, run in runs.items())])


def comparison_study() -> dict:
    return {"models": [{"name": name, **model} for name, (model, *_) in MODELS.items()],
            "plans": [{"name": f"paper: {name}", "open": centers(plan)}
                      for name, (_, plan, *_) in MODELS.items()]}


def tables_8_and_9(comparison: dict) -> None:
    def priced(plan_name: str, model: str) -> list[object]:
        plan = next(plan for plan in comparison["plans"] if plan["name"] == plan_name)
        price = next(price for price in plan["prices"] if price["model"] == model)
        figures = (price["worst_case_profit"], price["objective"]) if plan["feasible"] else ("infeasible", "")
        return [len(plan["open"]), *figures]

    print_table("Tables 8 and 9: other models",
                "model | printed profit | printed objective | paper's plan: centers | profit | objective | "
                "our plan: centers | profit | objective",
                ([name, profit, -fitness, *priced(f"paper: {name}", name), *priced(name, name)]
                 for name, (_, _, profit, fitness) in MODELS.items()))


def figure_4(runs: dict[str, dict], papers_plan: dict) -> Figure:
    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    for name, run in runs.items():
        seconds = [step["seconds"] for step in run["history"]] + [run["stats"]["seconds"]]
        objectives = [step["objective"] for step in run["history"]] + [run["objective"]]
        axes.step(seconds, objectives, where="post", label=name)
    axes.axhline(papers_plan["objective"], color="grey", linestyle=":", label="the paper's plan")
    axes.set(xlabel="seconds", ylabel="best objective (lower is better)")
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.legend()
    return figure


def figure_5(points: list[dict]) -> Figure:
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    labels = {"worst_case_profit": "worst-case profit", "objective": "objective (−fitness)"}
    for axes, (key, label) in zip(figure.subplots(1, 2), labels.items()):
        axes.plot([point["value"] for point in points], [point[key] for point in points], marker="o")
        axes.set(xlabel="λ", ylabel=label)
        axes.yaxis.set_major_formatter("{x:,.0f}")
    return figure


def rerun(run: Solve, request: dict, scale: float) -> dict[int, Figure]:
    """Prints the tables, and returns the figures by their numbers."""
    ours = run(request, method="dshga")
    theirs = run(request | {"plan": {"open": centers(MODELS["semi-variance, robust"][1])}})
    table_5(theirs, ours)
    runs = {"Algorithm 1, scaled as in Table 6": table_6(run, request, scale, ours),
            "our DSHGA, with local search": ours}
    table_7(runs)
    studies = {"lambda_sweep": {}, "comparison": comparison_study()}
    analysis = run(request | {"analysis": studies}, method="dshga")["analysis"]
    tables_8_and_9(analysis["comparison"])
    points = analysis["lambda_sweep"]["points"]
    print_table("The values of Figure 5", "λ | centers | worst-case profit | semi-variance | objective",
                ([str(p["value"]), len(p["open"]), p["worst_case_profit"], p["risk_value"], p["objective"]]
                 for p in points))
    return {4: figure_4(runs, theirs), 5: figure_5(points)}


def main() -> None:
    parser = shanghai_arguments(__doc__)
    parser.add_argument("--scale", type=float, default=0.03,
                        help="of Algorithm 1's generations and population; 1 is the paper's, and takes hours")
    parser.add_argument("--output", type=pathlib.Path, default=ROOT / "build" / "paper", metavar="FOLDER",
                        help="for the page and its figures; docs updates the manual")
    options = parser.parse_args()
    request = shanghai(options.shared)
    options.output.mkdir(parents=True, exist_ok=True)
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "depotwise"})

    print("Solving; this takes a few minutes.", flush=True)
    with contextlib.redirect_stdout(io.StringIO()) as results:
        print(f"On {'shanghai-1000.json' if options.shared else 'examples/shanghai.json'}, "
              f"with `--scale {options.scale:g}`.\n")
        figures = rerun(functools.partial(solve, options.program), request, options.scale)
        for number, figure in figures.items():
            name = f"paper-figure-{number}.svg"
            figure.savefig(options.output / name, metadata={"Date": None, "Creator": None})
            print(f"### Figure {number}\n\n![{CAPTIONS[number]}]({name})\n")

    introduction = (ROOT / "docs" / "paper.md").read_text().split(RESULTS_HEADING)[0].rstrip()
    page = options.output / "paper.md"
    page.write_text(f"{introduction}\n{RESULTS_HEADING}\n{results.getvalue().rstrip()}\n")
    print(f"\n{results.getvalue()}Wrote {page}")


if __name__ == "__main__":
    main()
