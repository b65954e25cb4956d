package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.linalg.Matrices;
import dev.chorda.internal.linalg.SymmetricEigen;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.method.cmaes.CmaSettings.Snapshot;
import dev.chorda.internal.noise.NoiseTracker;
import dev.chorda.internal.noise.Rounding;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.stage.Handover;
import dev.chorda.internal.stage.Outcome;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run of CMA-ES, from a first distribution until a stopping test ends it: Xuan (2023), Algorithm 1.2. */
final class Evolution {
    /** Each flat generation widens the distribution by this factor, in search of the plateau's edge. */
    private static final double PLATEAU_GROWTH = 1.5;

    /** A start that is a millionth of the right size gives a plateau this many widenings across. */
    private static final int MAX_FLAT_GENERATIONS = 35;

    /** A distribution that has failed this often in a row has shrunk to nothing. */
    private static final int MAX_FAILED_GENERATIONS = 60;

    private final Evaluator evaluator;
    private final CmaSettings settings;
    private final NoiseTracker noise;
    private final Domain domain;
    private final Distribution distribution;
    private final History history = new History();
    private final double[] bestPoint;
    private final double firstStepSize;
    private double bestValue = Double.POSITIVE_INFINITY;
    private @Nullable NoiseResponse response;
    private int nextNoiseCheck;
    private int failedGenerations;
    private boolean hasSeenSlope;

    Evolution(Evaluator evaluator, CmaSettings settings, Domain domain, Distribution distribution, NoiseTracker noise) {
        this.noise = noise;
        this.evaluator = evaluator;
        this.settings = settings;
        this.domain = domain;
        this.distribution = distribution;
        bestPoint = distribution.mean().clone();
        domain.restrain(distribution);
        firstStepSize = IntStream.range(0, bestPoint.length)
                .mapToDouble(i -> distribution.deviation(i) * evaluator.space().scales()[i])
                .max()
                .orElseThrow();
        if (noise.isPresent()) {
            respondToNoise();
        }
    }

    void run() {
        while (!hasEnded()) {
            if (!settings.staysDiagonal(bestPoint.length) && history.generations() >= settings.diagonalGenerations()) {
                distribution.correlate();
            }
            Population population = Population.draw(evaluator, distribution, domain);
            remember(population);
            if (population.values().length < distribution.rates().parents.length) {
                retreat();
            } else {
                learn(population);
            }
            evaluator.finishIteration();
        }
    }

    private void remember(Population population) {
        if (population.values().length > 0 && population.values()[0] < bestValue) {
            bestValue = population.values()[0];
            distribution.point(population.ranking()[0], bestPoint);
        }
    }

    /** Leaves a region of failures for the best point that has a value. */
    private void retreat() {
        failedGenerations++;
        Vectors.copy(bestPoint, distribution.mean());
        distribution.scale(0.5);
    }

    private void learn(Population population) {
        failedGenerations = 0;
        history.add(population.values());
        distribution.update(population.ranking());
        hasSeenSlope |= history.firstSpread() > 0;
        if (population.isFlat()) {
            distribution.scale(PLATEAU_GROWTH);
        }
        if (response != null) {
            response = response.adapt(population, window()) ? response : null;
        } else if (history.generations() >= nextNoiseCheck) {
            lookForNoise();
        }
        domain.restrain(distribution);
        Consumer<Snapshot> observer = settings.observer();
        if (observer != null) {
            observer.accept(snapshot(population));
        }
    }

    /** Returns the number of generations over which progress should show. */
    private int window() {
        return 10 + 30 * bestPoint.length / distribution.rates().population;
    }

    private void lookForNoise() {
        nextNoiseCheck = history.generations() + window() / 4;
        if (evaluator.settings().knowsNoise() || !history.isSlow(window() / 2)) {
            return;
        }
        nextNoiseCheck = Math.max(history.generations() + window(), 3 * history.generations() / 2);
        Sample centre = evaluator.evaluate(folded(distribution.mean()));
        // Among steps a lower value is truly lower, so ranking and restarts serve better than averaging.
        if (centre.failed() || Rounding.isOnTerrace(evaluator, centre)) {
            return;
        }
        noise.measure(centre);
        if (noise.isPresent()) {
            respondToNoise();
        }
    }

    private void respondToNoise() {
        response = new NoiseResponse(evaluator, distribution, domain, history, noise, settings.active());
    }

    /** Returns why it ended, for a run that ends here. */
    Outcome outcome(Handover end) {
        if (failedGenerations > MAX_FAILED_GENERATIONS) {
            evaluator.requireService();
            return end.ending(Ending.WALL, Outcome.WALL);
        }
        if (response != null) {
            return end.ending(Ending.REFINED, noise.refines(end.centre()) ? Outcome.REFINED : Outcome.NOISE_FLOOR);
        }
        return end.ending(
                Ending.SEARCHED,
                isResolved()
                        ? "the distribution shrank to the step tolerance"
                        : "the generations' values no longer fall");
    }

    private boolean hasEnded() {
        if (history.isWithin(evaluator.settings().negligible(bestValue)) && hasSeenSlope) {
            return true;
        }
        if (failedGenerations > MAX_FAILED_GENERATIONS || distribution.isSingular() || isResolved()) {
            return true;
        }
        if (response != null) {
            return response.isFinished() || history.isLevel(window());
        }
        int generations = history.generations();
        return history.isLevel(hasSeenSlope ? window() : MAX_FLAT_GENERATIONS)
                || (generations % 10 == 0 && history.hasStagnated(110 + window()));
    }

    /** Returns whether there are continuous coordinates, and all of them have shrunk to the tolerance. */
    private boolean isResolved() {
        Space space = evaluator.space();
        boolean any = false;
        for (int i = 0; i < bestPoint.length; i++) {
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

    private double[] folded(double[] point) {
        double[] inside = point.clone();
        domain.fold(inside);
        evaluator.space().clamp(inside);
        return inside;
    }

    private Snapshot snapshot(Population population) {
        double[] scales = evaluator.space().scales();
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
                evaluator.space().toUser(folded(distribution.mean())),
                firstStepSize * distribution.stepSize(),
                lengths,
                evaluator.outputs().sign() * population.values()[0]);
    }

    double bestValue() {
        return bestValue;
    }

    double[] bestPoint() {
        return folded(bestPoint);
    }

    double firstSpread() {
        return history.firstSpread();
    }
}
