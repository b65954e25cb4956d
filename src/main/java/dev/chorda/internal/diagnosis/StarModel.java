package dev.chorda.internal.diagnosis;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DualQp;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;

/** What a {@link Star} predicts: the best step within a few arms' lengths, and the prices of the constraints there. */
final class StarModel {
    /** In arms. A parabola is believed this far. */
    private static final double REACH = 3;

    /** The least curvature, as a share of the steepest slope. It keeps the QP strictly convex. */
    private static final double FLATTEST = 1e-6;

    /** Above 1, so that no violation pays. */
    private static final double PRICE_MARGIN = 2;

    final double[] step;
    final double[] multipliers;
    final double[] boundMultipliers;
    final double decrease;

    /** Whether the parabolas would go on falling beyond their reach. */
    final boolean isCutShort;

    private final Context context;
    private final Star star;
    private final double[] prices;

    StarModel(Context context, Star star) {
        this.context = context;
        this.star = star;
        int n = star.lengths.length;
        int m = star.values.length - 1;
        double[] z = star.centre.point();
        double[] known = Objects.requireNonNullElse(context.multipliers(), new double[m]);
        // In units of the arms, so that all coordinates weigh alike.
        double[] gradient = scaledSlopes(0);
        double floor = FLATTEST * Vectors.maxNorm(gradient) + Double.MIN_NORMAL;
        double[] curvatures = Vectors.of(
                n,
                i -> Math.max(floor, lagrangian(known, k -> star.curvature(i, k)) * Vectors.square(star.lengths[i])));
        double[] lower = Vectors.of(
                n,
                i -> star.lengths[i] == 0
                        ? 0
                        : Math.max(-REACH, (context.space().lower()[i] - z[i]) / star.lengths[i]));
        double[] upper = Vectors.of(
                n,
                i -> star.lengths[i] == 0 ? 0 : Math.min(REACH, (context.space().upper()[i] - z[i]) / star.lengths[i]));
        multipliers = new double[m];
        prices = new double[m];
        double[] scaled = m == 0
                ? Vectors.of(n, i -> Vectors.clamp(-gradient[i] / curvatures[i], lower[i], upper[i]))
                : constrainedStep(gradient, curvatures, lower, upper);
        step = Vectors.of(n, i -> scaled[i] * star.lengths[i]);
        decrease = -Vectors.dot(scaled, Vectors.of(n, i -> gradient[i] + curvatures[i] * scaled[i] / 2));
        isCutShort = Vectors.maxNorm(scaled) >= REACH;
        boundMultipliers = Vectors.of(n, i -> {
            double slope = lagrangian(multipliers, k -> star.slope(i, k));
            return scaled[i] == (slope > 0 ? lower[i] : upper[i]) && Math.abs(scaled[i]) < 1 ? slope : 0;
        });
    }

    private double[] scaledSlopes(int function) {
        return Vectors.of(star.lengths.length, i -> star.slope(i, function) * star.lengths[i]);
    }

    /** Returns f - Σ λc, for any linear measure of each function. */
    static double lagrangian(double[] multipliers, IntToDoubleFunction ofFunction) {
        double sum = ofFunction.applyAsDouble(0);
        for (int row = 0; row < multipliers.length; row++) {
            sum -= multipliers[row] == 0 ? 0 : multipliers[row] * ofFunction.applyAsDouble(row + 1);
        }
        return sum;
    }

    /** A violation at the centre, which is within the tolerance, may stand. */
    private double[] constrainedStep(double[] gradient, double[] curvatures, double[] lower, double[] upper) {
        int m = multipliers.length;
        double[][] rows = new double[m][];
        Arrays.setAll(rows, row -> scaledSlopes(row + 1));
        double[] norms =
                Vectors.of(m, row -> Vectors.norm(rows[row]) > Double.MIN_NORMAL ? Vectors.norm(rows[row]) : 1);
        for (int row = 0; row < m; row++) {
            Vectors.scale(1 / norms[row], rows[row]);
        }
        Ranking ranking = context.ranking();
        double[] below = Vectors.of(m, row -> Math.min(0, ranking.lower()[row] - star.values[row + 1]) / norms[row]);
        double[] above = Vectors.of(m, row -> Math.max(0, ranking.upper()[row] - star.values[row + 1]) / norms[row]);
        double steepest = Vectors.maxNorm(gradient);
        double[][] inverseRoot = Matrices.identity(gradient.length);
        for (int i = 0; i < gradient.length; i++) {
            inverseRoot[i][i] = Math.sqrt(steepest / curvatures[i]);
        }
        DualQp.Limits limits = new DualQp.Limits(
                rows, Vectors.join(below, lower), Vectors.join(above, upper), Vectors.filled(m + lower.length, 1e-9));
        DualQp.Solution solution = steepest > 0
                ? DualQp.solve(
                        inverseRoot, Vectors.of(gradient.length, i -> gradient[i] / steepest), limits, new double[0])
                : null;
        for (int row = 0; row < m; row++) {
            multipliers[row] = solution == null ? 0 : solution.multipliers()[row] * steepest / norms[row];
            prices[row] = multipliers[row] != 0
                    ? PRICE_MARGIN * Math.abs(multipliers[row])
                    : Vectors.norm(gradient) / norms[row];
        }
        return solution == null
                ? new double[gradient.length]
                : Vectors.of(gradient.length, i -> {
                    double force = solution.multipliers()[m + i];
                    return force == 0 ? solution.step()[i] : force > 0 ? lower[i] : upper[i];
                });
    }

    /** Returns the objective plus the price of the violations, given the objective and all constraints. */
    double merit(double[] values) {
        double[] violations = context.ranking().violations(Arrays.copyOfRange(values, 1, values.length));
        return values[0] + Vectors.dot(prices, violations);
    }

    /** Returns what the feasibility tolerance is worth in the objective. */
    double valueOfTolerance() {
        return Vectors.sum(Vectors.of(
                multipliers.length,
                row -> PRICE_MARGIN
                        * Math.abs(multipliers[row])
                        * context.ranking().tolerance(row)));
    }
}
