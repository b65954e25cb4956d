package dev.chorda.internal.surrogate.separable;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The curvature of the Lagrangian that the separable models lack, as a matrix B that is added to the goal. The slopes
 * that they mispredict at earlier sweeps give secants, and BFGS takes those in, beginning with the models' own diagonal.
 * Where the models are right B is 0. Nobody writes to its arrays.
 *
 * @param lengths of the sweep's moves, at whose ends the term is 0
 */
public record Coupling(double[][] matrix, double[] lengths) {
    /** Of the mean: the least curvature that BFGS begins with. */
    private static final double FLATTEST = 0.2;

    /** Powell's damping (1978): a secant leaves at least this share of the curvature along its step. */
    private static final double DAMPING = 0.2;

    /** The weight of a secant beside the next, and that of the first diagonal beside one secant. */
    private static final double MEMORY = 0.8;

    private static final double PRIOR = 0.5;

    public static Coupling none(int n) {
        return new Coupling(new double[n][n], new double[n]);
    }

    /** Takes models at their anchor, the derivative of the Lagrangian by each function, and sweeps from oldest on. */
    public static Coupling of(SeparableModels models, double[] weights, List<Sweep> all) {
        Sweep latest = models.sweep();
        List<Sweep> earlier = apart(all, latest);
        int n = latest.lengths().length;
        double[] own = diagonal(models, weights);
        double floor = FLATTEST * Vectors.sum(Vectors.of(n, i -> Math.abs(own[i]))) / n + Double.MIN_NORMAL;
        double[] first = Vectors.of(n, i -> Math.max(Math.abs(own[i]), floor));
        List<double[]> misses = new ArrayList<>(
                earlier.stream().map(sweep -> misses(models, weights, sweep)).toList());
        misses.add(new double[n]);
        double[][] steps = new double[earlier.size()][];
        double[][] changes = new double[earlier.size()][];
        for (int k = 0; k < earlier.size(); k++) {
            Sweep next = k + 1 < earlier.size() ? earlier.get(k + 1) : latest;
            double[] step = Vectors.plus(
                    next.anchor().place(), -1, earlier.get(k).anchor().place());
            double[] surprise =
                    aboveNoise(Vectors.plus(misses.get(k + 1), -1, misses.get(k)), weights, earlier.get(k), next);
            steps[k] = step;
            changes[k] = Vectors.of(n, i -> first[i] * step[i] + surprise[i]);
        }
        double[] diagonal = scaled(first, steps, changes);
        double[][] hessian = new double[n][n];
        IntStream.range(0, n).forEach(i -> hessian[i][i] = diagonal[i]);
        for (int k = 0; k < steps.length; k++) {
            update(hessian, steps[k], changes[k]);
        }
        IntStream.range(0, n).forEach(i -> hessian[i][i] -= first[i]);
        return new Coupling(hessian, latest.lengths());
    }

    /** Over a step that is no longer than the sweeps' own moves, a change of their secants shows mostly their errors. */
    private static List<Sweep> apart(List<Sweep> sweeps, Sweep latest) {
        List<Sweep> kept = new ArrayList<>();
        Sweep next = latest;
        for (int k = sweeps.size() - 1; k >= 0; k--) {
            double step = Math.sqrt(Vectors.squaredDistance(
                    sweeps.get(k).anchor().place(), next.anchor().place()));
            if (step
                    > Math.max(
                                    Vectors.norm(next.lengths()),
                                    Vectors.norm(sweeps.get(k).lengths()))
                            / 2) {
                next = sweeps.get(k);
                kept.add(0, next);
            }
        }
        return kept;
    }

