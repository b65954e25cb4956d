package dev.chorda.internal.method.fdsqp;

import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.diagnosis.noise.Probe;
import dev.chorda.internal.numerics.difference.Differences;
import dev.chorda.internal.numerics.difference.Ladder;
import dev.chorda.internal.numerics.difference.Partial;
import dev.chorda.internal.numerics.difference.Stencil;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Digits;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.spi.Nlp;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * A run's problem as an {@link Nlp}: the objective, the black-box constraints, then the cheap ones. One evaluation
 * serves the first two, and so does one stencil. Its variables are the run's, divided by powers of two.
 */
final class SimulationNlp implements Nlp {
    /** In lengths over which the curvature equals the noise. An ordinary central interval is shorter. */
    private static final double CLEAR_BEND = 30;

    /** Decides whether a solver goes on after an iteration. */
    @FunctionalInterface
    interface Supervisor {
        boolean proceed(Sample iterate, double predictedDecrease);
    }

    private static final int RECENT = 8;

    private final Context context;
    private final Supervisor supervisor;
    private final double stepTolerance;
    final Ladder ladder;
    private final double[] units;
    private final double[] lower;
    private final double[] upper;

    /** Solvers ask for derivatives where they have just asked for values. */
    private final Deque<Sample> recent = new ArrayDeque<>();

    private Sample iterate;
    private double[] multipliers;
    private final NoiseTracker noise;
    private Partial[] partials = {};
    private double[] resolution;
    private long differencedAt;

    SimulationNlp(Context context, Sample start, NoiseTracker noise, double stepTolerance, Supervisor supervisor) {
        this.context = context;
        this.supervisor = supervisor;
        this.stepTolerance = stepTolerance;
        iterate = start;
        ladder = new Ladder(new Differences(Probe.simulation(context), Stencil.FORWARD, false));
        units = Arrays.stream(context.space().balancedUnits())
                .map(unit -> Math.scalb(1.0, Math.getExponent(unit)))
                .toArray();
        lower = combine(context.space().lower(), (z, unit) -> z / unit);
        upper = combine(context.space().upper(), (z, unit) -> z / unit);
        multipliers = new double[context.ranking().count()];
        this.noise = noise;
        resolution = resolutionOfIntervals();
    }

    private double[] combine(double[] x, DoubleBinaryOperator withUnit) {
        double[] result = new double[x.length];
        Arrays.setAll(result, i -> withUnit.applyAsDouble(x[i], units[i]));
        return result;
    }

    /** Returns the objective and the black-box constraints of a sample that did not fail. */
    double[] simulated(Sample sample) {
        return context.outputs().valueAndConstraints(sample.responses());
    }

    Sample iterate() {
        return iterate;
    }

    /** Makes a sample the iterate, and the start of the next solve. */
    void moveTo(Sample sample, double[] estimates) {
        iterate = sample;
        multipliers = estimates;
        context.claim(Claim.pricing(estimates));
    }

    /** Returns a recent sample at a solver's point, or else a new one. */
    Sample sampleAt(double[] x) {
        double[] z = combine(x, (w, unit) -> w * unit);
        Sample known = Arrays.equals(z, iterate.point()) ? iterate : null;
        for (Sample sample : recent) {
            known = !sample.failed() && Arrays.equals(z, sample.point()) ? sample : known;
        }
        return known != null ? known : evaluate(z);
    }

    private Sample evaluate(double[] z) {
        if (recent.size() == RECENT) {
            recent.removeFirst();
        }
        ladder.anticipate(context, z);
        recent.addLast(context.evaluator().sampler().evaluate(z));
        return recent.getLast();
    }

    /**
     * Takes the differences at the iterate, which the next solve then reuses, and returns whether some look printed.
     */
    boolean looksRounded() {
        derivatives(start());
        double[] values = simulated(iterate);
        return IntStream.range(0, values.length).anyMatch(k -> {
            double[] changes = Arrays.stream(partials)
                    .mapToDouble(partial -> partial.values()[k] * partial.interval())
                    .toArray();
            return Arrays.stream(changes)
                    .allMatch(change -> !(Math.abs(change) > 0) || Digits.areFewIn(values[k] + change));
        });
    }

    @Override
    public double[] values(double[] x) {
        Sample sample = sampleAt(x);
        if (sample.failed()) {
            double[] none = new double[1 + multipliers.length];
            Arrays.fill(none, Double.NaN);
            return none;
        }
        return Vectors.join(simulated(sample), context.constraints().values(sample.point()));
    }

