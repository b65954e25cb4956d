package dev.chorda.internal.diagnosis.noise;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Settings;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * What a run knows of its noise, which each stage hands to the next. It measures the noise in every response, follows
 * it as the values change, and tells the run what it explains. A level that the caller gave is that of the
 * objective, or of each residual, and is never measured.
 */
public final class NoiseTracker {
    /** Two estimates of one level are hardly ever further apart than this. */
    private static final double SAME_LEVEL = 3;

    /** Noise often scales with the values, so it is measured again when they change by this factor. */
    private static final double FIRST_PATIENCE = 10;

    /** Values within this share of each other have the same noise, as far as it depends on their size. */
    private static final double SAME_MAGNITUDE = 0.1;

    /** Values below this many deviations are mostly noise, and their changes say nothing. */
    private static final double FAINT = 5;

    /** In deviations: five for the luckiest of a million samples, and three for the one that it is compared with. */
    private static final double LUCK = 8;

    /** Relative to the point: far below any printed digit, and far above a rounding. */
    private static final double NUDGE = 1e-11;

    /**
     * Roughness that leaves a value four digits is far below what matters. So is, for a value near 0, one that leaves
     * eight to its fall from the start, and to 1: a start may be arbitrarily bad.
     */
    private static final double IMMATERIAL = 1e-4;

    /** Refinement may cost this many evaluations for each variable. A larger budget is a cap, not a request. */
    private static final int ALLOWANCE = 1000;

    /** Roughness that repeats is partly bias, which no averaging removes, so unasked it gets this many. */
    private static final int ALLOWANCE_IF_REPEATABLE = 150;

    /** What a fresh measurement is worth, beside single repeats. */
    private static final double FIRST_DEGREES_OF_FREEDOM = 8;

    /** The weight of earlier repeats after each new one. */
    private static final double MEMORY = 0.97;

    private static final Noise UNKNOWN = new Noise(Noise.Kind.ROUNDING, new double[0], new double[0], 0);

    private final Context context;
    private final Settings settings;
    private final Consumer<Doubt> listener;
    private Noise noise = UNKNOWN;
    private double level;
    private double degreesOfFreedom;
    private double magnitude;
    private double patience = FIRST_PATIENCE;
    private boolean repeated;

    /** Takes whom to tell what the noise explains. */
    public NoiseTracker(Context context, Consumer<Doubt> listener) {
        this.listener = listener;
        this.context = context;
        settings = context.settings();
    }

    /** Drops all that it knows, for a stage that needs a better measurement than the last could make. */
    public void forget() {
        noise = UNKNOWN;
        patience = FIRST_PATIENCE;
        repeated = false;
    }

    /** Moves to a sample, at no cost. The noise in a sum of squares depends on its residuals. */
    public void moveTo(Sample sample) {
        double[] responses = sample.responses();
        if (noise.levels().length == 0) {
            noise = withGivenLevel(new Noise(Noise.Kind.ROUNDING, new double[responses.length], responses, 0));
            magnitude = magnitude(responses);
        }
        double[] levels = noise.levels();
        level = levels[0];
        if (context.outputs().residuals()) { // Var (r + ε)² = 4r²σ² + 2σ⁴, and a sample's square is r² + σ².
            level = Vectors.norm(Vectors.of(
                    goals(),
                    j -> levels[j]
                            * Math.sqrt(Math.max(
                                    4 * Vectors.square(responses[j]) - 2 * Vectors.square(levels[j]),
                                    2 * Vectors.square(levels[j])))));
        }
        publish();
    }

    private int goals() {
        return noise.levels().length - context.outputs().constraintCount();
    }

    private Noise withGivenLevel(Noise measured) {
        if (!settings.knowsNoise()) {
            return measured;
        }
        double[] levels = measured.levels().clone();
        Arrays.fill(levels, 0, levels.length - context.outputs().constraintCount(), settings.noiseLevel());
        return new Noise(
                levels[0] > 0 ? Noise.Kind.RANDOM : measured.kind(), levels, measured.means(), measured.repeats());
    }

