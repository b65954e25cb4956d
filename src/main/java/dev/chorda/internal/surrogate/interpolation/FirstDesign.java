package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.evaluation.Sampler;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The first samples: one step along each variable, then a second along each, then steps along pairs, as far as the
 * size goes. The lengths are guesses, so a variable whose samples fail, or whose effect is out of all proportion to the
 * others', is sampled again at another length. All variables advance together, in batches.
 */
public final class FirstDesign {
    private static final int MAX_ROUNDS = 16;

    /** Effects this far apart would drown each other in a quadratic's errors. It suits lengths that are guesses. */
    private static final double DISPROPORTION = 1e5;

    /** Effects this far apart would drown each other in rounding. It suits lengths that the caller chose. */
    private static final double EXTREME_DISPROPORTION = 1e15;

    /** The logarithm of the factor by which a variable's size may overrule its effect, in the reshaped metric. */
    private static final double OVERRULE = StrictMath.log(100);

    /** A change of fewer roundings than this in the value has too few digits to be of use. */
    private static final double LEAST_ROUNDINGS = 1e3;

    /** If nothing has any effect, the function is flat or rounded; look this much further, and then believe it. */
    private static final double PLATEAU_SEARCH = 1e3;

    /** A line through fewer points says too little of its own error. */
    private static final int FEWEST_FOR_SLOPE = 5;

    /** Of the power of the scales about 1, before any curvature is known. */
    private static final double SLOPE_VARIANCE = 0.1;

    /** The factor on a length that failed, or whose effect drowns the others. */
    private static final double SHORTENING = 0.1;

    /** The factor on a length without effect. It is bolder, since the effect may grow only with the length itself. */
    private static final double LENGTHENING = 100;

    /** A step of this many roundings of its variable is known to two digits. */
    private static final double LEAST_STEP_ROUNDINGS = 100;

    /** A shorter guess was chosen for a reason, and a faint effect does not overrule it. */
    private static final double ORDINARY_GUESS = 0.1;

    private final Sampler sampler;
    private final Space space;
    private final Sample centre;
    private final int n;
    private final int size;
    private final double disproportion;
    private final double[] guesses;
    private final double[] lengths;
    private final Sample[] firsts;
    private final Sample[] seconds;

    /** Takes samples until there are {@code size}, the centre included, and no effect is out of that proportion. */
    private FirstDesign(Sampler sampler, Space space, Sample centre, double[] guesses, int size, double disproportion) {
        this.disproportion = disproportion;
        this.sampler = sampler;
        this.space = space;
        this.centre = centre;
        this.n = guesses.length;
        this.size = size;
        this.guesses = guesses;
        lengths = new double[n];
        Arrays.setAll(lengths, i -> fitted(i, guesses[i]));
        firsts = new Sample[n];
        seconds = new Sample[n];
        Arrays.fill(seconds, centre);
        int[] pending = variables(i -> true);
        for (int round = 1; pending.length > 0; round++) {
            sampleAxes(pending);
            pending = round < MAX_ROUNDS ? adjustLengths() : new int[0];
        }
    }

    /** Samples at lengths that are only guesses. */
    public static FirstSamples of(Sampler sampler, Space space, Sample centre, double[] guesses, int size) {
        FirstDesign design = new FirstDesign(sampler, space, centre, guesses, size, DISPROPORTION);
        return new FirstSamples(design.samples(), Metric.diagonal(design.lengths));
    }

    /** Samples at the caller's radius if there is one, after which the metric may take another shape. */
    public static FirstSamples of(
            Sampler sampler, Space space, Sample centre, Radii radii, int size, boolean reshapes) {
        double[] lengths = radii.firstLengths(space);
        boolean guessed = radii.guessesFirst();
        FirstDesign design =
                new FirstDesign(sampler, space, centre, lengths, size, guessed ? DISPROPORTION : EXTREME_DISPROPORTION);
        double[] axes = !reshapes ? design.lengths : guessed ? design.evenedAxes() : design.sizedAxes();
        return new FirstSamples(design.samples(), Metric.diagonal(axes));
    }

