package dev.chorda.internal.surrogate;

import dev.chorda.internal.diagnosis.noise.Kinks;
import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.evaluation.Dispatch;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Digits;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.stage.Context;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How far each output can be trusted, at almost no cost. Rounding shows in the digits of the values. Anything else
 * shows first as a misfit of the models that a smaller radius does not cure, and one very short step then tells noise,
 * which is as large over any step, from a kink, which is not.
 */
public final class Roughness {
    /** In radii: a step over which a kink makes less than a hundredth of its misfit, and curvature nothing. */
    private static final double NUDGE = 0.007;

    /** Of the misfit: a surprise over a nudge that only noise explains. */
    private static final double NOISY = 0.07;

    /** A first surprise below this share is not worth following up. */
    private static final double CLEAN = 0.015;

    /** A change of a level by less than this factor is not worth passing on. */
    private static final double NEWS = 1.5;

    /** In deviations: a second difference that neither noise nor the steps of rounding explain. */
    private static final double CLEAR = 20;

    /** Of a nudge: far too little to show in a scatter, and yet another point to a simulator that fails at some. */
    private static final double BESIDE = 1e-6;

    private static final int RETRIES = 2;

    private final Cloud cloud;
    private final NoiseTracker tracker;
    private final Digits[] digits;
    private final double[] measured;
    private double[] published = {};
    private long mark;
    private boolean confirmed = true;

    /** Takes the number of the function's outputs. */
    public Roughness(Cloud cloud, NoiseTracker tracker, int width) {
        this.cloud = cloud;
        this.tracker = tracker;
        digits = Stream.generate(Digits::new).limit(width).toArray(Digits[]::new);
        measured = new double[width];
    }

    /** Returns whether there is noise beyond the printed digits. */
    public boolean isNoisy() {
        return Vectors.maxNorm(measured) > 0 || tracker.isRandom();
    }

    public boolean isRandom() {
        return tracker.isRandom();
    }

    /** Returns whether the outputs have shown neither noise nor rounding. */
    public boolean isAbsent(Site site) {
        return !isNoisy() && Vectors.maxNorm(levels(site)) == 0;
    }

    /** Returns the standard deviation of each output at a site. */
    double[] levels(Site site) {
        return Vectors.of(
                measured.length,
                j -> Math.max(measured[j], digits[j].deviationAt(site.sample.outputs()[j])));
    }

    /** Returns that of a sum of the outputs with these weights. */
    public double level(Site site, double[] weights) {
        double[] levels = levels(site);
        double given = cloud.context.settings().knowsNoise() ? tracker.level() : 0;
        return Math.max(given, weighted(levels, weights));
    }

    /** Reads the digits of the new evaluations, and tells the run of the noise at a site. */
    public void follow(Site centre) {
        Context context = cloud.context;
        // Short values at discrete points show no rounding.
        if (IntStream.range(0, cloud.dimension())
                .anyMatch(i -> !cloud.axis(i).variable().isDiscrete())) {
            for (Sample sample : context.archive().since(mark)) {
                IntStream.range(0, sample.failed() ? 0 : digits.length)
                        .forEach(j -> digits[j].add(sample.outputs()[j]));
            }
        }
        mark = context.archive().added();
        if (tracker.isRandom()
                && Vectors.maxNorm(measured) == 0
                && !context.settings().knowsNoise()) {
            readRepeats();
        }
        double[] levels = through(context.outputs().nodes(measured.length), centre);
        double[] last = published.length == 0 ? new double[levels.length] : published;
        if (IntStream.range(0, levels.length).anyMatch(k -> levels[k] > NEWS * last[k] || last[k] > NEWS * levels[k])) {
            Noise.Kind kind =
                    tracker.isRandom() ? Noise.Kind.RANDOM : isNoisy() ? Noise.Kind.REPEATABLE : Noise.Kind.TERRACED;
            double[] responses = centre.sample.responses();
            tracker.adopt(
                    centre.sample,
                    Vectors.maxNorm(levels) > 0
                            ? new Noise(kind, levels, responses, 1)
                            : Noise.rounding(Noise.Kind.ROUNDING, responses));
            published = levels;
        }
        tracker.moveTo(centre.sample);
    }

