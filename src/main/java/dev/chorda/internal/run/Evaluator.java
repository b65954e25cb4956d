package dev.chorda.internal.run;

import dev.chorda.Termination;
import dev.chorda.internal.linalg.RandomSource;
import dev.chorda.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The one door between every method and the user's function. It maps and clamps points, keeps the answer, tells the
 * observers, and ends the run by throwing {@link Stop} from any method that evaluates. It caches nothing, since
 * repeats are how noise is measured.
 */
public final class Evaluator {
    /** The caller's observers and stopping conditions. */
    public interface Listener {
        boolean observesEvaluations();

        void evaluated(Sample sample);

        void iterated();

        boolean wantsStop();
    }

    /** Takes the results of a batch in index order. The value is NaN after a failure. */
    @FunctionalInterface
    public interface Results {
        void accept(int index, double value, double[] outputs);
    }

    /** A simulator that fails now and then should not lose its whole run to one bad first call. */
    private static final int START_TRIES = 5;

    /** A best point this many times further out than the start, with no bound ahead, is running away. */
    private static final double RUNAWAY_DISTANCE = 1e30;

    /** Values below this leave no room to square a difference of two of them. */
    private static final double RUNAWAY_VALUE = -1e150;

    private final Ledger ledger;
    private final Settings settings;
    private final Space space;
    private final Outputs outputs;
    private final CheapConstraints constraints;
    private final Listener listener;
    private final RandomSource random;
    private final Findings findings = new Findings();
    private final Sampler sampler = new Sampler(this);
    private final double[] scratch;

    private @Nullable Sample start;
    private Sample best;
    private double bestViolation = Double.POSITIVE_INFINITY;
    private @Nullable Sample nominee;
    private int outputCount;

    public Evaluator(
            Ledger ledger,
            Settings settings,
            Space space,
            Outputs outputs,
            CheapConstraints constraints,
            Listener listener) {
        this.ledger = ledger;
        this.settings = settings;
        this.space = space;
        this.outputs = outputs;
        this.constraints = constraints;
        this.listener = listener;
        this.random = new RandomSource(settings.seed());
        this.scratch = new double[space.dimension()];
        this.best = Sample.unevaluated(space.start());
        findings.recordNoiseLevel(settings.noiseLevel());
    }

    /** Returns the evaluated start, which did not fail. Only the first call evaluates. */
    public Sample start() {
        return start != null ? start : startAt(space.start());
    }

    /** Evaluates the point that takes the start's place, such as a feasible one, trying several times. */
    public Sample startAt(double[] point) {
        for (int attempt = 0; attempt < START_TRIES; attempt++) {
            Sample sample = evaluate(point);
            if (!sample.failed()) {
                start = sample;
                return sample;
            }
        }
        throw new Stop(Termination.TOO_MANY_FAILURES);
    }

    /** Evaluates a copy of one point, clamped to the bounds. */
    public Sample evaluate(double[] point) {
        return evaluateAll(new double[][] {point})[0];
    }

    /** Evaluates copies of these points, clamped to the bounds, as one batch. */
    public Sample[] evaluateAll(double[][] points) {
        Sample[] samples = new Sample[points.length];
        PointSource source = (i, z) -> System.arraycopy(points[i], 0, z, 0, z.length);
        evaluate(points.length, source, (i, value, result) -> {
            samples[i] = new Sample(ledger.evaluations(), clamped(source, i).clone(), value, result);
        });
        return samples;
    }

    /** Evaluates a lazy batch. The source must not change until this returns. */
    public void evaluate(int size, PointSource source, Results results) {
        ledger.evaluate(size, i -> userPoint(source, i), (i, result) -> {
            double value = outputs.value(result);
            long number = ledger.count(Double.isNaN(value));
            boolean mayBeBest = !Double.isNaN(value) && !(value >= best.value() && bestViolation == 0);
            checkLength(value, result);
            results.accept(i, value, result);
            if (mayBeBest || listener.observesEvaluations()) {
                record(new Sample(number, clamped(source, i).clone(), value, result), mayBeBest);
            }
            if (ledger.failsTooOften()) {
                throw new Stop(Termination.TOO_MANY_FAILURES);
            }
            stopIfAsked();
        });
    }

    private double[] clamped(PointSource source, int index) {
        source.fill(index, scratch);
        space.clamp(scratch);
        return scratch;
    }

    private double[] userPoint(PointSource source, int index) {
        source.fill(index, scratch);
        double[] x = Vectors.isFinite(scratch) ? space.toUser(scratch) : scratch;
        if (!Vectors.isFinite(x)) { // The last guard: a method has broken down.
            throw new Stop(Termination.STALLED);
        }
        return x;
    }

    private void checkLength(double value, double[] result) {
        if (Double.isNaN(value) || result.length == outputCount) {
            return;
        }
        Checks.require(
                outputCount == 0,
                "the function returned %d residuals after returning %d; it must always return the same number",
                result.length,
                outputCount);
        outputCount = result.length;
    }

