package dev.chorda.internal.evaluation;

import dev.chorda.Termination;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Checks;
import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The one door between every method and the user's function. It maps and clamps points, fills the archive, tells the
 * observers, and ends the run by throwing {@link Stop} from any method that evaluates. It caches nothing, since repeats
 * are how noise is measured.
 */
public final class Evaluator {
    /** The caller's observers and stopping conditions. */
    public interface Listener {
        boolean observesEvaluations();

        void evaluated(Sample sample);

        void iterated(boolean stepWasFree);

        boolean wantsStop();
    }

    /** Takes the results of a batch in index order. After a failure the value is NaN, and there are no responses. */
    @FunctionalInterface
    public interface Results {
        void accept(int index, double value, double[] responses);
    }

    /** Of a value, and of its fall from the start: what rounding leaves in a sum of a few hundred terms. */
    private static final double LAST_DIGITS = 1e-13;

    /** A simulator that fails now and then should not lose its whole run to a few bad calls. */
    private static final int TRIES = 5;

    /** Beyond two stencils, this many failures in a row are worth asking whether the function still works at all. */
    private static final int OUTAGE_PATIENCE = 10;

    private static final double[] NONE = {};

    private final Ledger ledger;
    private final Settings settings;
    private final OutputMap outputs;
    private final CheapConstraints constraints;
    private final Listener listener;
    private Runnable watch = () -> {};
    private final RandomSource random;
    private final @Nullable Evaluator whole;
    private final Outliers outliers;
    private final Ranking ranking;
    private final Archive archive;
    private final Incumbent incumbent;
    private final Findings findings = new Findings();
    private final Sampler sampler = new Sampler(this);
    private final RunOff runOff;
    private final Runaway runaway;
    private final double[] scratch;
    private Space space;
    private double firstValue = Double.NaN;
    private double[] latestOutputs = NONE;
    private int outputCount;
    private long earlierSamples;
    private boolean checkingOutage;
    private @Nullable Sample lastWithheld;

    /** The constraints must be those of this space. */
    public Evaluator(
            Ledger ledger,
            Settings settings,
            Space space,
            OutputMap outputs,
            CheapConstraints constraints,
            Listener listener) {
        this(ledger, settings, space, outputs, constraints, listener, null);
    }

    private Evaluator(
            Ledger ledger,
            Settings settings,
            Space space,
            OutputMap outputs,
            CheapConstraints constraints,
            Listener listener,
            @Nullable Evaluator whole) {
        this.ledger = ledger;
        this.settings = settings;
        this.space = space;
        runaway = new Runaway(space);
        this.outputs = outputs;
        this.constraints = constraints;
        this.listener = listener;
        this.whole = whole;
        random = whole == null ? new RandomSource(settings.seed()) : whole.random;
        outliers = whole == null ? new Outliers(outputs) : whole.outliers;
        scratch = new double[space.dimension()];
        ranking = new Ranking(
                outputs,
                constraints,
                whole == null
                        ? new Limits(outputs, constraints, settings.feasibilityTolerance())
                        : whole.ranking.limits());
        runOff = new RunOff(outputs.residuals() ? space : new Space(List.of()));
        archive = new Archive(outputs, ranking, space.start());
        incumbent = new Incumbent(archive, ranking);
    }

    /** Returns an evaluator for a part of this run: with its own archive and answer, on the same ledger. */
    Evaluator part(Space within, OutputMap aim, Settings own, Listener observer) {
        return new Evaluator(ledger, own, within, aim, constraints.within(within), observer, this);
    }

    /** Returns another evaluator's sample in the terms of this one. */
    Sample translated(Sample sample, Evaluator other) {
        double[] z = space.from(other.space, sample.point());
        if (other.outputs == outputs || sample.failed()) {
            return sample.at(z);
        }
        double[] responses = outputs.responses(sample.inUserTerms(other.space), sample.outputs());
        return new Sample(
                sample.number(), z, outputs.value(responses), responses, sample.outputs(), sample.userPoint());
    }

    /** Returns where a stage begins: this sample if it has a value, or else its point evaluated, with several tries. */
    public Sample start(Sample centre) {
        Sample start = centre;
        for (int attempt = 0; start.failed(); attempt++) {
            if (attempt == TRIES) {
                throw new Stop(Termination.TOO_MANY_FAILURES);
            }
            start = evaluate(centre.point());
        }
        firstValue = Double.isNaN(firstValue) ? start.value() : firstValue;
        return start;
    }