    private void publish() {
        if (!isPresent()) {
            listener.accept(new Doubt(settings.knowsNoise() ? 0 : Double.NaN, new double[1], new double[0], false));
            return;
        }
        double[] luck = ofSimulation().levels();
        double[] ofLimits = Arrays.copyOfRange(luck, 1, luck.length);
        Vectors.scale(noise.kind() == Noise.Kind.TERRACED && !context.outputs().residuals() ? 0 : LUCK, luck);
        listener.accept(new Doubt(level, luck, isRandom() ? new double[0] : ofLimits, isRandom()));
    }

    /** Returns whether there is more noise than double precision explains, given or found. */
    public boolean isPresent() {
        return noise.isReal();
    }

    /** Returns whether a second call at a point tells anything new. */
    public boolean isRandom() {
        return noise.kind() == Noise.Kind.RANDOM;
    }

    public Noise.Kind kind() {
        return noise.kind();
    }

    /** Returns the standard deviation of the value that is minimized. */
    public double level() {
        return level;
    }

    /** Returns that of the Lagrangian, with the run's multipliers. */
    public double lagrangianLevel() {
        double[] levels = ofSimulation().levels();
        double[] multipliers = context.multipliers();
        return Vectors.norm(Vectors.of(
                levels.length, k -> levels[k] * (k == 0 ? 1 : multipliers == null ? 0 : multipliers[k - 1])));
    }

    /** Returns the noise in every response. */
    public Noise ofResponses() {
        return noise;
    }

    /** Returns the noise in the value that is minimized, followed by that in the black-box constraints. */
    public Noise ofSimulation() {
        OutputMap outputs = context.outputs();
        return new Noise(
                noise.kind(),
                Vectors.join(new double[] {level}, outputs.constraints(noise.levels())),
                outputs.valueAndConstraints(noise.means()),
                noise.repeats());
    }

    private boolean isAllGiven() {
        return settings.knowsNoise() && context.outputs().constraintCount() == 0;
    }

    /** Repeats a sample, once in a run, and measures the noise if the two disagree. Returns whether there is noise. */
    public boolean findsRandomNoise(Sample sample) {
        if (!repeated && !isAllGiven() && !isRandom()) {
            repeat(sample);
        }
        return isPresent();
    }

    /** Repeats a sample now, and measures the noise if the two disagree. Returns whether they do. */
    public boolean repeat(Sample sample) {
        repeated = true;
        Noise random = meter().randomNoise(sample.point(), sample.responses());
        if (random != null) {
            noteScatter(random);
            adopt(sample, random);
        }
        return random != null;
    }

    /** Tells the limits of their first noise. After that the run follows it at its own leader. */
    private void noteScatter(Noise measured) {
        if (measured.kind() == Noise.Kind.RANDOM && !context.ranking().limits().scatters()) {
            context.ranking().limits().scatterBy(context.outputs().constraints(measured.levels()));
        }
    }

    private NoiseMeter meter() {
        return new NoiseMeter(Probe.responses(context), context.random());
    }

    /** Measures now, and returns whether the level has changed. */
    public boolean measure(Sample sample) {
        if (isAllGiven()) {
            moveTo(sample);
            return false;
        }
        repeated = true;
        double[] z = sample.point();
        Noise fresh;
        CheapConstraints cheap = context.constraints();
        Sample base = cheap.isHemmedIn(z) ? FeasibleStart.evaluatedInside(context, sample) : sample;
        if (cheap.isStrict() && !cheap.keepsLinear()) { // A difference table may leave the inequalities.
            fresh = Objects.requireNonNullElse(
                    meter().randomNoise(z, sample.responses()),
                    Noise.rounding(Noise.Kind.ROUNDING, sample.responses()));
        } else {
            fresh = meter().measure(base.point(), base.responses(), NoiseMeter.DEFAULT_SPACING);
        }
        if (fresh.kind() == Noise.Kind.REPEATABLE
                && (kind() == Noise.Kind.TERRACED || (!isPresent() && isOnTerrace(sample)))) {
            fresh = new Noise(Noise.Kind.TERRACED, fresh.levels(), fresh.means(), fresh.repeats());
        }
        noteScatter(fresh);
        // A table may lie on one terrace, and then says nothing.
        return !(fresh.kind() == Noise.Kind.FLAT && isPresent()) && adopt(sample, fresh);
    }

