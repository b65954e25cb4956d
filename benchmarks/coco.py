"""Runs solvers on a suite of COCO, which does the counting, and prints the share of its 51 targets that each reaches.

    python benchmarks/coco.py bbob --solvers global,pycma --dimensions 2,5,10
    python benchmarks/coco.py --plot coco.svg

Each run is appended to a file, and is not repeated if it is already there. The plot shows every run in that file.
"""

import argparse
import contextlib
import csv
import itertools
import tempfile
import warnings
from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import cma
import cocoex
import matplotlib.pyplot as plt
import numpy as np
from black_box import BlackBox, Finished, Vector, chorda, nsga2
from scipy.optimize import NonlinearConstraint, dual_annealing, minimize

FUNCTIONS = {"bbob": 24, "bbob-constrained": 54, "bbob-mixint": 24, "bbob-biobj": 55}
BUDGETS = (20, 100, 1000)  # Evaluations for each variable.
RESTARTS = 9  # As in pycma's own examples for COCO.


class Run(NamedTuple):
    suite: str
    solver: str
    function: int
    dimension: int
    instance: int


def cma_options(box: BlackBox) -> dict[str, Any]:
    """The first deviation is a fifth of each range."""
    return {
        "bounds": [box.lower.tolist(), box.upper.tolist()],
        "CMA_stds": ((box.upper - box.lower) / 5).tolist(),
        "integer_variables": list(range(box.integers)),
        "seed": box.seed,
        "verbose": -9,
    }


def scalar(box: BlackBox) -> Callable[[Vector], float]:
    return lambda x: float(box.for_peer(x)[0])


def apart(box: BlackBox) -> tuple[Callable[[Vector], float], Callable[[Vector], list[float]]]:
    """The objective and the constraints as two functions, which pay for a point once."""
    outputs = cache(box.for_peer)
    return lambda x: float(outputs(tuple(x))[0]), lambda x: list(outputs(tuple(x))[1:])


def pycma(box: BlackBox) -> None:
    """BIPOP; IPOP with integers; an augmented Lagrangian with constraints."""
    if box.ceilings:
        objective, constraints = apart(box)
        cma.fmin_con2(objective, box.start, 1, constraints, options=cma_options(box), restarts=RESTARTS)
    else:
        cma.fmin2(scalar(box), box.start, 1, cma_options(box), restarts=RESTARTS, bipop=not box.integers)


def lq_cma_es(box: BlackBox) -> None:
    options = cma_options(box)
    cma.fmin_lq_surr2(scalar(box), box.start, max(options.pop("CMA_stds")), options, restarts=RESTARTS)


def annealing(box: BlackBox) -> None:
    dual_annealing(scalar(box), np.column_stack([box.lower, box.upper]), x0=box.start, rng=box.seed)


def cobyla(box: BlackBox) -> None:
    """With a tolerance that lets it reach the last targets."""
    objective, constraints = apart(box)
    minimize(
        objective,
        box.start,
        method="COBYLA",
        bounds=np.column_stack([box.lower, box.upper]),
        constraints=NonlinearConstraint(constraints, -np.inf, 0) if box.ceilings else (),
        tol=1e-12,
        options={"maxiter": box.budget},
    )


PEERS: dict[str, Callable[[BlackBox], None]] = {
    "pycma": pycma,
    "lq-cma-es": lq_cma_es,
    "dual-annealing": annealing,
    "cobyla": cobyla,
    "nsga2": nsga2,
}


def as_black_box(problem: Any) -> BlackBox:
    def simulate(x: Vector) -> Vector:
        limited = problem.constraint(x) if problem.number_of_constraints else []
        return np.append(problem(x), limited)

    budget = BUDGETS[-1] * problem.dimension
    return BlackBox(
        simulate,
        start=np.array(problem.initial_solution, dtype=float),
        # The box of two objectives is far wider than the region in which COCO puts both optima.
        lower=np.maximum(problem.lower_bounds, -5.0 if problem.number_of_objectives > 1 else -np.inf),
        upper=np.minimum(problem.upper_bounds, 5.0 if problem.number_of_objectives > 1 else np.inf),
        budget=budget,
        is_finished=lambda: bool(problem.final_target_hit or problem.evaluations >= budget),
        seed=1000 * problem.id_instance + problem.id_function,
        objectives=problem.number_of_objectives,
        ceilings=(0.0,) * problem.number_of_constraints,
        integers=problem.number_of_integer_variables,
    )


