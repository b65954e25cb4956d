package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.spi.Nlp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Hessian of the Lagrangian f - Σ λᵢcᵢ. Known Hessians enter exactly. For the other functions it keeps how each
 * gradient changed over the latest steps, and builds a quasi-Newton matrix anew for the present multipliers, so that
 * nothing that it learned under earlier, wrong multipliers is lost or misleads it.
 */
final class Curvature {
    /** Each takes as much memory as a Jacobian. */
    static final int MAX_SECANTS = 200;

    /** A step, and the change in each function's gradient over it; zero for one whose Hessian is known. */
    private record Secant(double[] step, double[][] changes) {}

    private final Nlp problem;
    private final int n;
    private final double[] @Nullable [] @Nullable [] known;
    private final List<Secant> secants = new ArrayList<>();
    private Linearization anchor;

    /** The way from the anchor, in units of the resolution. */
    private double[] drift;

    /** The latest part of that way. */
    private double[] stride;

    /** A factor on the learned part. It falls while steps too short to correct that part keep to one direction. */
    private double trust = 1;

    private final double firstCurvature;

    Curvature(Linearization start, double radius) {
        problem = start.problem;
        n = start.point.x().length;
        anchor = start;
        stride = new double[n];
        drift = new double[n];
        known = new double[start.derivatives.length][][];
        for (int function = 0; function < known.length; function++) {
            known[function] = problem.hessian(function).orElse(null);
        }
        // Enough to keep the first step from running to a corner of the trust region, but not from reaching its edge.
        firstCurvature = known[0] == null ? Vectors.maxNorm(start.gradient()) / (3 * radius * start.size()) : 0;
    }

    /** Takes the next iterate. Steps too short to show curvature add up until they do. */
    void learn(Linearization next) {
        double[] step = Vectors.plus(next.point.x(), -1, anchor.point.x());
        double[] resolution = problem.resolution();
        double[] resolved = new double[n];
        Arrays.setAll(resolved, i -> step[i] / resolution[i]);
        if (!(Vectors.norm(resolved) > 2 * Math.sqrt(n))) {
            double[] latest = Vectors.plus(resolved, -1, drift);
            boolean aligned = Vectors.dot(latest, stride) > 0.7 * Vectors.norm(latest) * Vectors.norm(stride);
            trust = aligned ? trust / 2 : Math.min(1, 4 * trust);
            drift = resolved;
            stride = latest;
            return;
        }
        drift = new double[n];
        trust = Math.min(1, 2 * trust);
        double[][] changes = new double[known.length][];
        Arrays.setAll(
                changes,
                k -> known[k] == null ? Vectors.plus(next.derivatives[k], -1, anchor.derivatives[k]) : new double[n]);
        if (secants.size() >= Math.min(MAX_SECANTS, 10 + 2 * n)) {
            secants.remove(0);
        }
        secants.add(new Secant(step, changes));
        anchor = next;
    }

    /** Returns the Hessian of objectiveWeight·f - Σ λᵢcᵢ. It may be indefinite. */
    double[][] at(double objectiveWeight, double[] multipliers) {
        double[] weights = new double[known.length];
        Arrays.setAll(weights, k -> k == 0 ? objectiveWeight : -multipliers[k - 1]);
        double[][] hessian = learned(weights);
        for (double[] row : hessian) {
            Vectors.scale(trust, row);
        }
        for (int k = 0; k < known.length; k++) {
            double[] @Nullable [] part = known[k];
            for (int i = 0; part != null && weights[k] != 0 && i < n; i++) {
                Vectors.addScaled(weights[k], part[i], hessian[i]);
            }
        }
        return hessian;
    }

    private double[][] learned(double[] weights) {
        double[][] changes = new double[secants.size()][];
        Arrays.setAll(changes, k -> Matrices.transposeTimes(secants.get(k).changes(), weights));
        double typical = weights[0] * firstCurvature;
        if (changes.length > 0) {
            double[] step = secants.get(changes.length - 1).step();
            double[] change = changes[changes.length - 1];
            // Unexplored directions get the geometric mean of the curvature along the last step, and of its bound.
            double along = Math.abs(Vectors.dot(change, step)) / Vectors.dot(step, step);
            typical = Math.sqrt(along) * Math.sqrt(Vectors.norm(change) / Vectors.norm(step));
        }
        double[][] hessian = new double[n][n];
        for (int i = 0; i < n; i++) {
            hessian[i][i] = typical;
        }
        for (int k = 0; k < changes.length; k++) {
            int last = changes.length - 1;
            if (areConsistent(
                    secants.get(k).step(), changes[k], secants.get(last).step(), changes[last])) {
                addRankOne(hessian, secants.get(k).step(), changes[k]);
            }
        }
        return hessian;
    }

    /** One Hessian would make two secants symmetric. If they are far from it, the older is from another region. */
    private static boolean areConsistent(double[] oldStep, double[] oldChange, double[] step, double[] change) {
        double asymmetry = Vectors.dot(step, oldChange) - Vectors.dot(oldStep, change);
        return Math.abs(asymmetry) <= 2 * Vectors.norm(oldStep) * Vectors.norm(change);
    }

    /** The symmetric rank-one update, which can learn negative curvature; or Powell's, where that would blow up. */
    private static void addRankOne(double[][] hessian, double[] step, double[] change) {
        double[] error = Vectors.plus(change, -1, Matrices.times(hessian, step));
        double along = Vectors.dot(error, step);
        double square = Vectors.dot(step, step);
        if (Math.abs(along) > 1e-4 * Math.sqrt(square) * Vectors.norm(error)) {
            for (int i = 0; i < step.length; i++) {
                Vectors.addScaled(error[i] / along, error, hessian[i]);
            }
        } else {
            for (int i = 0; i < step.length; i++) {
                Vectors.addScaled(step[i] / square, error, hessian[i]);
                Vectors.addScaled((error[i] - along * step[i] / square) / square, step, hessian[i]);
            }
        }
    }
}