    /** Returns, after one evaluation, whether a tiny move leaves the value as it is: steps, or rounded output. */
    private boolean isOnTerrace(Sample sample) {
        double[] z = sample.point();
        double[] nearby = Vectors.of(z.length, i -> z[i] + NUDGE * Math.max(1, Math.abs(z[i])));
        return context.constraints().admits(nearby)
                && context.evaluator().evaluate(nearby).value() == sample.value();
    }

    /** Takes an estimate, and returns whether the level has changed. If not, it is pooled with the earlier ones. */
    public boolean adopt(Sample sample, Noise estimate) {
        Noise fresh = withGivenLevel(estimate);
        double change = Vectors.norm(fresh.levels()) / Vectors.norm(noise.levels());
        boolean same = fresh.isReal() && isPresent() && 1 / SAME_LEVEL < change && change < SAME_LEVEL;
        double earlier = same ? degreesOfFreedom : 0;
        degreesOfFreedom = earlier + FIRST_DEGREES_OF_FREEDOM;
        patience = same ? patience * FIRST_PATIENCE : FIRST_PATIENCE;
        if (isPresent() && !fresh.isReal()) {
            context.claim(Claim.LOWEST);
        }
        double[] old = noise.levels();
        double share = earlier / degreesOfFreedom;
        double[] pooled = Vectors.of(
                fresh.levels().length,
                j -> same
                        ? StrictMath.hypot(Math.sqrt(share) * old[j], Math.sqrt(1 - share) * fresh.levels()[j])
                        : fresh.levels()[j]);
        noise = withGivenLevel(new Noise(fresh.kind(), pooled, fresh.means(), fresh.repeats()));
        magnitude = magnitude(sample.responses());
        moveTo(sample);
        return !same;
    }

    /** Moves to a sample, and measures if the values have changed enough. Returns whether the level has changed. */
    public boolean follow(Sample sample) {
        moveTo(sample);
        double change = magnitude(sample.responses()) / magnitude;
        return isPresent() && (change > patience || change < 1 / patience) && measure(sample);
    }

    /**
     * Returns whether a repeatable level was measured at much this value, so that its dear tables would say nothing
     * new.
     */
    public boolean isCurrent(Sample sample) {
        return isPresent() && !isRandom() && Math.abs(magnitude(sample.responses()) / magnitude - 1) < SAME_MAGNITUDE;
    }

    private double magnitude(double[] responses) {
        return Math.max(Vectors.norm(responses), FAINT * Vectors.norm(noise.levels()));
    }

    /** Sharpens the level by two values of the objective at one point. */
    public void addRepeat(double first, double second) {
        if (isRandom() && !settings.knowsNoise() && first != second && !Double.isNaN(first - second)) {
            degreesOfFreedom = MEMORY * degreesOfFreedom + 1;
            double factor = Math.sqrt(1 + (Vectors.square((first - second) / level) / 2 - 1) / degreesOfFreedom);
            double[] levels = noise.levels().clone();
            Arrays.setAll(levels, j -> j < goals() ? factor * levels[j] : levels[j]);
            noise = new Noise(noise.kind(), levels, noise.means(), noise.repeats());
            level *= factor;
            publish();
        }
    }

    /** Returns whether it is worth going below the noise at a sample. */
    public boolean refines(Sample sample) {
        double noise = lagrangianLevel();
        double size = Math.max(Math.abs(sample.value()), IMMATERIAL * Math.min(1, context.gainAt(sample)));
        return isPresent()
                && settings.refinement() != Double.POSITIVE_INFINITY
                && !(noise < settings.negligible(sample.value()))
                && !(isUnaskedRoughness() && noise < IMMATERIAL * size);
    }

    /** Returns whether the noise repeats, and the caller has not said how far below it to go. */
    private boolean isUnaskedRoughness() {
        return !isRandom() && Double.isNaN(settings.refinement());
    }

    /** Returns the gap at which refinement of a value ends, where it has this much noise. */
    public double wantedGap(double noise, double value) {
        return Math.max(settings.wantedGap(noise, value), isUnaskedRoughness() ? IMMATERIAL * Math.abs(value) : 0);
    }

    /** Returns how many evaluations refinement may cost. */
    public long allowance() {
        return (long) (isUnaskedRoughness() ? ALLOWANCE_IF_REPEATABLE : ALLOWANCE) * context.dimension();
    }
}
