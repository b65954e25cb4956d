"""Counts the evaluations to 99% of the true front's hypervolume, on constrained designs that print five digits.

    python benchmarks/trade_offs.py [--solvers pareto,nsga2] [--only disc-brake] [--seeds 5]

Every solver is credited with all the feasible points that it has evaluated, by their true values. Each objective is
scaled so that the true front runs from 0 to 1, and the reference point is 1.1 in both.
"""

import argparse
import bisect
import contextlib
import warnings
from collections.abc import Callable
from typing import NamedTuple

import moocore
import numpy as np
from black_box import BlackBox, Finished, Vector, chorda, nsga2
from scipy.optimize import minimize

TARGET = 0.99
REFERENCE = 1.1
SLACK = 1e-4  # Five digits cannot show a smaller violation, as a fraction of the limit.
FRONT_POINTS = 400  # For each objective. The staircase between them loses under 0.1% of the hypervolume.
BUDGETS = {"nsga2": 100_000, "other": 5_000}
CHECK_EVERY = 50


class Design(NamedTuple):
    """`simulate` gives two objectives, and then one output for each ceiling."""

    simulate: Callable[..., list[float]]
    lower: list[float]
    upper: list[float]
    ceilings: tuple[float, ...]


def two_bar_truss(left: float, right: float, depth: float) -> list[float]:
    """Volume against the larger stress, in m³ and kPa, with 100 kN hung between two supports (Deb)."""
    lengths = np.hypot([4, 1], depth)
    stresses = np.array([20, 80]) * lengths / (depth * np.array([left, right]))
    return [left * lengths[0] + right * lengths[1], max(stresses), *stresses]


def welded_beam(weld: float, seam: float, height: float, width: float) -> list[float]:
    """Cost against deflection, within limits on shear, bending, the weld's size and buckling (Deb)."""
    arm = np.hypot(seam, weld + height) / 2
    inertia = np.sqrt(2) * weld * seam * (seam**2 / 12 + (weld + height) ** 2 / 4)
    direct, torsional = 6000 / (np.sqrt(2) * weld * seam), 6000 * (14 + seam / 2) * arm / inertia
    return [
        1.10471 * weld**2 * seam + 0.04811 * height * width * (14 + seam),
        2.1952 / (width * height**3),
        np.sqrt(direct**2 + torsional**2 + direct * torsional * seam / arm),
        504_000 / (width * height**2),
        weld / width,
        6000 / (64_746.022 * (1 - 0.0282346 * height) * height * width**3),
    ]


def disc_brake(inner: float, outer: float, force: float, surfaces: float) -> list[float]:
    """Mass against stopping time, within limits on width, pressure, temperature and torque (Osyczka and Kundu)."""
    area, moment = outer**2 - inner**2, outer**3 - inner**3
    return [
        4.9e-5 * area * (surfaces - 1),
        9.82e6 * area / (force * surfaces * moment),
        (inner + 20) / outer,
        force / (3.14 * area),
        2.22e-3 * force * moment / area**2,
        900 * area / (2.66e-2 * force * surfaces * moment),
    ]


def i_beam(height: float, width: float, web: float, flange: float) -> list[float]:
    """Area against deflection, within a limit on the stress of bending about both axes (Hajela and Shih)."""
    inside = height - 2 * flange
    strong = web * inside**3 + 2 * width * flange * (4 * flange**2 + 3 * height * inside)
    weak = inside * web**3 + 2 * flange * width**3
    return [2 * width * flange + web * inside, 60_000 / strong, 180_000 * height / strong + 15_000 * width / weak]


def stepped_beam(*sizes: float) -> list[float]:
    """Volume against deflection for a cantilever in three steps, within limits on stress and slenderness."""
    widths, heights = np.split(np.array(sizes), 2)
    ends = np.array([300.0, 200, 100, 0])
    inertias = widths * heights**3 / 12
    deflection = 50_000 / (3 * 2e7) * np.sum(-np.diff(ends**3) / inertias)
    return [100 * np.sum(widths * heights), deflection, *(25_000 * ends[:-1] * heights / inertias), *(heights / widths)]


DESIGNS = {
    "two-bar-truss": Design(two_bar_truss, [1e-5, 1e-5, 1], [0.01, 0.01, 3], (1e5, 1e5)),
    "welded-beam": Design(welded_beam, [0.125, 0.1, 0.1, 0.125], [5, 10, 10, 5], (13_600, 30_000, 1, 1)),
    # The outer radius starts at 81, not at the published 75, so that the radii cannot cross.
    "disc-brake": Design(disc_brake, [55, 81, 1000, 2], [80, 110, 3000, 11], (1, 0.4, 1, 1)),
    "i-beam": Design(i_beam, [10, 10, 0.9, 0.9], [80, 50, 5, 5], (16,)),
    "stepped-beam": Design(stepped_beam, [1, 1, 1, 20, 20, 20], [5, 5, 5, 65, 65, 65], (14_000,) * 3 + (20,) * 3),
}


