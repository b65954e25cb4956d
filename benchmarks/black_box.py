"""A problem as any solver sees it, and Chorda and pymoo's NSGA-II as solvers of one."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jpype
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.optimize import minimize

Vector = Any  # A NumPy array of floats.
JAR = Path(__file__).resolve().parent.parent / "adapters" / "cli" / "target" / "chorda.jar"


class Finished(Exception):
    """Ends a peer that has no way to be asked to stop."""


@dataclass(frozen=True)
class BlackBox:
    """`simulate` gives the objectives and then one output for each ceiling. The first variables may be integers."""

    simulate: Callable[[Vector], Vector]
    start: Vector
    lower: Vector
    upper: Vector
    budget: int
    is_finished: Callable[[], bool]
    seed: int
    objectives: int = 1
    ceilings: tuple[float, ...] = ()
    integers: int = 0

    def for_peer(self, x: Vector) -> Vector:
        if self.is_finished():
            raise Finished
        return self.simulate(np.asarray(x, dtype=float))


def chorda(box: BlackBox, method: str) -> None:
    """Runs a method by its name, with its defaults, through the public Java API."""
    if not jpype.isJVMStarted():
        if not JAR.exists():
            raise SystemExit(f"{JAR} is missing; build it with ./chorda --version")
        jpype.startJVM(classpath=[str(JAR)])
    java = jpype.JPackage("dev").chorda
    doubles = jpype.JArray(jpype.JDouble)

    def simulate(x: Any) -> Any:
        return doubles(box.simulate(np.array(x)))

    problem = java.Problem.builder().start(doubles(box.start)).bounds(doubles(box.lower), doubles(box.upper))
    limits = (doubles([-np.inf] * len(box.ceilings)), doubles(box.ceilings))
    if box.objectives > 1:
        problem.objectives(box.objectives, simulate, *(limits if box.ceilings else ()))
    elif box.ceilings:
        problem.simulation(simulate, *limits)
    else:
        problem.objective(lambda x: float(box.simulate(np.array(x))[0]))
    for variable in range(box.integers):
        problem.integer(variable)
    options = java.RunOptions.builder().maxEvaluations(box.budget).seed(box.seed).stopWhen(lambda _: box.is_finished())
    java.Solvers.named(method).minimize(problem.build(), options.build())


def nsga2(box: BlackBox) -> None:
    """With pymoo's defaults. Its first 100 points include the start, and its violations are relative to the limits."""
    ceilings = np.array(box.ceilings)

    class Wrapped(ElementwiseProblem):
        def _evaluate(self, x: Vector, out: dict[str, Vector], *_: Any, **__: Any) -> None:
            outputs = box.for_peer(x)
            out["F"] = outputs[: box.objectives]
            if box.ceilings:
                out["G"] = (outputs[box.objectives :] - ceilings) / np.where(ceilings == 0, 1, abs(ceilings))

    size = len(box.start)
    others = np.random.default_rng(box.seed).uniform(box.lower, box.upper, (99, size))
    problem = Wrapped(n_var=size, n_obj=box.objectives, n_ieq_constr=len(ceilings), xl=box.lower, xu=box.upper)
    minimize(problem, NSGA2(sampling=np.vstack([box.start, others])), ("n_eval", box.budget), seed=box.seed)