    /** Takes the levels of random noise that the run found by itself, from the point that it repeated most. */
    private void readRepeats() {
        List<double[]> repeats = cloud.context.archive().repeats().stream()
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of())
                .stream()
                .map(Sample::outputs)
                .toList();
        for (int j = 0; j < measured.length && repeats.size() > 2; j++) {
            int output = j;
            double deviation =
                    scatter(Vectors.of(repeats.size(), k -> repeats.get(k)[output] - repeats.get(0)[output]));
            measured[j] = Double.isFinite(deviation) ? deviation : 0;
        }
    }

    /** Carries the outputs' levels through some formulas, to first order. */
    public double[] through(List<Node> nodes, Site site) {
        double[] levels = levels(site);
        double[] responses = new double[nodes.size()];
        if (Vectors.maxNorm(levels) > 0) {
            double[] inputs = site.inputs();
            double[] partials = new double[inputs.length];
            int variables = inputs.length - levels.length;

            for (int k = 0; k < responses.length; k++) {
                nodes.get(k).addGradient(inputs, 1, partials);
                for (int j : nodes.get(k).inputs()) {
                    double level = j < variables ? 0 : partials[j] * levels[j - variables];
                    responses[k] = Double.isFinite(level) ? StrictMath.hypot(responses[k], level) : responses[k];
                    partials[j] = 0;
                }
            }
        }
        return responses;
    }

    /**
     * Finds out whether noise is behind the models' misfit, and measures it if so.
     *
     * @param weights how much each output matters
     */
    public boolean explainsMisfit(Locality locality, double[] weights) {
        double misfit = locality.misfit(weights);
        double[] nudge = nudge(locality);
        anticipate(locality.centre, nudge, 1, 2, 3, 4);
        List<Site> line = along(locality.centre, nudge, 1);
        boolean stuck =
                !line.isEmpty() && Arrays.equals(line.get(0).sample.outputs(), locality.centre.sample.outputs());
        if (line.isEmpty() || (!stuck && weighted(surprises(locality, line.get(0)), weights) < CLEAN * misfit)) {
            return false;
        }
        line.addAll(along(locality.centre, nudge, 2, 3, 4));
        double[] deviations = scatters(locality, line);
        if (weighted(deviations, weights) < NOISY * misfit) {
            return false;
        }
        tracker.findsRandomNoise(locality.centre.sample);
        cloud.catchUp();
        Vectors.copy(deviations, measured);
        confirmed = false;
        return true;
    }

    /**
     * Measures once more, over shorter steps, and returns whether the noise is still there. A pole or a kink that a
     * nudge happened to cross must not excuse a violation, or end a descent.
     */
    public boolean isConfirmed(Locality locality, double[] weights) {
        if (confirmed || tracker.isRandom()) {
            return true;
        }
        confirmed = true;
        double before = weighted(measured, weights);
        double[] fresh = scatters(locality, along(locality.centre, nudge(locality), 0.1, 0.2, 0.3, 0.4));
        Arrays.setAll(
                measured,
                j -> fresh[j] < NOISY * measured[j] ? 0 : StrictMath.hypot(fresh[j], measured[j]) / Math.sqrt(2));
        follow(locality.centre);
        return weighted(measured, weights) >= before / 2;
    }

    /**
     * The nudges lie on a line with the centre, so that a wrong slope of the models leaves no scatter. Nor does a wrong
     * curvature: the outputs themselves must scatter too, unless they do not move at all.
     */
    private double[] scatters(Locality locality, List<Site> nudged) {
        List<Site> line =
                Stream.concat(Stream.of(locality.centre), nudged.stream()).toList();
        List<double[]> surprises =
                line.stream().map(site -> surprises(locality, site)).toList();
        double[] levels = levels(locality.centre);
        return Vectors.of(measured.length, j -> {
            double[] values = Vectors.of(
                    line.size(),
                    k -> line.get(k).sample.outputs()[j]
                            - locality.centre.sample.outputs()[j]);
            double unexpected = scatter(Vectors.of(line.size(), k -> surprises.get(k)[j]));
            // A value that should move and does not was rounded, though its digits do not show it.
            boolean terraced = Vectors.maxNorm(values) == 0
                    && levels[j] == 0
                    && Math.abs(surprises.get(line.size() - 1)[j]) > NUDGE * CLEAN * locality.models.error(j);
            double scatter = terraced
                    ? Math.min(locality.models.error(j), Math.abs(surprises.get(line.size() - 1)[j]) / NUDGE) / 3
                    : bendsSteadily(values) ? 0 : Math.min(unexpected, scatter(values));
            return Double.isFinite(scatter)
                            && scatter
                                    > 2
                                            * digits[j].deviationAt(
                                                    locality.centre.sample.outputs()[j])
                    ? scatter
                    : 0;
        });
    }

    /** Returns whether a kink in a weighted sum of the outputs is why a step failed. */
    public boolean findsKink(Site centre, Site trial, double[] weights) {
        double[] step = cloud.offset(centre.x, trial.x);
        boolean hasRoomBehind = IntStream.range(0, step.length)
                .allMatch(i -> Math.abs(cloud.axis(i)
                                .distance(centre.x[i], cloud.axis(i).moved(centre.x[i], -step[i])))
                        >= 0.999 * Math.abs(step[i]));
        anticipate(
                centre,
                step,
                hasRoomBehind
                        ? new double[] {-1, -0.5, 0.5, -0.25, 0.25, -0.75, 0.75}
                        : new double[] {0.5, 0.25, 0.75});
        DoubleFunction<double[]> line = t -> {
            double share = hasRoomBehind ? t : (1 + t) / 2;
            List<Site> there = share == 0 ? List.of(centre) : share == 1 ? List.of(trial) : along(centre, step, share);
            double[] outputs = there.isEmpty()
                    ? Vectors.filled(weights.length, Double.NaN)
                    : there.get(0).sample.outputs();
            return new double[] {
                Vectors.sum(Vectors.of(weights.length, j -> weights[j] == 0 ? 0 : weights[j] * outputs[j]))
            };
        };
        double[] middle = line.apply(hasRoomBehind ? 0 : -1);
        return Kinks.areOn(line, middle, middle, CLEAR * level(centre, weights));
    }

    /** Near a pole the second differences keep their sign, and fade or grow. Noise does that once in two hundred. */
    private static boolean bendsSteadily(double[] values) {
        double[] bends = Vectors.of(Math.max(0, values.length - 2), k -> values[k] - 2 * values[k + 1] + values[k + 2]);
        return bends.length == 3
                && bends[0] * bends[1] > 0
                && bends[1] * bends[2] > 0
                && (bends[0] - bends[1]) * (bends[1] - bends[2]) > 0;
    }

    /** Returns the standard deviation of evenly spaced values about the straight line that fits them best. */
    static double scatter(double[] values) {
        double[] times = Vectors.of(values.length, k -> k - (values.length - 1) / 2.0);
        double[] centred = Vectors.plus(values, -Vectors.mean(values), Vectors.filled(values.length, 1));
        return Vectors.norm(Vectors.plus(centred, -Vectors.dot(times, centred) / Vectors.dot(times, times), times))
                / Math.sqrt(values.length - 2.0);
    }

    private static double weighted(double[] values, double[] weights) {
        return Vectors.norm(Vectors.of(values.length, j -> weights[j] == 0 ? 0 : weights[j] * values[j]));
    }

    /** A misfit is noise and more, so it bounds a level that has fallen since it was measured. */
    public void sharpen(Locality locality, double[] weights) {
        if (locality.sites.size() > 2 * cloud.dimension() + 2
                && cloud.context.space().hasContinuous()) {
            Arrays.setAll(
                    measured,
                    j -> weights[j] == 0 ? measured[j] : Math.min(measured[j], NEWS * locality.models.error(j)));
        }
    }

    /**
     * Evaluates some multiples of a step, and returns those that are allowed and have a value. A gap in the line would
     * pass for scatter, so one that fails is tried again right beside its place.
     */
    private List<Site> along(Site centre, double[] step, double... multiples) {
        List<Site> line = new ArrayList<>(cloud.evaluate(pointsAlong(centre, step, multiples)));
        for (int k = 0; k < multiples.length && line.size() == multiples.length; k++) {
            for (int tries = 1; tries <= RETRIES && line.get(k).sample.failed(); tries++) {
                for (Site beside : cloud.evaluate(pointsAlong(centre, step, multiples[k] * (1 + tries * BESIDE)))) {
                    line.set(k, beside);
                }
            }
        }
        line.removeIf(site -> site.sample.failed());
        return line;
    }

    /** Has free workers begin on some multiples of a step, which a test is likely to ask for. */
    private void anticipate(Site centre, double[] step, double... multiples) {
        Dispatch busy = cloud.context.evaluator().dispatch();
        if (busy != null) {
            busy.prefer(pointsAlong(centre, step, multiples).stream()
                    .map(cloud::inSpace)
                    .toList());
        }
    }

    private List<double[]> pointsAlong(Site centre, double[] step, double... multiples) {
        return Arrays.stream(multiples)
                .mapToObj(multiple ->
                        Vectors.of(step.length, i -> cloud.axis(i).moved(centre.x[i], multiple * step[i])))
                .filter(x -> !Arrays.equals(x, centre.x)
                        && cloud.context.constraints().admits(cloud.inSpace(x)))
                .toList();
    }

    /** Returns how far each output's change from the centre to a site is from what the models expect. */
    private double[] surprises(Locality locality, Site site) {
        OutputModels.At before = locality.models.new At(locality.centre.x);
        OutputModels.At after = locality.models.new At(site.x);
        return Vectors.of(
                measured.length,
                j -> site.sample.outputs()[j]
                        - locality.centre.sample.outputs()[j]
                        - (after.value(j) - before.value(j)));
    }

    /** Returns a short step in a random direction, which leads away from the nearer bounds. */
    private double[] nudge(Locality locality) {
        double[] direction = cloud.context.random().direction(cloud.dimension());
        return Vectors.of(direction.length, i -> {
            Axis axis = cloud.axis(i);
            double x = locality.centre.x[i];
            double side = x - axis.variable().lower() < axis.variable().upper() - x ? 1 : -1;
            return axis.variable().isDiscrete() ? 0 : side * NUDGE * locality.radius * Math.abs(direction[i]);
        });
    }
}