    /** Returns how far a sample lies below the first start. */
    public double gainAt(Sample sample) {
        return Math.abs(firstValue - sample.value());
    }

    /** Returns a change from a sample's value that is no more than the rounding of a long sum. */
    public double lastDigits(Sample sample) {
        return Math.max(Math.ulp(sample.value()), LAST_DIGITS * Math.min(Math.abs(sample.value()), gainAt(sample)));
    }

    /** Evaluates a copy of one point, clamped to the bounds. */
    public Sample evaluate(double[] point) {
        return evaluateAll(new double[][] {point})[0];
    }

    /** Evaluates copies of these points, clamped to the bounds, as one batch. */
    public Sample[] evaluateAll(double[][] points) {
        Sample[] samples = new Sample[points.length];
        PointSource source = (i, z) -> System.arraycopy(points[i], 0, z, 0, z.length);
        evaluate(
                points.length,
                source,
                (i, value, responses) -> samples[i] = latest(source, i, ledger.evaluations(), responses));
        return samples;
    }

    /** Evaluates a lazy batch. The source must not change until this returns. */
    public void evaluate(int size, PointSource source, Results results) {
        long unusableBefore = ledger.unusableInARow();
        ledger.evaluate(size, i -> userPoint(source, i), (i, raw) -> {
            double[] given = outputs.responses(outputs.isShorthand() ? NONE : userPoint(source, i), raw);
            latestOutputs = raw;
            Outliers.Kind kind = screen(given, () -> latest(source, i, ledger.evaluations() + 1, given));
            double[] responses = kind == Outliers.Kind.ORDINARY ? given : NONE;
            double value = outputs.value(responses);
            ledger.count(kind == Outliers.Kind.ABSURD, kind == Outliers.Kind.SUSPECT);
            observeConstraints(responses);
            checkLength(value, raw);
            results.accept(i, value, responses);
            if (archive.wants(value) || listener.observesEvaluations()) {
                record(latest(source, i, ledger.evaluations(), responses));
            }
            if (ledger.failsTooOften()) {
                throw new Stop(Termination.TOO_MANY_FAILURES);
            }
            stopIfAsked();
        });
        long patience = OUTAGE_PATIENCE + 2L * dimension();
        if (ledger.unusableInARow() / patience > unusableBefore / patience) {
            requireService();
        }
    }

    /** The whole run judges, in its own terms. A suspect that would rank first is no outlier to it. */
    private Outliers.Kind screen(double[] responses, Supplier<Sample> sample) {
        if (Double.isNaN(outputs.value(responses))) {
            return Outliers.Kind.ABSURD;
        }
        if (whole != null) {
            Sample lifted = whole.translated(sample.get(), this);
            return whole.screen(lifted.responses(), () -> lifted);
        }
        Outliers.Kind kind = outliers.classify(responses);
        if (kind == Outliers.Kind.SUSPECT && !archive.wouldRankFirst(sample.get())) {
            lastWithheld = sample.get();
            return kind;
        }
        if (kind != Outliers.Kind.ABSURD && outputs.constraintCount() > 0) {
            ranking.limits().observe(sample.get(), space);
        }
        return kind == Outliers.Kind.ABSURD ? kind : Outliers.Kind.ORDINARY;
    }

    private void observeConstraints(double[] responses) {
        if (responses.length > 0 && outputs.constraintCount() > 0) {
            ranking.observe(outputs.constraints(responses));
        }
    }

    private Sample latest(PointSource source, int index, long number, double[] responses) {
        source.fill(index, scratch);
        space.clamp(scratch);
        return new Sample(number, scratch.clone(), outputs.value(responses), responses, latestOutputs, null);
    }