    /** Leaves room in the box for two steps one way, and makes the step large enough to change the variable. */
    private double fitted(int i, double length) {
        double representable = Math.max(length, LEAST_STEP_ROUNDINGS * Math.ulp(centre.point()[i]));
        return Math.min(representable, (space.upper()[i] - space.lower()[i]) / 3);
    }

    private void sampleAxes(int[] axes) {
        Sample[] first = sampler.evaluateAll(points(axes, this::firstMove));
        for (int k = 0; k < axes.length; k++) {
            firsts[axes[k]] = first[k];
        }
        int[] twice = Arrays.stream(axes)
                .filter(i -> n + 1 + i < size || firsts[i].failed())
                .toArray();
        Sample[] second = sampler.evaluateAll(points(twice, this::secondMove));
        for (int k = 0; k < twice.length; k++) {
            seconds[twice[k]] = second[k];
        }
    }

    private double firstMove(int i) {
        return fits(i, lengths[i]) ? lengths[i] : -lengths[i];
    }

    /** Goes on downhill if the first step gained, and otherwise turns round, as far as the bounds allow. */
    private double secondMove(int i) {
        double first = firstMove(i);
        boolean onward = firsts[i].value() < centre.value() ? fits(i, 2 * first) : !fits(i, -first);
        return onward ? 2 * first : -first;
    }

    private boolean fits(int i, double move) {
        double moved = centre.point()[i] + move;
        return space.lower()[i] <= moved && moved <= space.upper()[i];
    }

    private double[][] points(int[] axes, IntToDoubleFunction move) {
        double[][] points = new double[axes.length][];
        for (int k = 0; k < axes.length; k++) {
            points[k] = centre.point().clone();
            points[k][axes[k]] += move.applyAsDouble(axes[k]);
        }
        return points;
    }

    /** Changes the lengths that proved wrong, and returns their variables. */
    private int[] adjustLengths() {
        double[] effects = new double[n];
        Arrays.setAll(effects, this::effect);
        double[] sorted =
                Arrays.stream(effects).filter(Double::isFinite).sorted().toArray();
        if (sorted.length < n) {
            return resize(i -> Double.isInfinite(effects[i]), SHORTENING);
        }
        double rounding = LEAST_ROUNDINGS * Math.ulp(centre.value());
        if (sorted[n - 1] <= rounding) {
            return resize(i -> lengths[i] < PLATEAU_SEARCH * guesses[i] || isBelowUnit(i), LENGTHENING);
        }
        // A variable may well have no effect here, so look no further than 1 in the user's units.
        double faint = Math.max(rounding, sorted[n / 2] / disproportion);
        int[] lengthened =
                resize(i -> effects[i] < faint && guesses[i] >= ORDINARY_GUESS && isBelowUnit(i), LENGTHENING);
        double typical = Math.max(sorted[(n - 1) / 2], rounding);
        boolean comparable = lengthened.length == 0 && sorted[(n - 1) / 2] > rounding;
        return comparable ? resize(i -> effects[i] > disproportion * typical, SHORTENING) : lengthened;
    }

    private boolean isBelowUnit(int i) {
        return LENGTHENING * lengths[i] * space.scales()[i] <= 1;
    }

    /** Returns the largest change of the value along a variable, which is infinite if it has no usable sample. */
    private double effect(int i) {
        double first = Math.abs(firsts[i].value() - centre.value());
        double second = Math.abs(seconds[i].value() - centre.value());
        if (firsts[i].failed()) {
            return seconds[i].failed() ? Double.POSITIVE_INFINITY : second;
        }
        return seconds[i].failed() ? first : Math.max(first, second);
    }

    private int[] resize(IntPredicate wrong, double factor) {
        int[] resized = variables(i -> wrong.test(i) && fitted(i, factor * lengths[i]) != lengths[i]);
        for (int i : resized) {
            lengths[i] = fitted(i, factor * lengths[i]);
        }
        return resized;
    }

    private int[] variables(IntPredicate chosen) {
        return IntStream.range(0, n).filter(chosen).toArray();
    }