    /**
     * Scales the first diagonal to the secants: all of it as Oren and Luenberger (1974) do, and each entry by how much its
     * own slope has changed for its own moves. The latest secants count most, and a long one no more than a short one.
     */
    private static double[] scaled(double[] first, double[][] steps, double[][] changes) {
        int n = first.length;
        double[] moves = new double[n];
        double[] bends = new double[n];
        double along = 0;
        for (int k = 0; k < steps.length; k++) {
            double[] step = steps[k];
            double weight = StrictMath.pow(MEMORY, steps.length - 1 - k)
                    / Vectors.mean(Vectors.of(n, i -> first[i] * step[i] * step[i]));
            for (int i = 0; i < n; i++) {
                moves[i] += weight * first[i] * step[i] * step[i];
                bends[i] += weight * changes[k][i] * changes[k][i] / first[i];
            }
            along += weight * Vectors.dot(step, changes[k]);
        }
        double common = Math.max(DAMPING, along / Vectors.sum(moves));
        double usual = Vectors.sum(bends) / Vectors.sum(moves);
        double[] scaled =
                Vectors.of(n, i -> first[i] * common * Math.sqrt((bends[i] / usual + PRIOR) / (moves[i] + PRIOR)));
        return Vectors.isFinite(scaled) ? scaled : first;
    }

    private static double[] diagonal(SeparableModels models, double[] weights) {
        Powers at = models.powers(models.centre().place());
        double[] diagonal = new double[at.offsets.length];
        for (int j = 0; j < weights.length; j++) {
            int[] columns = weights[j] == 0 ? new int[0] : models.of(j).columns();
            for (int e = 0; e < columns.length; e++) {
                diagonal[columns[e]] += weights[j] * models.of(j).curvature(e, at);
            }
        }
        return diagonal;
    }

    /** Returns the secants of the Lagrangian in an earlier sweep, less those that the models expect there. */
    private static double[] misses(SeparableModels models, double[] weights, Sweep sweep) {
        Powers from = models.powers(sweep.anchor().place());
        Powers to = models.powers(Vectors.plus(sweep.anchor().place(), 1, sweep.lengths()));
        double[] misses = new double[sweep.lengths().length];
        for (int j = 0; j < weights.length; j++) {
            if (weights[j] != 0) {
                SeparableModel model = models.of(j);
                Sweep.Row row = sweep.rows().get(j);
                for (int e = 0; e < row.columns().length; e++) {
                    misses[row.columns()[e]] +=
                            weights[j] * model.gaugedChange(sweep.anchor().values()[j], row.changes()[e]);
                }
                for (int e = 0; e < model.columns().length; e++) {
                    misses[model.columns()[e]] -= weights[j] * model.change(e, from, to);
                }
            }
        }
        return Vectors.of(
                misses.length,
                i -> Double.isFinite(misses[i] / sweep.lengths()[i]) ? misses[i] / sweep.lengths()[i] : 0);
    }

    /** Shrinks a difference of two sweeps' slopes by the share of it that noise explains. */
    private static double[] aboveNoise(double[] difference, double[] weights, Sweep... sweeps) {
        double variance = 0;
        for (Sweep sweep : sweeps) {
            double level = Vectors.norm(Vectors.of(weights.length, j -> weights[j] * sweep.levels()[j]));
            for (double length : sweep.lengths()) {
                variance += length == 0 ? 0 : 2 * Vectors.square(level / length);
            }
        }
        double square = Vectors.dot(difference, difference);
        Vectors.scale(square > variance ? 1 - variance / square : 0, difference);
        return difference;
    }

    private static void update(double[][] hessian, double[] step, double[] change) {
        double[] expected = Matrices.times(hessian, step);
        double old = Vectors.dot(step, expected);
        double fresh = Vectors.dot(step, change);
        if (old > Double.MIN_NORMAL) {
            double share = fresh >= DAMPING * old ? 1 : (1 - DAMPING) * old / (old - fresh);
            double[] damped = Vectors.of(step.length, i -> share * change[i] + (1 - share) * expected[i]);
            Matrices.addOuterProduct(1 / Vectors.dot(step, damped), damped, damped, hessian, step.length, step.length);
            Matrices.addOuterProduct(-1 / old, expected, expected, hessian, step.length, step.length);
        }
    }

    /** Returns the term at some offsets from the anchor. */
    public double value(double[] offsets) {
        double value = 0;
        for (int i = 0; i < offsets.length; i++) {
            value += offsets[i] * (Vectors.dot(matrix[i], offsets) - matrix[i][i] * lengths[i]) / 2;
        }
        return value;
    }

    public double[] gradient(double[] offsets) {
        return Vectors.of(offsets.length, i -> Vectors.dot(matrix[i], offsets) - matrix[i][i] * lengths[i] / 2);
    }
}
