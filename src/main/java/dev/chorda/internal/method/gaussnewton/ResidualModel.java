package dev.chorda.internal.method.gaussnewton;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DenseQuadratic;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.surrogate.interpolation.SampleSet;
import dev.chorda.internal.surrogate.interpolation.SetModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The model ‖r + Js‖² of a sum of squares, where J comes from interpolating each residual on the sample set (Cartis and
 * Roberts, 2019). Fitting it costs O(Mmn) for M residuals and m points.
 *
 * <p>Beyond n + 1 points the interpolants have curvature too. That takes the bias out of J, and gives the term Σ rᵢ∇²rᵢ
 * which Gauss-Newton leaves out and large residuals need; it is used while it predicts better.
 */
final class ResidualModel implements SetModel {
    /** The lead adds up to 1 for each better prediction, and older ones count this much less each time. */
    private static final double MEMORY = 0.7;

    private static final double CLEAR_LEAD = 0.5;

    private record Fit(DenseQuadratic gaussNewton, DenseQuadratic newton) {}

    private final SampleSet set;
    private @Nullable Fit fit;
    private double newtonLead;

    ResidualModel(SampleSet set) {
        this.set = set;
    }

    @Override
    public SampleSet set() {
        return set;
    }

    @Override
    public double[] gradient() {
        return quadratic().gradient();
    }

    @Override
    public void hessianTimes(double[] v, double[] product) {
        quadratic().hessianTimes(v, product);
    }

    private DenseQuadratic quadratic() {
        return newtonLead > CLEAR_LEAD ? fit().newton() : fit().gaussNewton();
    }

    private Fit fit() {
        if (fit == null) {
            int n = set.dimension();
            double[] residuals = set.centre().responses();
            double[][] changes = new double[set.size()][];
            double[][] slopes = new double[set.size()][];
            for (int t = 0; t < set.size(); t++) {
                changes[t] = Vectors.plus(set.get(t).responses(), -1, residuals);
                slopes[t] = set.lagrangeGradient(t);
            }
            double[][] columns = Matrices.times(Matrices.transpose(slopes), changes);
            double[][] gaussNewton = new double[n][n];
            for (int i = 0; i < n; i++) {
                Matrices.times(columns, i + 1, columns[i], residuals.length, gaussNewton[i]);
                Vectors.scale(2, gaussNewton[i]);
            }
            Matrices.mirrorLower(gaussNewton);
            double[] gradient = Matrices.times(columns, residuals);
            Vectors.scale(2, gradient);
            double[][] newton = set.interpolatedHessian(Matrices.times(changes, residuals));
            for (int i = 0; i < n; i++) {
                newton[i] = Vectors.plus(gaussNewton[i], 2, newton[i]);
            }
            fit = new Fit(new DenseQuadratic(gradient, gaussNewton), new DenseQuadratic(gradient, newton));
        }
        return fit;
    }

    @Override
    public double include(int slot, Sample sample, double[] step, boolean asCentre) {
        double actual = sample.value() - set.centre().value();
        double error = actual - quadratic().change(step);
        double without = Math.abs(actual - fit().gaussNewton().change(step));
        double with = Math.abs(actual - fit().newton().change(step));
        newtonLead = MEMORY * newtonLead + (without - with) / (without + with + Double.MIN_NORMAL);
        set.put(slot, sample);
        if (asCentre) {
            set.moveCentre(slot);
        }
        fit = null;
        return error;
    }

    @Override
    public void drop(int slot) {
        set.remove(slot);
        fit = null;
    }

    @Override
    public boolean restart(Sample centre, List<Sample> samples, Metric metric) {
        fit = null;
        return set.rebuild(centre, samples, metric);
    }

    @Override
    public boolean rebuild(double power) {
        return restart(set.centre(), set.samples(), set.metric());
    }
}
