package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.diagnosis.noise.NoiseMeter;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.cmaes.CmaSettings.Snapshot;
import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One run of CMA-ES, a generation at a time, from a first distribution until a stopping test ends it: Xuan (2023),
 * Algorithm 1.2.
 */
public final class Evolution {
    /** Each flat generation widens the distribution by this factor, in search of the plateau's edge. */
    private static final double PLATEAU_GROWTH = 1.5;

    /** A start that is a millionth of the right size gives a plateau this many widenings across. */
    private static final int MAX_FLAT_GENERATIONS = 35;

    /** A distribution that has failed this often in a row has shrunk to nothing. */
    private static final int MAX_FAILED_GENERATIONS = 60;

    /** Values that differ by this share of their distance above a rival's minimum will not get below it. */
    private static final double HOPELESS = 1e-2;

    /** Hansen's shortest stagnation, in generations beyond the window. */
    private static final int PATIENCE = 110;

    /** The test for stagnation sorts the history, so it is made once in this many generations. */
    private static final int STAGNATION_INTERVAL = 10;

    /** Of a coordinate's size: a move over which only noise changes the value. */
    private static final double NUDGE = 1e-14;

    /** Of the change over a far longer move: more than a nudge changes even at the cusp of a square root. */
    private static final double JUMP = 3e-3;

    private final Context context;
    private final CmaSettings settings;
    private final @Nullable NoiseTracker noise;
    private final Domain domain;
    private final Distribution distribution;
    private final Generations history = new Generations();
    private final Selection selection;
    private final double firstStepSize;
    private double rival = Double.NaN;
    private int lastGain;
    private @Nullable NoiseResponse response;
    private int nextNoiseCheck;
    private int failedGenerations;
    private boolean hasSeenSlope;

    /**
     * Takes the first distribution.
     *
     * @param steps its standard deviations; it keeps the array
     * @param noise null for an evolution that leaves noise to its caller
     */
    public Evolution(
            Context context,
            CmaSettings settings,
            double[] mean,
            double[] steps,
            int population,
            @Nullable NoiseTracker noise) {
        this.noise = noise;
        this.context = context;
        this.settings = settings;
        int n = context.dimension();
        domain = new Domain(context.space(), settings.population(n));
        // Mirror images shrink the distribution sooner than a Lagrangian's multipliers or discrete values can settle.
        // Without the active update, nothing takes back the variance that a selected pair of them adds.
        boolean mirrored = settings.active()
                && !settings.isPublished()
                && !context.isConstrained()
                && !context.space().hasDiscrete();
        Rates rates = new Rates(n, population, settings.active(), mirrored, settings.isPublished());
        distribution = new Distribution(domain.unfold(mean), steps, rates);
        domain.restrain(distribution);
        selection = new Selection(context, distribution, domain, settings.modelBatch());
        firstStepSize = Vectors.maxNorm(
                Vectors.of(n, i -> distribution.deviation(i) * context.space().scales()[i]));
        if (noise != null && noise.isPresent() && noise.kind() != Noise.Kind.TERRACED) {
            respondTo(noise);
        }
    }

    /** Gives the first distribution the covariance Σ aaᵀ over these axes. */
    void shape(double[][] axes) {
        distribution.shape(axes);
        domain.restrain(distribution);
    }

    /** Has it end as soon as it is clear that it will not get below this feasible value. */
    public void competeWith(double value) {
        rival = value;
    }

    /** Runs one generation. */
    public void advance() {
        if (!settings.staysDiagonal(context.dimension()) && history.generations() >= settings.diagonalGenerations()) {
            distribution.correlate();
        }
        long bestBefore = best().number();
        Population population = selection.next(response == null);
        if (population.values().length < distribution.rates().parents.length) {
            retreat();
        } else {
            learn(population);
        }
        lastGain = best().number() == bestBefore ? lastGain : history.generations();
        context.finishIteration();
    }

    /** Leaves a region of failures for the best point that has a value. */
    private void retreat() {
        failedGenerations++;
        Vectors.copy(domain.unfold(best().point()), distribution.mean());
        distribution.scale(0.5);
    }

    private void learn(Population population) {
        failedGenerations = 0;
        history.add(population.values());
        distribution.update(population.ranking());
        selection.followMean();
        hasSeenSlope |= history.firstSpread() > 0;
        if (population.isFlat()) {
            distribution.scale(PLATEAU_GROWTH);
        }
        if (response != null) {
            response = response.adapt(population, window()) ? response : null;
        } else if (noise != null && history.generations() >= nextNoiseCheck) {
            lookForNoise(noise, population);
        }
        domain.restrain(distribution);
        Consumer<Snapshot> observer = settings.observer();
        if (observer != null) {
            observer.accept(snapshot(population));
        }
    }

