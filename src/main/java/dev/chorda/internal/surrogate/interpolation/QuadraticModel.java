package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Sample;
import java.util.Arrays;
import java.util.List;

/**
 * The quadratic that interpolates the objective on a sample set, and whose Hessian each new sample changes least. The
 * Hessian is kept as Γ + Σ μⱼ yⱼyⱼᵀ, so that an update or a product costs O(mn) for m points.
 *
 * <p>Least changes remember curvature from samples that have left. That is the method's strength, until the function's
 * own curvature changes; so the model forgets when the samples alone have twice running predicted much better.
 */
public final class QuadraticModel implements SetModel {
    private static final double MUCH_BETTER = 0.3;
    private static final int STALE_PREDICTIONS = 2;

    /** Errors of e in the curvature along random lines come from a Hessian that is wrong by about e√n. */
    private static final double DOUBT_FACTOR = 0.2;

    private final SampleSet set;
    private final Offsets points;
    private final int n;
    private final double[] gradient;
    private final double[][] explicit;
    private final double[] weights;
    private final double[] scratch;
    private final double[] product;
    private boolean allExplicit;
    private int stalePredictions;
    private double logCurvatureErrors;
    private int predictions;

    public QuadraticModel(SampleSet set) {
        this.set = set;
        points = set.points();
        n = set.dimension();
        gradient = new double[n];
        explicit = new double[n][n];
        weights = new double[points.capacity()];
        scratch = new double[points.capacity()];
        product = new double[n];
    }

    @Override
    public SampleSet set() {
        return set;
    }

    @Override
    public double[] gradient() {
        return gradient;
    }

    @Override
    public void hessianTimes(double[] v, double[] result) {
        Matrices.combine(v, explicit, n, result, n);
        if (!allExplicit) {
            points.products(v, scratch);
            for (int j = 0; j < points.size(); j++) {
                scratch[j] *= weights[j];
            }
            points.addCombination(scratch, result, n);
        }
    }

    /** Moves every point's term into Γ, and returns that. O(mn²). */
    private double[][] hessian() {
        points.addOuterProducts(weights, explicit);
        Arrays.fill(weights, 0);
        allExplicit = true;
        return explicit;
    }

    /** Returns the model's change over a step from the centre. */
    private double change(double[] step) {
        hessianTimes(step, product);
        return Vectors.dot(gradient, step) + Vectors.dot(step, product) / 2;
    }

    /**
     * Does the same for the set's candidate, whose products it has. The Hessian times the step is left only if asked.
     */
    private double changeToCandidate(double[] step, boolean leavesProduct) {
        double[] stepProducts = set.basis().stepProducts();
        Matrices.combine(step, explicit, n, product, n);
        for (int j = 0; j < points.size(); j++) {
            scratch[j] = weights[j] * stepProducts[j];
        }
        double curvature = Vectors.dot(step, product) + Vectors.dot(scratch, stepProducts, points.size());
        if (leavesProduct) {
            points.addCombination(scratch, product, n);
        }
        return Vectors.dot(gradient, step) + curvature / 2;
    }

    @Override
    public double include(int slot, Sample sample, double[] step, boolean asCentre) {
        double actual = sample.value() - set.centre().value();
        double error = actual - changeToCandidate(step, asCentre);
        double errorWithoutMemory = actual - set.interpolatedChange();
        if (slot < set.size()) {
            makeExplicit(slot);
        }
        weights[slot] = 0;
        set.put(slot, sample);
        if (asCentre) {
            Vectors.addScaled(1, product, gradient);
            set.moveCentre(slot);
        }
        stalePredictions = Math.abs(errorWithoutMemory) < MUCH_BETTER * Math.abs(error) ? stalePredictions + 1 : 0;
        if (stalePredictions == STALE_PREDICTIONS) {
            forget();
        } else {
            add(error, set.basis().function(slot));
        }
        logCurvatureErrors += StrictMath.log(Math.abs(error) / Vectors.dot(step, step) + Double.MIN_NORMAL);
        predictions++;
        return error;
    }

    /** Becomes the interpolant of least curvature. */
    private void forget() {
        stalePredictions = 0;
        Arrays.fill(gradient, 0);
        Arrays.fill(weights, 0);
        for (double[] row : explicit) {
            Arrays.fill(row, 0);
        }
        add(1, set.basis().interpolant(changesFromCentre()));
    }

    private double[] changesFromCentre() {
        double[] changes = new double[set.size()];
        for (int j = 0; j < changes.length; j++) {
            changes[j] = set.get(j).value() - set.centre().value();
        }
        return changes;
    }

    private void add(double factor, Interpolant term) {
        Vectors.addScaled(factor, term.gradient(), gradient);
        Vectors.addScaled(factor, term.weights(), weights, set.size());
        for (int i = 0; i < n; i++) {
            explicit[i][i] += factor * term.diagonal()[i];
        }
        allExplicit = false;
    }

    @Override
    public void drop(int slot) {
        makeExplicit(slot);
        weights[slot] = weights[set.size() - 1];
        set.remove(slot);
    }

    /** Moves a point's term of the Hessian into Γ, before the point leaves. */
    private void makeExplicit(int slot) {
        double[] y = points.get(slot);
        Matrices.addOuterProduct(weights[slot], y, y, explicit, n, n);
    }

    @Override
    public boolean restart(Sample centre, List<Sample> samples, Metric metric) {
        if (!set.rebuild(centre, samples, metric)) {
            return false;
        }
        forget();
        return true;
    }

    @Override
    public boolean rebuild(double power) {
        SymmetricEigen eigen = SymmetricEigen.of(hessian()).orElse(null);
        if (eigen == null || !Vectors.isFinite(gradient)) { // The values overflowed.
            return restart(set.centre(), set.samples(), set.metric());
        }
        double doubt = DOUBT_FACTOR * Math.sqrt(n) * StrictMath.exp(logCurvatureErrors / Math.max(1, predictions));
        double[] factors = Stretch.factors(eigen.values(), predictions == 0 ? 0 : power, doubt);
        logCurvatureErrors = 0;
        predictions = 0;
        if (!set.rebuild(set.centre(), set.samples(), set.metric().stretched(eigen, factors))) {
            return false;
        }
        double[] slopes = Matrices.times(eigen.vectors(), gradient);
        double[] curvatures = eigen.values().clone();
        for (int k = 0; k < n; k++) {
            slopes[k] *= factors[k];
            curvatures[k] *= factors[k] * factors[k];
        }
        Matrices.combine(slopes, eigen.vectors(), n, gradient, n);
        System.arraycopy(eigen.compose(curvatures), 0, explicit, 0, n);
        interpolateAgain();
        return true;
    }

    /** Removes the errors that rounding has left at the samples. The base must be the centre. */
    private void interpolateAgain() {
        double[] residuals = changesFromCentre();
        for (int j = 0; j < residuals.length; j++) {
            residuals[j] -= change(points.get(j));
        }
        add(1, set.basis().interpolant(residuals));
    }
}
