package dev.chorda.hipparchus;

import dev.chorda.difference.Differentiator;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.util.Incrementor;
import org.jspecify.annotations.Nullable;

/**
 * A least-squares problem from a plain function, with no Jacobian. It is immutable, and has no limits unless given.
 *
 * <pre>{@code
 * FitProblem problem = FitProblem.builder(p -> simulate(p), measurements, start).bounds(lower, upper).build();
 * Optimum fit = new FdLevenbergMarquardtOptimizer().optimize(problem);
 * }</pre>
 *
 * <p>Hipparchus's {@code LevenbergMarquardtOptimizer} can solve it too: it gets Jacobians from adaptive differences, and
 * ignores the bounds.
 */
public final class FitProblem implements LeastSquaresProblem {
    final Residuals residuals;
    final @Nullable SimpleBounds bounds;

    /** Gives new rows of the model's derivatives, or null if it has none. Only a curve fitter sets it. */
    final @Nullable Function<double[], double @Nullable [][]> gradients;

    private final double[] start;
    private final int maxEvaluations;
    private final int maxIterations;

    private FitProblem(Builder builder) {
        residuals = new Residuals(builder.model, builder.targets, builder.rootWeights);
        bounds = builder.bounds;
        gradients = builder.gradients;
        start = builder.start;
        maxEvaluations = builder.maxEvaluations;
        maxIterations = builder.maxIterations;
    }

    /**
     * Starts a problem.
     *
     * @param model gives a prediction for each target from the parameters
     * @param targets the measurements
     * @param start a first guess at the parameters
     */
    public static Builder builder(MultivariateVectorFunction model, double[] targets, double[] start) {
        return new Builder(model, targets, start);
    }

    @Override
    public RealVector getStart() {
        return new ArrayRealVector(start);
    }

    @Override
    public int getObservationSize() {
        return residuals.targets.length;
    }

    @Override
    public int getParameterSize() {
        return start.length;
    }

    @Override
    public Evaluation evaluate(RealVector point) {
        double[] x = point.toArray();
        return new Estimate(
                x,
                residuals.apply(x.clone()),
                () -> Differentiator.builder().build().jacobian(residuals, x).rows());
    }

    @Override
    public Incrementor getEvaluationCounter() {
        return new Incrementor(maxEvaluations);
    }

    @Override
    public Incrementor getIterationCounter() {
        return new Incrementor(maxIterations);
    }

    @Override
    public @Nullable ConvergenceChecker<Evaluation> getConvergenceChecker() {
        return null;
    }

    /** Returns the residuals' Jacobian, or null if the model has no derivatives. */
    double @Nullable [][] rowsAt(double[] parameters) {
        double[][] rows = gradients == null ? null : gradients.apply(parameters);
        for (int j = 0; rows != null && j < rows.length; j++) {
            for (int i = 0; i < rows[j].length; i++) {
                rows[j][i] *= -residuals.rootWeights[j];
            }
        }
        return rows;
    }

    /** Serializable whenever the model is, so that a backend can ship it. */
    @SuppressWarnings("serial")
    record Residuals(MultivariateVectorFunction model, double[] targets, double[] rootWeights)
            implements Function<double[], double[]>, Serializable {
        @Override
        public double[] apply(double[] parameters) {
            double[] predictions = model.value(parameters);
            if (predictions.length != targets.length) {
                throw Errors.invalid("the model returned " + predictions.length + " values for " + targets.length
                        + " targets; it must return one for each");
            }
            double[] weighted = new double[targets.length];
            for (int j = 0; j < weighted.length; j++) {
                weighted[j] = rootWeights[j] * (targets[j] - predictions[j]);
            }
            return weighted;
        }
    }

    /** Collects the parts of a {@link FitProblem}. Bad input is a {@code MathIllegalArgumentException}. */
    public static final class Builder {
        private final MultivariateVectorFunction model;
        private final double[] targets;
        private final double[] start;
        private double[] rootWeights;
        private @Nullable SimpleBounds bounds;
        private @Nullable Function<double[], double @Nullable [][]> gradients;
        private int maxEvaluations = Integer.MAX_VALUE;
        private int maxIterations = Integer.MAX_VALUE;

        private Builder(MultivariateVectorFunction model, double[] targets, double[] start) {
            if (targets.length == 0 || !areFinite(targets)) {
                throw Errors.invalid(
                        "there must be at least one target, and all finite; leave out missing measurements");
            }
            this.model = Objects.requireNonNull(model, "the model is null");
            this.targets = targets.clone();
            this.start = start.clone();
            rootWeights = new double[targets.length];
            Arrays.fill(rootWeights, 1);
        }

        /**
         * Sets the factor on each squared residual. With 1/σ² for each measurement, {@code getSigma} needs no other.
         */
        public Builder weights(double... weights) {
            double[] roots = new double[weights.length];
            Arrays.setAll(roots, j -> Math.sqrt(weights[j]));
            if (roots.length != targets.length || !areFinite(roots)) {
                throw Errors.invalid(
                        "there must be a finite weight of at least 0 for each of the " + targets.length + " targets");
            }
            rootWeights = roots;
            return this;
        }

        /** Sets bounds on the parameters, outside which Chorda's optimizers never call the model. */
        public Builder bounds(double[] lower, double[] upper) {
            bounds = new SimpleBounds(lower, upper);
            return this;
        }

        /** Limits the calls to the model. */
        public Builder maxEvaluations(int evaluations) {
            if (evaluations < 1) {
                throw Errors.invalid("the evaluation budget is " + evaluations + "; it must be at least 1");
            }
            maxEvaluations = evaluations;
            return this;
        }

        private static boolean areFinite(double[] numbers) {
            for (double number : numbers) {
                if (!Double.isFinite(number)) {
                    return false;
                }
            }
            return true;
        }

        Builder gradients(@Nullable Function<double[], double @Nullable [][]> rows) {
            gradients = rows;
            return this;
        }

        Builder maxIterations(int iterations) {
            maxIterations = iterations;
            return this;
        }

        /** Returns the problem. */
        public FitProblem build() {
            return new FitProblem(this);
        }
    }
}