    @Override
    public double[][] derivatives(double[] x) {
        Sample sample = sampleAt(x);
        double[][] rows = new double[1 + multipliers.length][x.length];
        if (sample.failed()) {
            return rows;
        }
        double[] values = simulated(sample);
        if (sample.number() != differencedAt || ladder.isAdaptationDue()) {
            partials = ladder.at(
                    sample.point(), values, noise.isPresent() ? noiseThatMatters(values) : noise.ofSimulation());
        }
        differencedAt = sample.number();
        double[][] cheap = context.constraints().jacobian(sample.point());
        for (int k = 0; k < rows.length; k++) {
            double[] gradient = k < values.length ? Differences.gradient(partials, k) : cheap[k - values.length];
            rows[k] = combine(gradient, (slope, unit) -> slope * unit);
        }
        return rows;
    }

    /**
     * One interval serves all the functions, so the most exact would force a tiny one on the noisy ones. Each is
     * therefore taken to be as noisy, for its size, as the noisiest that matters.
     */
    private Noise noiseThatMatters(double[] values) {
        Noise measured = noise.ofSimulation();
        double[] levels = measured.levels();
        double[] sizes = new double[values.length];
        double relative = 0;
        for (int k = 0; k < values.length; k++) {
            double slope = partials.length == 0 ? 1 : Vectors.norm(Differences.gradient(partials, k));
            sizes[k] = Math.max(Math.max(Math.abs(values[k]), slope), 10 * levels[k] + Double.MIN_NORMAL);
            relative = k == 0 || partials.length == 0 || binds(k - 1, values[k])
                    ? Math.max(relative, levels[k] / sizes[k])
                    : relative;
        }
        for (int k = 0; k < values.length; k++) {
            levels[k] = levels[k] > 1e-3 * relative * sizes[k] ? levels[k] : relative * sizes[k];
        }
        return new Noise(measured.kind(), levels, measured.means(), measured.repeats());
    }

    /** A violated constraint has no multiplier while its differences vanish, and they would then go on vanishing. */
    private boolean binds(int row, double value) {
        return multipliers[row] != 0 || value < constraintLower()[row] || value > constraintUpper()[row];
    }

    @Override
    public boolean proceed(double[] x, double[] estimates, double predictedDecrease) {
        Sample sample = sampleAt(x);
        moveTo(sample.failed() ? iterate : sample, estimates);
        return supervisor.proceed(iterate, predictedDecrease);
    }

    @Override
    public double[] noise() {
        return Arrays.copyOf(noise.isPresent() ? noise.ofSimulation().levels() : new double[0], 1 + multipliers.length);
    }

    @Override
    public double[] resolution() {
        // Four-point differences have far longer intervals, and yet resolve no less than the central ones did.
        if (ladder.stencil() != Stencil.CENTRAL_4_POINT) {
            resolution = resolutionOfIntervals();
        }
        return resolution;
    }

    /** Along an exact parabola an interval grows without limit, though far shorter steps show the curvature. */
    private double curvedInterval(Partial partial) {
        double clear = CLEAR_BEND * Math.sqrt(noise.level() / Math.abs(partial.curvature()));
        return noise.isPresent() && clear > 0 ? Math.min(partial.interval(), clear) : partial.interval();
    }

    private double[] resolutionOfIntervals() {
        double[] intervals = new double[units.length];
        Arrays.setAll(
                intervals, i -> partials.length > 0 && partials[i].interval() > 0 ? curvedInterval(partials[i]) : 1);
        // The errors of exact values' differences are far below what the curvature makes over a central interval.
        double share = noise.isPresent() ? 0.15 : ladder.stencil().isCentred() ? 1e-3 : 1;
        return combine(intervals, (interval, unit) -> share * interval / unit);
    }

    @Override
    public double[] start() {
        return combine(iterate.point(), (z, unit) -> z / unit);
    }

    @Override
    public double[] startMultipliers() {
        return multipliers;
    }

    @Override
    public double firstStep() {
        return 0.5;
    }

    @Override
    public int maxIterations() {
        return 2000 + 100 * units.length;
    }

    @Override
    public double[] lower() {
        return lower;
    }

    @Override
    public double[] upper() {
        return upper;
    }

    @Override
    public double[] constraintLower() {
        return context.ranking().lower();
    }

    @Override
    public double[] constraintUpper() {
        return context.ranking().upper();
    }

    @Override
    public double tolerance() {
        double unit = Double.POSITIVE_INFINITY;
        for (int i = 0; i < units.length; i++) {
            unit = Math.min(unit, context.space().accuracyUnit(i) / units[i]);
        }
        return stepTolerance * unit;
    }

    @Override
    public double feasibilityTolerance() {
        return IntStream.range(0, multipliers.length)
                        .mapToDouble(context.ranking().limits()::tolerance)
                        .min()
                        .orElse(context.settings().feasibilityTolerance())
                / 100;
    }
}