    /** Returns the samples that did not fail, the centre among them. It evaluates those along pairs. */
    private List<Sample> samples() {
        List<Sample> samples = new ArrayList<>(List.of(centre));
        samples.addAll(Arrays.asList(firsts));
        samples.addAll(Arrays.asList(seconds));
        List<double[]> pairs = new ArrayList<>();
        for (int distance = 1; distance < n; distance++) {
            for (int i = 0; i + distance < n && 2 * n + 1 + pairs.size() < size; i++) {
                double[] point = better(i).point().clone();
                point[i + distance] = better(i + distance).point()[i + distance];
                pairs.add(point);
            }
        }
        samples.addAll(Arrays.asList(sampler.evaluateAll(pairs.toArray(double[][]::new))));
        return samples.stream().filter(sample -> !sample.failed()).distinct().toList();
    }

    private Sample better(int i) {
        return seconds[i].value() < firsts[i].value() || firsts[i].failed() ? seconds[i] : firsts[i];
    }

    /**
     * Returns the power of its scale to which a variable's axis should be proportional. A start of (0.001, 1000) shows
     * the variables' sizes, and the power is 1. A random start shows nothing, and it is 0. The curvatures tell which:
     * this is the slope of their own lengths against the scales, in logarithms, drawn towards 1 as far as it is
     * uncertain.
     */
    private double powerOfScales() {
        int[] bent = variables(i -> !space.hasGivenScale(i) && bend(i) > LEAST_ROUNDINGS * Math.ulp(centre.value()));
        if (bent.length < FEWEST_FOR_SLOPE) {
            return 1;
        }
        double[] x = centred(Vectors.of(bent.length, k -> StrictMath.log(space.scales()[bent[k]])));
        double[] y = centred(Vectors.of(
                bent.length, k -> x[k] + StrictMath.log(lengths[bent[k]] / Math.sqrt(bend(bent[k])))));
        double spread = Vectors.dot(x, x);
        double slope = Vectors.dot(x, y) / spread;
        double variance = Vectors.square(Vectors.norm(Vectors.plus(y, -slope, x))) / (bent.length - 2) / spread;
        double power = (slope * SLOPE_VARIANCE + variance) / (SLOPE_VARIANCE + variance);
        return Double.isNaN(power) ? 1 : Vectors.clamp(power, 0, 1);
    }

    /** Returns the size of the second difference along a variable, or NaN if it has too few samples. */
    private double bend(int i) {
        double first = (firsts[i].point()[i] - centre.point()[i]) / lengths[i];
        double second = (seconds[i].point()[i] - centre.point()[i]) / lengths[i];
        return Math.abs(((firsts[i].value() - centre.value()) / first - (seconds[i].value() - centre.value()) / second)
                / (first - second));
    }

    private static double[] centred(double[] values) {
        double mean = Vectors.mean(values);
        return Vectors.of(values.length, k -> values[k] - mean);
    }

    /** Returns the logarithms of the factors that take out of the scales what the curvatures do not bear out. */
    private double[] evening() {
        double excess = 1 - powerOfScales();
        return centred(Vectors.of(n, i -> -excess * StrictMath.log(space.scales()[i])));
    }

    /** Returns the axes for lengths that were the variables' scales, at about the design's volume. */
    private double[] evenedAxes() {
        double[] evening = evening();
        return Vectors.of(n, i -> fitted(i, lengths[i] * StrictMath.exp(evening[i])));
    }

    /**
     * Returns the axes for one radius, at about the design's volume. That takes no account of the variables' sizes, so
     * each axis moves to its variable's own, unless its effect on the function speaks clearly against it.
     */
    private double[] sizedAxes() {
        double[] bySize = Vectors.plus(centred(Vectors.of(n, i -> -StrictMath.log(lengths[i]))), 1, evening());
        double[] byEffect = centred(Vectors.of(n, i -> -StrictMath.log(effect(i) + Math.ulp(centre.value())) / 2));
        return Vectors.of(n, i -> {
            double agreed =
                    Vectors.clamp(bySize[i], Math.min(0, byEffect[i] - OVERRULE), Math.max(0, byEffect[i] + OVERRULE));
            return fitted(i, lengths[i] * StrictMath.exp(Double.isNaN(agreed) ? 0 : agreed));
        });
    }
}
