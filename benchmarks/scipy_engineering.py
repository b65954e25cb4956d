"""Counts the evaluations of SciPy's COBYQA and SLSQP on the engineering set, by the rule of `chorda compare`.

Usage: python3 benchmarks/scipy_engineering.py benchmarks/target/benchmarks.jar
"""

import json
import subprocess
import sys
from collections.abc import Callable, Sequence
from typing import Any

import scipy
from scipy.optimize import Bounds, NonlinearConstraint, minimize

TOLERANCE = 1e-6
Evaluate = Callable[[Sequence[float]], list[float]]


def run(method: str, problem: dict[str, Any], evaluate: Evaluate) -> str:
    """Returns the objective evaluations to the target and to the end, and the final gap."""
    fstar: float = problem["fstar"]
    budget = 500 * max(len(problem["start"]), len(evaluate(problem["start"])) - 1)
    hits: list[bool] = []

    def on_target(x: Sequence[float]) -> bool:
        value, *limits = evaluate(x)
        outside = [max(low - v, v - high) for low, v, high in zip(problem["lower"], x, problem["upper"], strict=True)]
        return value - fstar <= TOLERANCE * max(1, abs(fstar)) and max(limits + outside) <= TOLERANCE

    def objective(x: Sequence[float]) -> float:
        hits.append(on_target(x))
        return evaluate(x)[0]

    options = {"COBYQA": {"maxfev": budget, "final_tr_radius": 1e-10}, "SLSQP": {"maxiter": budget, "ftol": 1e-12}}
    result = minimize(
        objective,
        problem["start"],
        method=method,
        bounds=Bounds(problem["lower"], problem["upper"]),
        constraints=NonlinearConstraint(lambda x: evaluate(x)[1:], float("-inf"), 0),
        options=options[method],
    )
    to_target = hits.index(True) + 1 if True in hits[:budget] and on_target(result.x) else ""
    return f"{problem['id']},{method},{to_target},{len(hits)},{result.fun - fstar:.2e}"


def main(jar: str) -> None:
    command = ["java", "-jar", jar, "EngineeringServer"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
        requests, answers = server.stdin, server.stdout
        assert requests and answers
        print(f"SciPy {scipy.__version__}\nid,solver,evals,evals_to_stop,gap")
        for index, problem in enumerate(json.loads(answers.readline())):

            def evaluate(x: Sequence[float], index: int = index) -> list[float]:
                print(json.dumps([index, *map(float, x)]), file=requests, flush=True)
                return [float(value) for value in json.loads(answers.readline())]

            for method in ("COBYQA", "SLSQP"):
                print(run(method, problem, evaluate))


if __name__ == "__main__":
    main(sys.argv[1])
