package dev.chorda.internal.method.fibo;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Feasibility;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.numerics.subproblem.Quadratic;
import dev.chorda.internal.numerics.subproblem.Step;
import dev.chorda.internal.numerics.subproblem.Subproblem;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Steps for as long as the constraints behave linearly, declared so or not. NEWUOA's own subproblem solver then serves,
 * at O(n²) and one evaluation of the constraints, where SQP takes O(n³) and several.
 */
final class LinearShortcut {
    /** Differences give a linear function's slope to about 1e-10. */
    private static final double NONLINEARITY = 1e-7;

    private static final int SWEEPS = 10;

    private final Space space;
    private final Feasibility feasibility;
    private final Subproblem subproblem;
    private boolean linear = true;

    LinearShortcut(Space space, Feasibility feasibility) {
        this.space = space;
        this.feasibility = feasibility;
        this.subproblem = new Subproblem(space);
    }

    /** Returns a feasible step, or null to leave it to SQP. */
    @Nullable
    Step solve(
            Quadratic quadratic,
            ScaledSubproblem.Centre centre,
            Metric metric,
            double radius,
            @Nullable HalfSpace wall) {
        if (!linear || feasibility.isStrict()) {
            return null;
        }
        List<HalfSpace> halfSpaces = new ArrayList<>(wall == null ? List.of() : List.of(wall));
        for (int row = 0; row < centre.values().length; row++) {
            double[] normal = metric.stepGradient(centre.jacobian()[row]);
            double reach = radius * Vectors.norm(normal);
            double above = feasibility.constraints.upper()[row] - centre.values()[row];
            double below = centre.values()[row] - feasibility.constraints.lower()[row];
            if (above < reach) {
                halfSpaces.add(new HalfSpace(normal, Math.max(0, above)));
            }
            if (below < reach) {
                halfSpaces.add(new HalfSpace(Vectors.plus(normal, -2, normal), Math.max(0, below)));
            }
        }
        Step step = subproblem.solveWithin(halfSpaces, quadratic, centre.point(), metric, radius);

        double[] values = feasibility.constraints.values(step.end());
        double[] move = Vectors.plus(step.end(), -1, centre.point());
        for (int row = 0; row < values.length; row++) {
            double[] gradient = centre.jacobian()[row];
            double bend = values[row] - centre.values()[row] - Vectors.dot(gradient, move);
            double rounding = CheapConstraints.rounding(values[row], gradient, step.end());
            linear &= Math.abs(bend) <= NONLINEARITY * Vectors.norm(gradient) * Vectors.norm(move) + 10 * rounding;
        }
        if (linear && !feasibility.isTight(values)) {
            nudgeInside(step.end(), values, centre.jacobian());
            values = feasibility.constraints.values(step.end());
        }
        return linear && feasibility.isTight(values) ? step : null;
    }

    /** Undoes the slight violation that errors in the Jacobian leave, by Kaczmarz sweeps that leave the bounds held. */
    private void nudgeInside(double[] point, double[] values, double[][] jacobian) {
        double[] move = new double[point.length];
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int row = 0; row < values.length; row++) {
                double value = values[row] + Vectors.dot(jacobian[row], move);
                double wanted = Vectors.clamp(
                        value,
                        feasibility.constraints.lower()[row],
                        feasibility.constraints.upper()[row]);
                double[] free = jacobian[row].clone();
                Arrays.setAll(free, i -> point[i] == space.lower()[i] || point[i] == space.upper()[i] ? 0 : free[i]);
                Vectors.addScaled((wanted - value) / (Vectors.dot(free, free) + Double.MIN_NORMAL), free, move);
            }
        }
        Vectors.addScaled(1, move, point);
        space.clamp(point);
    }
}