    void record(Sample sample, boolean mayBeBest) {
        boolean improved = mayBeBest && offer(sample);
        listener.evaluated(sample);
        if (improved && bestViolation == 0) {
            if (sample.value() <= settings().target()) {
                nominee = sample;
                throw new Stop(Termination.TARGET_REACHED);
            }
            if (runsAway(sample)) {
                nominee = sample;
                throw new Stop(Termination.UNBOUNDED);
            }
        }
    }

    /** Ranks feasible samples by value, ahead of infeasible ones, which rank by violation. */
    private boolean offer(Sample sample) {
        double violation = violation(sample);
        violation = violation <= settings().feasibilityTolerance() ? 0 : violation;
        boolean better = violation == bestViolation ? sample.value() < best.value() : violation < bestViolation;
        if (better || best.failed()) {
            best = sample;
            bestViolation = violation;
            return true;
        }
        return false;
    }

    private boolean runsAway(Sample sample) {
        double[] z = sample.point();
        for (int i = 0; i < z.length; i++) {
            if (Math.abs(z[i]) > RUNAWAY_DISTANCE
                    && Math.abs(z[i]) * space.scales()[i] > RUNAWAY_DISTANCE
                    && Math.abs(z[i]) > RUNAWAY_DISTANCE * Math.abs(space.start()[i])
                    && Double.isInfinite(z[i] > 0 ? space.upper()[i] : space.lower()[i])) {
                return true;
            }
        }
        return sample.value() < RUNAWAY_VALUE
                && start != null
                && sample.value() < -RUNAWAY_DISTANCE * Math.abs(start.value());
    }

    /** Returns whether the answer has fallen so far that the start is lost in its rounding, which stalls any method. */
    public boolean hasOutrunPrecision() {
        return start != null
                && answer().value() < -Math.max(1, Math.abs(start.value())) / Vectors.EPSILON
                && Vectors.maxNorm(answer().point()) > Math.max(1, Vectors.maxNorm(start.point())) / Vectors.EPSILON;
    }

    /** Ends an iteration: tells the observers, and stops the run if the caller asks. */
    public void finishIteration() {
        ledger.finishIteration();
        listener.iterated();
        stopIfAsked();
        checkInterruption();
    }

    /** Stops the run if its thread was interrupted or its time is up. Long work between evaluations calls this. */
    public void checkInterruption() {
        Termination outside = ledger.outsideEnding();
        if (outside != null) {
            throw new Stop(outside);
        }
    }

    private void stopIfAsked() {
        if (!answer().failed() && listener.wantsStop()) {
            throw new Stop(Termination.STOPPED);
        }
    }

    /** Returns the lowest feasible sample so far, or else the least infeasible. Under noise it is the luckiest. */
    public Sample best() {
        return best;
    }

    /** Makes this sample the answer, until the next nomination. */
    public void nominate(Sample sample) {
        nominee = sample;
    }

    /** Makes {@link #best()} the answer again, now and as it improves. Every run starts so. */
    public void nominateBest() {
        nominee = null;
    }

    public Sample answer() {
        return nominee != null ? nominee : best;
    }

    public boolean isConstrained() {
        return constraints.count() + outputs.constraintCount() > 0;
    }

    /** Returns the largest violation of any constraint, black-box or cheap. */
    public double violation(Sample sample) {
        return isConstrained() ? Vectors.maxNorm(violations(sample)) : 0;
    }

    /** Returns whether every violation is within the tolerance, or within what that constraint's noise explains. */
    public boolean isFeasible(Sample sample) {
        double[] violations = isConstrained() ? violations(sample) : new double[0];
        for (int row = 0; row < violations.length; row++) {
            if (violations[row] > settings().feasibilityTolerance() + findings.allowance(row)) {
                return false;
            }
        }
        return true;
    }

    /** Returns the name of the most violated constraint. */
    public String worstConstraint(Sample sample) {
        int row = Vectors.indexOfLargest(violations(sample));
        int blackBoxes = outputs.constraintCount();
        return row < blackBoxes ? "black-box constraint " + row : constraints.name(row - blackBoxes);
    }

    private double[] violations(Sample sample) {
        int blackBoxes = outputs.constraintCount();
        double[] violations = new double[blackBoxes + constraints.count()];
        for (int row = 0; row < blackBoxes; row++) {
            violations[row] = sample.failed() ? Double.POSITIVE_INFINITY : outputs.violation(sample.outputs(), row);
        }
        double[] values = constraints.values(sample.point());
        for (int row = 0; row < values.length; row++) {
            violations[blackBoxes + row] = CheapConstraints.violation(
                    values[row], constraints.lower()[row], constraints.upper()[row]);
        }
        return violations;
    }

    public int dimension() {
        return space.dimension();
    }

    public Space space() {
        return space;
    }

    public Outputs outputs() {
        return outputs;
    }

    public CheapConstraints constraints() {
        return constraints;
    }

    public Settings settings() {
        return settings;
    }

    Listener listener() {
        return listener;
    }

    /** Returns the way to evaluate for a method that reads meaning into a failure. */
    public Sampler sampler() {
        return sampler;
    }

    public Ledger ledger() {
        return ledger;
    }

    public Findings findings() {
        return findings;
    }

    /** Returns the run's one source of random numbers. */
    public RandomSource random() {
        return random;
    }
}
