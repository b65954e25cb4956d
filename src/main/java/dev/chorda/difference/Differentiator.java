package dev.chorda.difference;

import dev.chorda.internal.Checks;
import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.diagnosis.noise.NoiseMeter;
import dev.chorda.internal.diagnosis.noise.Probe;
import dev.chorda.internal.numerics.difference.Differences;
import dev.chorda.internal.numerics.difference.MixedDifferences;
import dev.chorda.internal.numerics.difference.Partial;
import dev.chorda.internal.numerics.difference.Stencil;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Limits;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Derivatives of a noisy function, with no step size to choose. It measures the noise, and then searches for the
 * interval that balances noise against truncation (Xuan, 2023, Algorithm 3.2). It is immutable.
 *
 * <pre>{@code
 * Derivative slope = Differentiator.builder().build().derivative(t -> (float) Math.sqrt(t), 2);
 * System.out.println(slope.value() + " ± " + slope.error());
 * }</pre>
 *
 * <p>NaN or an infinity from the function makes a stencil turn away. Every method throws {@link
 * IllegalArgumentException} if the point is outside the bounds, or the function has no value there or on either side.
 */
public final class Differentiator {
    /** Both a coordinate that may be an offset, and a fall in the level that no chance explains. */
    private static final double LARGE = 100;

    /** Relative to the point. It leaves a table's positions three digits. */
    private static final double FINEST_SPACING = 1e3 * Vectors.EPSILON;

    /** Of its interval: an optimizer that ends this near a bound has ended on it. */
    private static final double ON_BOUND = 1e-3;

    private final Stencil stencil;
    private final double noiseLevel;
    private final double @Nullable [] lower;
    private final double @Nullable [] upper;
    private final long seed;

    private Differentiator(Builder builder) {
        stencil = Stencil.valueOf(builder.scheme.name());
        noiseLevel = builder.noiseLevel;
        lower = builder.lower;
        upper = builder.upper;
        seed = builder.seed;
    }

    /** Returns a builder that holds the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns a differentiator with the same settings and another scheme. */
    public Differentiator withScheme(Scheme scheme) {
        Builder copy = builder().scheme(scheme).seed(seed);
        copy.noiseLevel = noiseLevel;
        copy.lower = lower;
        copy.upper = upper;
        return copy.build();
    }

    /** Measures the noise in a function near a point, whether or not a level was given. */
    public NoiseEstimate noise(ToDoubleFunction<double[]> function, double... point) {
        Call call = new Call(x -> new double[] {function.applyAsDouble(x)}, point);
        Noise noise = call.measureNoise();
        return new NoiseEstimate(noise, call.evaluations);
    }

    /** Differentiates a function of one variable. */
    public Derivative derivative(DoubleUnaryOperator function, double point) {
        return new Derivative(gradient(x -> function.applyAsDouble(x[0]), point));
    }

    /** Differentiates a scalar function along each variable. */
    public Jacobian gradient(ToDoubleFunction<double[]> function, double... point) {
        return jacobian(x -> new double[] {function.applyAsDouble(x)}, point);
    }

    /** Differentiates a vector function along each variable, with one interval for all its values. */
    public Jacobian jacobian(Function<double[], double[]> function, double... point) {
        return new Call(function, point).differentiate();
    }

    /**
     * Returns all second derivatives of a scalar function, whatever the scheme. It takes 2n(n - 1) evaluations for the
     * mixed ones, and about 15 a variable for the intervals.
     */
    public Hessian hessian(ToDoubleFunction<double[]> function, double... point) {
        Checks.fitsInMemory("a Hessian", point.length, 4.0 * point.length * point.length, "a gradient");
        return withScheme(Scheme.SECOND_CENTRAL).new Call(x -> new double[] {function.applyAsDouble(x)}, point)
                .hessian();
    }

    /** One request: it checks the input and counts the evaluations. */
    private final class Call {
        private final Function<double[], double[]> function;
        private final double[] point;
        private final Probe probe;
        private final double[] values;
        private long evaluations;
        private boolean offset;

        Call(Function<double[], double[]> function, double[] given) {
            this.function = function;
            point = given.clone();
            Checks.require(point.length > 0, "the point has no variables; give a value for each");
            double[] low = orFilled(lower, Double.NEGATIVE_INFINITY);
            double[] high = orFilled(upper, Double.POSITIVE_INFINITY);
            for (int i = 0; i < point.length; i++) {
                Checks.require(
                        Double.isFinite(point[i]) && low[i] <= point[i] && point[i] <= high[i],
                        "variable %d is %s; it must be finite and within its bounds [%s, %s]",
                        i,
                        point[i],
                        low[i],
                        high[i]);
            }
            evaluations = 1;
            values = function.apply(point.clone()).clone();
            Checks.require(
                    values.length > 0 && Vectors.isFinite(values),
                    "the function has no finite value at the point; differentiate where it has one");
            probe = Probe.of(this::evaluate, point, low, high);
        }

        private double[] orFilled(double @Nullable [] bounds, double filler) {
            double[] filled = new double[point.length];
            Arrays.fill(filled, filler);
            double[] chosen = bounds == null ? filled : bounds;
            Checks.require(
                    chosen.length == point.length,
                    "the point has %d variables but the bounds have %d; give one for each variable",
                    point.length,
                    chosen.length);
            return chosen;
        }

