package dev.chorda.internal.evaluation;

import dev.chorda.Termination;
import dev.chorda.internal.Checks;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Task;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one door between every method and the user's function. It maps and clamps points, reads the results, and files
 * them in the archive. Any method that evaluates may end the run by throwing {@link Stop}. It caches nothing, since
 * repeats are how noise is measured.
 */
public final class Evaluator {
    /** Hears of the evaluations, and may end the run by throwing. */
    public interface Listener {
        /** Returns whether it must hear of samples that do not lead. Those are not built for nobody. */
        boolean hearsAll();

        /** Takes a sample, and whether it is feasible and the best so far. */
        void took(Sample sample, boolean leads);

        /** Follows every evaluation, built or not. */
        void counted();
    }

    /** Takes the results of a batch in index order. After a failure the value is NaN, and there are no responses. */
    @FunctionalInterface
    public interface Results {
        void accept(int index, double value, double[] responses);
    }

    /** A simulator that fails now and then should not lose its whole run to a few bad calls. */
    private static final int TRIES = 5;

    /** Beyond two stencils, this many failures in a row are worth asking whether the function still works at all. */
    private static final int OUTAGE_PATIENCE = 10;

    private static final double[] NONE = {};

    private final Ledger ledger;
    private final OutputMap outputs;
    private final Listener listener;
    private final @Nullable Evaluator whole;
    private final Outliers outliers;
    private final Archive archive;
    private final Sampler sampler = new Sampler(this);
    private final double[] scratch;
    private Task task;
    private @Nullable Dispatch dispatch;
    private double[] latestOutputs = NONE;
    private int outputCount;
    private long earlierSamples;
    private boolean checkingOutage;
    private @Nullable Sample lastWithheld;

    /** Takes the door of the whole run if this is for a part of it, which has its own archive on the same ledger. */
    public Evaluator(Ledger ledger, Task task, Listener listener, @Nullable Evaluator whole) {
        this.ledger = ledger;
        this.task = task;
        this.listener = listener;
        this.whole = whole;
        outputs = task.outputs();
        outliers = whole == null ? new Outliers(outputs) : whole.outliers;
        scratch = new double[task.space().dimension()];
        archive = new Archive(outputs, task.ranking(), task.space().start());
    }

    /** Returns this sample if it has a value, or else its point evaluated, with several tries. */
    public Sample insist(Sample centre) {
        Sample start = centre;
        for (int attempt = 0; start.failed(); attempt++) {
            if (attempt == TRIES) {
                throw new Stop(Termination.TOO_MANY_FAILURES);
            }
            start = evaluate(centre.point());
        }
        return start;
    }

    /** Evaluates a copy of one point, clamped to the bounds. */
    public Sample evaluate(double[] point) {
        return evaluateAll(new double[][] {point})[0];
    }

    /** Evaluates copies of these points, clamped to the bounds, as one batch. */
    public Sample[] evaluateAll(double[][] points) {
        return samplesOf(
                points.length, seeded(points.length, (i, z) -> System.arraycopy(points[i], 0, z, 0, z.length)));
    }

    /** Makes these calls just as they are, as one batch. One that no design can be is only data, and is not ranked. */
    public Sample[] call(List<Call> calls) {
        PointSource nearest = (i, z) -> Vectors.copy(calls.get(i).nearestIn(task.space()), z);
        return samplesOf(calls.size(), nearest.calling(calls::get));
    }

    private Sample[] samplesOf(int size, PointSource source) {
        Sample[] samples = new Sample[size];
        Dispatch busy = dispatch();
        if (busy == null) {
            evaluateSeeded(
                    size,
                    source,
                    (i, value, responses) -> samples[i] = latest(source, i, ledger.evaluations(), responses));
        } else {
            mindingOutage(() -> busy.evaluate(size, source, (sample, i) -> samples[i] = sample));
        }
        return samples;
    }

    /** Evaluates a lazy batch. The source must not change until this returns. */
    public void evaluate(int size, PointSource source, Results results) {
        evaluateSeeded(size, seeded(size, source), results);
    }

    /** Draws a batch's seeds beforehand, since a source may be asked for a point several times. */
    private PointSource seeded(int size, PointSource source) {
        Seeds seeds = ledger.seeds();
        if (seeds == null) {
            return source;
        }
        int[] drawn = new int[size];
        Arrays.setAll(drawn, i -> seeds.next());
        return source.calling(i -> new Call(userPoint(source, i), drawn[i]));
    }