    /** Returns the number of generations over which progress should show. */
    private int window() {
        return 10 + 30 * context.dimension() / distribution.rates().population;
    }

    private void lookForNoise(NoiseTracker tracker, Population population) {
        nextNoiseCheck = history.generations() + window() / 4;
        if (context.settings().knowsNoise() || !history.isSlow(window() / 2)) {
            return;
        }
        nextNoiseCheck = Math.max(history.generations() + window(), 3 * history.generations() / 2);
        double[][] points = {shiftedMean(0), shiftedMean(NUDGE), shiftedMean(NoiseMeter.DEFAULT_SPACING)};
        if (!Arrays.stream(points).allMatch(context.constraints()::admits)) {
            return;
        }
        Sample[] samples = context.evaluator().evaluateAll(points);
        double jump = Math.abs(samples[1].value() - samples[0].value());
        double change = Math.max(Math.abs(samples[2].value() - samples[0].value()), Math.sqrt(population.variance()));
        // Among steps and in a rugged function a lower value is truly lower, so ranking and restarts beat averaging.
        if (!(jump > JUMP * change)) {
            return;
        }
        tracker.measure(samples[0]);
        if (tracker.isPresent()) {
            respondTo(tracker);
        }
    }

    private double[] shiftedMean(double share) {
        double[] mean = distribution.mean();
        return domain.folded(Vectors.of(
                mean.length, i -> mean[i] + share * context.space().size(i, mean)));
    }

    private void respondTo(NoiseTracker tracker) {
        response = new NoiseResponse(context, distribution, domain, history, tracker);
    }

    /** Returns why it ended, for a run that ends here. */
    Outcome outcome(Handover end) {
        if (failedGenerations > MAX_FAILED_GENERATIONS) {
            context.evaluator().requireService();
            return end.ending(Ending.WALL, Outcome.WALL);
        }
        if (response != null && noise != null) {
            return end.shaped(distribution.isDiagonal() ? null : distribution.axes())
                    .ending(Ending.REFINED, noise.refines(end.centre()) ? Outcome.REFINED : Outcome.NOISE_FLOOR);
        }
        return end.ending(
                Ending.SEARCHED,
                isResolved()
                        ? "the distribution shrank to the step tolerance"
                        : "the generations' values no longer fall");
    }

    public boolean hasEnded() {
        double value = best().value();
        double negligible = context.settings().negligible(value);
        double indifferent = value > rival ? Math.max(negligible, HOPELESS * (value - rival)) : negligible;
        if (history.isWithin(indifferent) && hasSeenSlope && selection.hasFeasible()) {
            return true;
        }
        if (failedGenerations > MAX_FAILED_GENERATIONS || distribution.isSingular() || isResolved()) {
            return true;
        }
        if (response != null) {
            return response.isFinished() || history.isLevel(window());
        }
        int generations = history.generations();
        // Under constraints the merits may rise, as the mean nears the limits from outside.
        boolean mayStagnate = !context.isConstrained() || generations - lastGain > PATIENCE + window();
        return history.isLevel(hasSeenSlope ? window() : MAX_FLAT_GENERATIONS)
                || (mayStagnate && generations % STAGNATION_INTERVAL == 0 && history.hasStagnated(PATIENCE + window()));
    }

    /** Returns whether there are continuous coordinates, and all of them have shrunk to the tolerance. */
    private boolean isResolved() {
        Space space = context.space();
        boolean any = false;
        for (int i = 0; i < space.dimension(); i++) {
            double least = Math.max(
                    settings.stepTolerance() * space.accuracyUnit(i),
                    Vectors.EPSILON * Math.abs(distribution.mean()[i]));
            if (!space.isDiscrete(i) && distribution.deviation(i) > least) {
                return false;
            }
            any |= !space.isDiscrete(i);
        }
        return any;
    }

    private Snapshot snapshot(Population population) {
        double[] scales = context.space().scales();
        double[] lengths = new double[scales.length];
        Arrays.setAll(lengths, i -> distribution.deviation(i) * scales[i]);
        if (!distribution.isDiagonal()) {
            double[][] axes = distribution.axes();
            for (double[] axis : axes) {
                Arrays.setAll(axis, i -> axis[i] * scales[i]);
            }
            SymmetricEigen.of(Matrices.times(Matrices.transpose(axes), axes))
                    .ifPresent(eigen -> Arrays.setAll(lengths, k -> Math.sqrt(Math.max(0, eigen.values()[k]))));
        }
        Arrays.sort(lengths);
        return new Snapshot(
                context.space().toUser(domain.folded(distribution.mean())),
                firstStepSize * distribution.stepSize(),
                lengths,
                context.outputs().sign() * population.values()[0]);
    }

    /** Returns its best sample, without the function's raw outputs. */
    public Sample best() {
        return selection.best();
    }

    double firstSpread() {
        return history.firstSpread();
    }
}