def first_hits(run: Run) -> list[float]:
    """The evaluations to each target, by COCO's own log; infinity for one that was missed."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        choice = f"dimensions: {run.dimension} function_indices: {run.function}"
        suite = cocoex.Suite(run.suite, f"instances: {run.instance}", choice)
        observer = cocoex.Observer(cocoex.default_observers()[run.suite], "log_nondominated: none")
        problem = suite.get_problem(0, observer)
        with contextlib.suppress(Finished):
            PEERS.get(run.solver, partial(chorda, method=run.solver))(as_black_box(problem))
        problem.free()
        (log,) = Path(folder).rglob("*.dat")
        gap_column, targets = (1, np.logspace(0, -5, 51)) if run.suite == "bbob-biobj" else (2, np.logspace(2, -8, 51))
        counts, gaps = np.loadtxt(log, comments="%", usecols=(0, gap_column), ndmin=2).T
    return [float(counts[gaps <= target].min(initial=np.inf)) for target in targets]


def read(path: Path) -> dict[Run, list[float]]:
    rows = csv.reader(path.read_text().splitlines() if path.exists() else [])
    return {Run(row[0], row[1], int(row[2]), int(row[3]), int(row[4])): [float(hit) for hit in row[5:]] for row in rows}


def share(runs: dict[Run, list[float]], factor: float) -> float:
    return float(np.mean([np.array(hits) <= factor * run.dimension for run, hits in runs.items()]))


def plot(runs: dict[Run, list[float]], path: Path) -> None:
    curves: dict[str, dict[str, dict[Run, list[float]]]] = defaultdict(lambda: defaultdict(dict))
    for run, hits in runs.items():
        curves[run.suite][run.solver][run] = hits
    solvers = sorted({run.solver for run in runs}, key=lambda name: (name in PEERS, name))
    factors = np.geomspace(1, BUDGETS[-1], 100)
    suites = [suite for suite in FUNCTIONS if suite in curves]
    size = (2 + 3 * len(suites), 4)
    figure, panels = plt.subplots(1, len(suites), figsize=size, sharey=True, squeeze=False, layout="constrained")
    for panel, suite in zip(panels.flat, suites, strict=True):
        for solver in (name for name in solvers if name in curves[suite]):
            shares = [share(curves[suite][solver], factor) for factor in factors]
            panel.semilogx(
                factors, shares, "--" if solver in PEERS else "-", c=f"C{solvers.index(solver)}", label=solver
            )
        panel.set(title=suite, xlim=(1, BUDGETS[-1]), ylim=(0, 1))
        panel.grid(alpha=0.3)
    lines = {str(line.get_label()): line for panel in panels.flat for line in panel.lines}
    figure.legend(lines.values(), lines.keys(), loc="outside right upper")
    figure.supxlabel("evaluations for each variable")
    figure.supylabel("share of targets reached")
    # Text stays text, and the same runs give the same file.
    with plt.rc_context({"svg.fonttype": "none", "svg.hashsalt": "coco"}):
        figure.savefig(path, dpi=100, metadata={"Date": None, "Creator": None})


def integers(text: str) -> list[int]:
    return [int(word) for word in text.split(",")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suite", nargs="?", choices=FUNCTIONS)
    parser.add_argument("--solvers", default="auto", help=f"Chorda's methods by name, and {', '.join(PEERS)}")
    parser.add_argument("--dimensions", type=integers, default=[5])
    parser.add_argument("--instances", type=integers, default=[1, 2])
    parser.add_argument("--every", type=int, default=1, metavar="K", help="only every K-th function")
    parser.add_argument("--functions", type=integers, help="only these functions")
    parser.add_argument("--runs", type=Path, default=Path("coco-runs.csv"), help="%(default)s by default")
    parser.add_argument("--plot", type=Path, metavar="OUT.svg")
    options = parser.parse_args()
    if not options.suite and not options.plot:
        parser.error("give a suite, or --plot")
    warnings.simplefilter("ignore")
    cocoex.log_level("error")
    done = read(options.runs)
    for solver in options.solvers.split(",") if options.suite else []:
        functions = options.functions or range(1, FUNCTIONS[options.suite] + 1, options.every)
        cases = itertools.product(functions, options.dimensions, options.instances)
        wanted = [Run(options.suite, solver, *case) for case in cases]
        for run in (run for run in wanted if run not in done):
            done[run] = first_hits(run)
            with options.runs.open("a", newline="") as file:
                csv.writer(file).writerow([*run, *done[run]])
        shares = (f"{factor}n: {share({run: done[run] for run in wanted}, factor):.3f}" for factor in BUDGETS)
        print(f"{options.suite} {solver:15}", *shares, sep="  ", flush=True)
    if options.plot and not done:
        parser.error(f"{options.runs} has no runs to plot; give a suite")
    if options.plot:
        plot(done, options.plot)


if __name__ == "__main__":
    main()