    private void evaluateSeeded(int size, PointSource source, Results results) {
        Dispatch busy = dispatch();
        if (busy == null) {
            mindingOutage(() ->
                    ledger.evaluate(size, i -> userPoint(source, i), (i, raw) -> receive(source, i, raw, results)));
        } else {
            mindingOutage(() ->
                    busy.evaluate(size, source, (sample, i) -> results.accept(i, sample.value(), sample.responses())));
        }
    }

    private void mindingOutage(Runnable batch) {
        long unusableBefore = ledger.unusableInARow();
        batch.run();
        long patience = OUTAGE_PATIENCE + 2L * scratch.length;
        if (ledger.unusableInARow() / patience > unusableBefore / patience) {
            requireService();
        }
    }

    private void receive(PointSource source, int i, double[] raw, Results results) {
        double[] given = outputs.responses(outputs.isShorthand() ? NONE : userPoint(source, i), raw);
        latestOutputs = raw;
        Outliers.Kind kind = screen(given, () -> latest(source, i, ledger.evaluations() + 1, given));
        double[] responses = kind == Outliers.Kind.ORDINARY ? given : NONE;
        double value = outputs.value(responses);
        ledger.count(kind == Outliers.Kind.ABSURD, kind == Outliers.Kind.SUSPECT);
        observeConstraints(responses);
        checkLength(value, raw);
        results.accept(i, value, responses);
        if (archive.wants(value) || listener.hearsAll() || whole != null) {
            record(latest(source, i, ledger.evaluations(), responses));
        }
        if (ledger.failsTooOften()) {
            throw new Stop(Termination.TOO_MANY_FAILURES);
        }
        listener.counted();
    }

    /** Returns the way to ask for results as they come, or null if the run goes by batches. */
    public @Nullable Dispatch dispatch() {
        RequestQueue queue = ledger.queue();
        dispatch = dispatch == null && queue != null ? new Dispatch(this, queue) : dispatch;
        return dispatch;
    }

    /** Returns how many workers are kept busy, or 1. */
    public int workers() {
        RequestQueue queue = ledger.queue();
        return queue == null ? 1 : queue.width();
    }

    Request request(double[] point, Request.Purpose purpose) {
        PointSource source = seeded(1, (i, z) -> Vectors.copy(point, z));
        double[] x = userPoint(source, 0);
        double[] z = point.clone();
        confine(z);
        return new Request(z, x, source.call(0), purpose, this);
    }

    Request request(Call call) {
        return new Request(
                call.nearestIn(task.space()),
                Seeds.joined(call.x().clone(), call.seed()),
                call,
                Request.Purpose.NEEDED,
                this);
    }

    /** Takes a result that has arrived. One that another part of the run asked for goes to the whole. */
    void file(Request request, double[] raw) {
        if (request.asker != this && whole != null) {
            whole.file(request, raw);
            return;
        }
        double[] z = task.space().from(request.task.space(), request.point);
        PointSource place = (i, point) -> Vectors.copy(z, point);
        PointSource source = request.call == null ? place : place.calling(i -> request.call);
        request.filer = this;
        request.filedTask = task;
        receive(
                source,
                0,
                raw,
                (i, value, responses) -> request.result = latest(source, 0, ledger.evaluations(), responses));
    }

    boolean isPart() {
        return whole != null;
    }

    /** The whole run judges, in its own terms. A suspect that would rank first is no outlier to it. */
    private Outliers.Kind screen(double[] responses, Supplier<Sample> sample) {
        if (Double.isNaN(outputs.value(responses))) {
            return Outliers.Kind.ABSURD;
        }
        if (whole != null) {
            Sample lifted = whole.task.translated(sample.get(), task);
            return whole.screen(lifted.responses(), () -> lifted);
        }
        Outliers.Kind kind = outliers.classify(responses);
        if (kind == Outliers.Kind.SUSPECT && !archive.wouldRankFirst(sample.get())) {
            lastWithheld = sample.get();
            return kind;
        }
        if (kind != Outliers.Kind.ABSURD && outputs.constraintCount() > 0) {
            task.ranking().limits().observe(sample.get(), task.space());
        }
        return kind == Outliers.Kind.ABSURD ? kind : Outliers.Kind.ORDINARY;
    }