def true_front(design: Design) -> Vector:
    """By SLSQP on the exact outputs: both ends, and then each objective under a row of limits on the other."""
    lower, upper = np.log(design.lower), np.log(design.upper)

    def outputs(unit: Vector) -> Vector:
        return np.array(design.simulate(*np.exp(lower + np.clip(unit, 0, 1) * (upper - lower))))

    def solve(goal: int, cap: float, start: Vector) -> Vector:
        def room(unit: Vector) -> Vector:
            values = outputs(unit)
            return 1 - np.append(values[2:] / design.ceilings, values[1 - goal] / cap)

        return minimize(
            lambda unit: np.log(outputs(unit)[goal]),
            start,
            method="SLSQP",
            bounds=[(0, 1)] * len(lower),
            constraints={"type": "ineq", "fun": room},
            options={"ftol": 1e-10},
        ).x

    def feasible(units: list[Vector]) -> Vector:
        values = np.array([outputs(unit) for unit in units])
        return values[np.all(values[:, 2:] <= np.array(design.ceilings) * (1 + 1e-7), axis=1), :2]

    starts = np.random.default_rng(1).random((10, len(lower)))
    found = [solve(goal, np.inf, start) for goal in (0, 1) for start in starts]
    ends = feasible(found)
    for goal in (0, 1):
        other = 1 - goal
        for cap in np.linspace(ends[ends[:, goal].argmin(), other], ends[:, other].min(), FRONT_POINTS):
            found += [solve(goal, cap, found[-1]), solve(goal, cap, np.full(len(lower), 0.7))]
    # Without rounding, a point that wins the ninth digit of one objective by losing the other would stretch the front.
    return moocore.filter_dominated(printed(feasible(found), 6))


def printed(values: Vector, digits: int) -> Vector:
    return np.vectorize(lambda value: float(f"{value:.{digits}g}"))(values)


def evaluations_to_target(design: Design, front: Vector, solver: str, seed: int) -> float:
    """Infinity if the solver stops, or spends its budget, before it gets there."""
    ideal, span = front.min(axis=0), np.ptp(front, axis=0)
    needed = TARGET * moocore.hypervolume((front - ideal) / span, ref=REFERENCE)
    scaled: list[Vector] = []

    def simulate(x: Vector) -> Vector:
        outputs = np.array(design.simulate(*x))
        feasible = np.all(outputs[2:] <= np.array(design.ceilings) * (1 + SLACK))
        scaled.append((outputs[:2] - ideal) / span if feasible else np.full(2, REFERENCE))
        return printed(outputs, 5)

    def is_enough(count: int) -> bool:
        return count > 0 and bool(moocore.hypervolume(np.array(scaled[:count]), ref=REFERENCE) >= needed)

    lower, upper = np.array(design.lower, dtype=float), np.array(design.upper, dtype=float)
    box = BlackBox(
        simulate,
        start=np.random.default_rng(seed).uniform((3 * lower + upper) / 4, (lower + 3 * upper) / 4),
        lower=lower,
        upper=upper,
        budget=BUDGETS.get(solver, BUDGETS["other"]),
        is_finished=lambda: len(scaled) % CHECK_EVERY == 0 and is_enough(len(scaled)),
        seed=seed,
        objectives=2,
        ceilings=design.ceilings,
    )
    with contextlib.suppress(Finished):
        nsga2(box) if solver == "nsga2" else chorda(box, solver)
    count = bisect.bisect_left(range(len(scaled) + 1), True, key=is_enough)
    return count if count <= len(scaled) else float("inf")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--solvers", default="pareto,nsga2")
    parser.add_argument("--only", choices=DESIGNS)
    parser.add_argument("--seeds", type=int, default=5, help="each has a start of its own")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    for name in [options.only] if options.only else DESIGNS:
        front = true_front(DESIGNS[name])
        for solver in options.solvers.split(","):
            counts = [evaluations_to_target(DESIGNS[name], front, solver, 1 + k) for k in range(options.seeds)]
            print(f"{name:14} {solver:8} median {np.median(counts):7.0f}  of", *counts, flush=True)


if __name__ == "__main__":
    main()