    /** Tells a region of failures from a function that has stopped working, by calling it where it has worked. */
    public void requireService() {
        if (!checkingOutage
                && !archive.best().failed()
                && !Outliers.isWall(archive.best().value())) {
            checkingOutage = true;
            start(Sample.unevaluated(archive.best().point()));
            checkingOutage = false;
        }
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

    /** Takes an evaluation from before this run as data. One that the present variables cannot express is left out. */
    public void inherit(double[] x, double[] responses, double[] raw) {
        double[] z = space.fromUser(x);
        if (z != null) {
            Sample given = new Sample(- ++earlierSamples, z, outputs.value(responses), responses, raw, x);
            boolean isOrdinary = screen(responses, () -> given) == Outliers.Kind.ORDINARY;
            observeConstraints(isOrdinary ? responses : NONE);
            archive.add(
                    isOrdinary ? given : new Sample(given.number(), z, Double.NaN, NONE, raw, x), space.contains(z));
        }
    }

    /** Gives a part of a run a sample that the whole already has. */
    void adopt(Sample sample) {
        archive.add(sample, space.contains(sample.point()));
    }

    void record(Sample sample) {
        boolean leads = archive.add(sample, true) && archive.hasFeasible();
        listener.evaluated(lastWithheld != null && lastWithheld.number() == sample.number() ? lastWithheld : sample);
        if (leads && (sample.value() <= ledger.budget().target() || runaway.isSeenAt(sample, space, firstValue))) {
            incumbent.withdraw();
            throw new Stop(
                    sample.value() <= ledger.budget().target() ? Termination.TARGET_REACHED : Termination.UNBOUNDED);
        }
        if (leads && outputs.residuals() && !isConstrained() && runOff.crawlsTo(sample, space)) {
            incumbent.withdraw();
            throw new Stop(Termination.STALLED);
        }
    }

    /** Returns the watch on a fit, which stops a stage that crawls. It sees nothing of other problems. */
    public RunOff runOff() {
        return runOff;
    }

    /** Returns whether the answer has fallen so far that the start is lost in its rounding, which stalls any method. */
    public boolean hasOutrunPrecision() {
        return runaway.hasOutrunPrecision(incumbent.sample(), space, firstValue);
    }

    /**
     * Gives coordinates new scales, between two stages, and returns a sample in the new ones.
     *
     * @param sizes a typical change of each, in the present coordinates; NaN keeps its scale
     */
    public Sample rescale(Sample centre, double[] sizes) {
        Space before = space;
        space = before.around(centre.point(), sizes);
        UnaryOperator<Sample> conversion = sample -> sample.at(space.from(before, sample.point()));
        constraints.moveTo(space);
        archive.convert(conversion);
        incumbent.convert(conversion);
        if (whole == null && isConstrained()) {
            ranking.limits().measure(constraints, space.from(before, centre.point()));
        }
        return conversion.apply(centre);
    }

    /** Drops the multipliers and the Jacobian, for an answer that has moved away from where they were found. */
    public void forgetDerivatives() {
        incumbent.price(null);
        findings.takeDerivativesFrom(new Findings());
    }

    /** Ends an iteration: tells the observers, and stops the run if the caller asks. */
    public void finishIteration() {
        finishIteration(true);
    }

    /** Ends an iteration, and says whether its step went to the minimum of a model that proved right. */
    public void finishIteration(boolean stepWasFree) {
        ledger.finishIteration();
        listener.iterated(stepWasFree);
        stopIfAsked();
        checkInterruption();
        watch.run();
    }

    /** Does some work with a task that runs after each of its iterations, and may evaluate. */
    public <T> T watched(Runnable task, Supplier<T> work) {
        Runnable outer = watch;
        watch = () -> {
            outer.run();
            task.run();
        };
        try {
            return work.get();
        } finally {
            watch = outer;
        }
    }

    /** Stops the run if its thread was interrupted or its time is up. Long work between evaluations calls this. */
    public void checkInterruption() {
        Termination outside = ledger.outsideEnding();
        if (outside != null) {
            throw new Stop(outside);
        }
    }

    private void stopIfAsked() {
        if (!archive.best().failed() && listener.wantsStop()) {
            throw new Stop(Termination.STOPPED);
        }
    }

    public boolean isConstrained() {
        return ranking.count() > 0;
    }

    /** Returns a sample's place in the {@link Ranking}: 0 if it is feasible. */
    public double shortfall(Sample sample) {
        return isConstrained() ? ranking.shortfall(ranking.values(sample)) : 0;
    }

    public int dimension() {
        return space.dimension();
    }

    public Space space() {
        return space;
    }

    public OutputMap outputs() {
        return outputs;
    }

    public CheapConstraints constraints() {
        return constraints;
    }

    public Ranking ranking() {
        return ranking;
    }

    public Archive archive() {
        return archive;
    }

    public Incumbent incumbent() {
        return incumbent;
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