    private void observeConstraints(double[] responses) {
        if (responses.length > 0 && outputs.constraintCount() > 0) {
            task.ranking().observe(outputs.constraints(responses));
        }
    }

    private Sample latest(PointSource source, int index, long number, double[] responses) {
        source.fill(index, scratch);
        Call call = source.call(index);
        if (call == null) {
            confine(scratch);
        } else {
            task.space().clamp(scratch);
        }
        double[] z = scratch.clone();
        return new Sample(
                number,
                z,
                outputs.value(responses),
                responses,
                latestOutputs,
                call == null ? null : call.x(),
                call == null ? 0 : call.seed());
    }

    /** Tells a region of failures from a function that has stopped working, by calling it where it has worked. */
    public void requireService() {
        if (!checkingOutage
                && !archive.best().failed()
                && !Outliers.isWall(archive.best().value())) {
            checkingOutage = true;
            insist(Sample.unevaluated(archive.best().point()));
            checkingOutage = false;
        }
    }

    private double[] userPoint(PointSource source, int index) {
        Call call = source.call(index);
        if (call != null) {
            return Seeds.joined(call.x().clone(), call.seed());
        }
        source.fill(index, scratch);
        boolean isSound = Vectors.isFinite(scratch) && (!task.constraints().keepsLinear() || confine(scratch));
        double[] x = isSound ? task.space().toUser(scratch) : scratch;
        if (!isSound || !Vectors.isFinite(x)) { // The last guard: a method has broken down.
            throw new Stop(Termination.STALLED);
        }
        return x;
    }

    /** Moves a point to within the bounds and the linear limits, and returns whether it could. */
    private boolean confine(double[] z) {
        task.space().clamp(z);
        return task.constraints().drawBack(z);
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
    public void inherit(double[] call, double[] responses, double[] raw) {
        int seed = Seeds.of(call, outputs.variableCount());
        double[] x = seed == 0 ? call : Arrays.copyOf(call, outputs.variableCount());
        Seeds seeds = ledger.seeds();
        if (seeds != null) {
            seeds.noteEarlier(seed);
        }
        double[] z = task.space().fromUser(x);
        if (z != null) {
            Sample given = new Sample(- ++earlierSamples, z, outputs.value(responses), responses, raw, x, seed);
            boolean isOrdinary = screen(responses, () -> given) == Outliers.Kind.ORDINARY;
            observeConstraints(isOrdinary ? responses : NONE);
            archive.add(
                    isOrdinary ? given : new Sample(given.number(), z, Double.NaN, NONE, raw, x, seed),
                    task.space().contains(z));
        }
    }

    /** Gives a part of a run a sample that the whole already has. */
    public void adopt(Sample sample) {
        archive.add(sample, task.space().contains(sample.point()));
    }

    private void record(Sample sample) {
        double[] x = sample.userPoint();
        boolean leads = archive.add(sample, x == null || task.space().fromUser(x) != null) && archive.hasFeasible();
        if (whole != null) {
            whole.record(whole.task.translated(sample, task));
        }
        listener.took(lastWithheld != null && lastWithheld.number() == sample.number() ? lastWithheld : sample, leads);
    }

    /** Follows the run into other coordinates, between two stages. */
    public void moveTo(Task rescaled) {
        Task before = task;
        task = rescaled;
        dropSpares();
        archive.convert(sample -> rescaled.translated(sample, before));
    }

    /** Forgets where spare points come from, when their stage or their coordinates have gone. */
    public void dropSpares() {
        dispatch = null;
    }

    /** Stops the run if its thread was interrupted or its time is up. Long work between evaluations calls this. */
    public void checkInterruption() {
        Termination outside = ledger.outsideEnding();
        if (outside != null) {
            throw new Stop(outside);
        }
    }

    /** Returns the number of the run's evaluations so far, but for spare ones that nobody has asked for. */
    public long count() {
        RequestQueue queue = ledger.queue();
        return ledger.evaluations() - (queue == null ? 0 : queue.unclaimed());
    }

    public long iterations() {
        return ledger.iterations();
    }

    /** Returns how many of them gave the methods no value. */
    public long unusable() {
        return ledger.unusable();
    }

    public Task task() {
        return task;
    }

    public Archive archive() {
        return archive;
    }

    /** Returns the way to evaluate for a method that reads meaning into a failure. */
    public Sampler sampler() {
        return sampler;
    }

    public Ledger ledger() {
        return ledger;
    }
}
