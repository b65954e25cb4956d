"""Times model-sqp's own work for an evaluation beside SciPy's COBYQA, in one run, and then at a large size.

    python benchmarks/model_time.py

The problem is a sum of reciprocals under random limits on sums of squares, printed to six digits.
"""

import resource
import time
from collections.abc import Callable

import numpy as np
from black_box import BlackBox, Vector, chorda
from scipy.optimize import NonlinearConstraint, minimize


def cobyqa(box: BlackBox) -> None:
    known: dict[bytes, Vector] = {}

    def outputs(x: Vector) -> Vector:
        if x.tobytes() not in known:
            known[x.tobytes()] = box.simulate(x)
        return known[x.tobytes()]

    minimize(
        lambda x: outputs(x)[0],
        box.start,
        method="COBYQA",
        bounds=list(zip(box.lower, box.upper, strict=True)),
        constraints=NonlinearConstraint(lambda x: outputs(x)[1:], -np.inf, box.ceilings),
        options={"maxfev": box.budget},
    )


def seconds_each(solve: Callable[[BlackBox], None], n: int, limits: int, seed: int) -> float:
    """Returns the processor time of all threads for an evaluation after the first n + 1, less the function's own."""
    random = np.random.default_rng(seed)
    weights, loads = random.uniform(1, 9, n), random.uniform(0, 1, (limits, n)) ** 4
    costs: list[float] = []

    def simulate(x: Vector) -> Vector:
        begun = time.thread_time()
        values = np.append(weights @ (1 / x), loads @ x**2 / loads.sum(axis=1))
        printed = np.array([float(f"{value:.6g}") for value in values])
        costs.append(time.thread_time() - begun)
        return printed

    ones = np.ones(n)
    box = BlackBox(simulate, ones / 2, ones / 10, 5 * ones, 10 * (n + 1), lambda: False, seed, ceilings=(1.0,) * limits)
    begun = time.process_time()
    solve(box)
    return (time.process_time() - begun - sum(costs)) / (len(costs) - n - 1)


def main() -> None:
    def model_sqp(box: BlackBox) -> None:
        chorda(box, "model-sqp")

    for seed in range(60):  # The JVM compiles meanwhile.
        seconds_each(model_sqp, 10, 10, seed)
    own, peer = (np.median([seconds_each(solve, 10, 10, seed) for seed in range(5)]) for solve in (model_sqp, cobyqa))
    print(f"n = 10, 10 limits: model-sqp {1e3 * own:.1f} ms, COBYQA {1e3 * peer:.1f} ms, ratio {own / peer:.2f}")
    large = seconds_each(model_sqp, 50, 500, 0)
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"n = 50, 500 limits: model-sqp {1e3 * large:.0f} ms, {memory:.0f} MB for the whole process")


if __name__ == "__main__":
    main()