        private double[] evaluate(double[] x) {
            evaluations++;
            double[] result = function.apply(x);
            Checks.require(
                    result.length == values.length,
                    "the function returned %d values after returning %d; it must always return the same number",
                    result.length,
                    values.length);
            return result;
        }

        /**
         * A table's spacing is relative to the point. But a large coordinate may be an offset, such as an epoch, and at
         * that spacing the function itself would pass for noise. Real noise is still there at the spacing of a small
         * one.
         */
        Noise measureNoise() {
            NoiseMeter meter = new NoiseMeter(probe, new RandomSource(seed));
            Noise noise = meter.measureDoubtingKinks(point, values);
            double size = Vectors.maxNorm(point);
            // So wide a table may also have climbed to values whose rounding is far above that at the point.
            boolean climbed = noise.kind() == Noise.Kind.ROUNDING
                    && Vectors.maxNorm(noise.levels()) > FINEST_SPACING * Vectors.maxNorm(values);
            if (!(noise.kind() == Noise.Kind.REPEATABLE || climbed) || size < LARGE) {
                return noise;
            }
            Noise near = meter.measure(point, values, Math.max(NoiseMeter.DEFAULT_SPACING / size, FINEST_SPACING));
            boolean fades = Vectors.norm(near.levels()) < Vectors.norm(noise.levels()) / LARGE;
            offset = fades && near.kind() != Noise.Kind.FLAT;
            return offset ? near : noise;
        }

        Jacobian differentiate() {
            return new Jacobian(partials(noise()), values, evaluations);
        }

        Hessian hessian() {
            Noise noise = noise();
            Partial[] diagonal = partials(noise);
            double[][] rows = new MixedDifferences(probe, point, values[0], noise.levels()[0], diagonal).rows();
            boolean[] held = new boolean[point.length];
            for (int i = 0; i < held.length; i++) {
                double room = Math.min(point[i] - probe.lower()[i], probe.upper()[i] - point[i]);
                held[i] = !(room > ON_BOUND * diagonal[i].interval());
            }
            return new Hessian(rows, diagonal, held, evaluations);
        }

        private Noise noise() {
            return Double.isNaN(noiseLevel)
                    ? cautious(measureNoise())
                    : new Noise(Noise.Kind.RANDOM, Vectors.filled(values.length, noiseLevel), values, 1);
        }

        private Partial[] partials(Noise noise) {
            Differences differences = new Differences(probe, stencil, false);
            if ((noise.isReal() || offset) && Vectors.maxNorm(noise.levels()) > 0) {
                differences.setIntervals(firstIntervals(noise));
            }
            Partial[] columns = differences.adaptAt(point, values, noise, Differences.MAX_TRIALS);
            for (int i = 0; i < columns.length; i++) {
                Checks.require(
                        columns[i].interval() > 0 || probe.lower()[i] == probe.upper()[i],
                        "the function has no finite values on either side of the point in variable %d",
                        i);
            }
            return columns;
        }

        /** Too low an estimate lets noise pass for curvature, at any tiny interval. Too high a one costs little. */
        private static Noise cautious(Noise noise) {
            double[] levels =
                    Arrays.stream(noise.levels()).map(level -> 1.3 * level).toArray();
            return new Noise(noise.kind(), levels, noise.means(), noise.repeats());
        }

        /** Assumes derivatives as large as the values, or 1 (3.3.1, III). Too wide a start can miss a wiggle. */
        private double[] firstIntervals(Noise noise) {
            double bound = Limits.BOUND_PER_DEVIATION * Vectors.maxNorm(noise.levels());
            double magnitude = Vectors.maxNorm(values);
            double[] intervals = new double[point.length];
            Arrays.fill(intervals, stencil.unitInterval(bound / Math.max(1, magnitude)));
            return intervals;
        }
    }

    /** Collects the settings of a {@link Differentiator}. */
    public static final class Builder {
        private Scheme scheme = Scheme.CENTRAL;
        private double noiseLevel = Double.NaN;
        private double @Nullable [] lower;
        private double @Nullable [] upper;
        private long seed = 1;

        private Builder() {}

        /** Sets the scheme; {@link Scheme#CENTRAL} by default. */
        public Builder scheme(Scheme scheme) {
            this.scheme = Objects.requireNonNull(scheme, "the scheme is null");
            return this;
        }

        /** Gives the standard deviation of the noise, which saves the evaluations that would measure it. */
        public Builder noiseLevel(double standardDeviation) {
            this.noiseLevel = Checks.notNegative("the noise level", standardDeviation);
            return this;
        }

        /** Sets bounds, outside which the function is never called. */
        public Builder bounds(double[] lower, double[] upper) {
            Checks.limits("variable", lower, upper);
            this.lower = lower.clone();
            this.upper = upper.clone();
            return this;
        }

        /** Sets the seed of the line along which noise is measured; 1 by default. */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /** Returns the differentiator. */
        public Differentiator build() {
            return new Differentiator(this);
        }
    }
}
