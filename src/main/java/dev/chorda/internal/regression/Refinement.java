package dev.chorda.internal.regression;

import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.linalg.Matrices;
import dev.chorda.internal.linalg.SymmetricEigen;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.WarmStart;
import dev.chorda.internal.trustregion.DenseQuadratic;
import dev.chorda.internal.trustregion.Metric;
import dev.chorda.internal.trustregion.Step;
import dev.chorda.internal.trustregion.StepSolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Goes below the noise. A method that compares single values stalls at a gap near the noise level, whereas the error of
 * a regression falls with the size of the signal and the number of samples. Each round samples n conjugate lines across
 * an ellipsoid in one batch, fits a polynomial along each, corrects a quadratic model, and takes that model's step. A
 * round costs about 6n evaluations and O(n³) time.
 */
public final class Refinement {
    /** Refinement may cost this many evaluations for each variable. A larger budget is a cap, not a request. */
    private static final long ALLOWANCE = 1000;

    /** Principal axes measure the small curvatures, which matter most; random frames find how the axes should turn. */
    private static final int ROUNDS_PER_PRINCIPAL_FRAME = 3;

    private static final int MAX_TRIALS = 8;

    /** In lengths of the ellipsoid. Steps this short change the gradient too little for the model to mispredict it. */
    private static final double LEAST_RADIUS = 0.05;

    /** A method that ranks values starts well where its samples lie this many deviations above the centre. */
    private static final double RANKING_RISE = 10;

    private final Evaluator evaluator;
    private final StepSolver steps;
    private final int n;
    private final FilteredModel model;
    private final Ellipsoid ellipsoid;
    private final NoiseGauge noise;
    private final Track track;
    private final Outlook outlook = new Outlook();
    private Sample centre;
    private @Nullable Step lastStep;
    private double radius = 1;

    /** The estimated gap to the minimum, averaged over the last few rounds. */
    private double gap;

    private Refinement(Evaluator evaluator, StepSolver steps, Sample centre, Metric metric, Noise noise) {
        this.evaluator = evaluator;
        this.steps = steps;
        this.centre = centre;
        this.n = evaluator.dimension();
        this.model = new FilteredModel(n);
        this.ellipsoid = new Ellipsoid(evaluator, model, metric, centre.point());
        this.noise = new NoiseGauge(evaluator, noise, centre.value());
        this.track = new Track(evaluator);
    }

    /**
     * Refines from the end of an earlier stage, nominating answers as it goes. It needs that stage's ellipsoid.
     *
     * @param yields whether to give up on a function that no polynomial fits
     * @return where another method should go on, if it gave up
     */
    public static Optional<WarmStart> run(
            Evaluator evaluator, StepSolver steps, WarmStart start, Noise noise, boolean yields) {
        Metric metric = start.axes() == null ? null : Metric.of(start.axes()).orElse(null);
        if (metric == null || !(noise.level() > 0)) {
            return Optional.empty();
        }
        evaluator.findings().markConverged();
        evaluator.findings().recordStage("regression", "noise hides what finer steps would gain");
        return new Refinement(evaluator, steps, start.centre(), metric, noise).refine(yields);
    }

    private Optional<WarmStart> refine(boolean yields) {
        long first = evaluator.ledger().evaluations();
        for (int round = 0; evaluator.ledger().evaluations() < first + ALLOWANCE * n; round++) {
            boolean principal = round % ROUNDS_PER_PRINCIPAL_FRAME == 0;
            ellipsoid.fitAround(centre.point(), noise.level(), principal);
            double[][] frame = principal ? model.principalAxes().vectors() : randomFrame();
            LineFit[] lines = sampleLines(frame);

            if (!model.update(frame, lines, noise.levelOver(noise.ampleRise()))) {
                break;
            }
            shortenIfOvershot();
            double loss = lossToGradientError() + takeStep();
            gap = round == 0 ? loss : (gap + loss) / 2;
            track.nominate(centre, ellipsoid.metric(), model.quadratic().hessian(), noise.level(), noise.isRandom());
            evaluator.finishIteration();
            // The gap is itself noisy, so ask for half, lest a lucky round end the run.
            if (round > 1 && gap <= evaluator.settings().refinement() * noise.level() / 2) {
                break;
            }
            outlook.add(track.lastValue(), loss, lines);
            boolean early = evaluator.ledger().evaluations() < first + ALLOWANCE * n / 4; // The next has its own.
            if (yields && early && outlook.isHopeless(noise.level())) {
                return Optional.of(handOver());
            }
            ellipsoid.reshape(frame, lines, principal, noise);
            noise.follow(centre);
        }
        return Optional.empty();
    }

    /**
     * Single values are too noisy to judge a step that promised less than the noise. But one that left a curved valley
     * shows in the next round's slopes, as an error of the model that costs more than the step was to gain.
     */
    private void shortenIfOvershot() {
        if (lastStep != null && model.costOfError() > lastStep.decrease()) {
            radius = Math.max(LEAST_RADIUS, Math.min(radius, lastStep.length()) / 2);
        }
    }

    /** Returns the answer, with the model's principal axes cut to where the function just shows above the noise. */
    private WarmStart handOver() {
        SymmetricEigen principal = model.principalAxes();
        List<double[]> axes = new ArrayList<>(ellipsoid.movesOffBounds(RANKING_RISE / n));
        for (int k = 0; k < n; k++) {
            double squared =
                    2 * RANKING_RISE * noise.level() / (n * Math.abs(principal.values()[k]));
            double[] axis = ellipsoid.metric().displacement(principal.vectors()[k]);
            Vectors.scale(Math.min(1, Math.sqrt(squared)), axis);
            axes.add(axis);
        }
        return new WarmStart(evaluator.answer(), axes.toArray(double[][]::new), noise.level());
    }

    /** Returns an orthonormal basis that is uniform over all of them. */
    private double[][] randomFrame() {
        double[][] frame = new double[n][];
        double[] overlaps = new double[n];
        for (int k = 0; k < n; k++) {
            frame[k] = evaluator.random().direction(n);
            Matrices.times(frame, k, frame[k], n, overlaps);
            Vectors.scale(-1, overlaps);
            Matrices.addCombination(overlaps, frame, k, frame[k], n);
            Vectors.scale(1 / Vectors.norm(frame[k]), frame[k]);
        }
        return frame;
    }

    /** Evaluates one batch: each line's samples, and the centre twice. */
    private LineFit[] sampleLines(double[][] frame) {
        double[][] lines = Matrices.times(frame, ellipsoid.metric().axes(1));
        int onLines = LineFit.SAMPLES * n;
        double[] values = evaluator.sampler().values(onLines + 2, (i, point) -> {
            Vectors.copy(centre.point(), point);
            if (i < onLines) {
                Vectors.addScaled(LineFit.position(i % LineFit.SAMPLES), lines[i / LineFit.SAMPLES], point);
            }
        });
        noise.addRepeat(values[onLines], values[onLines + 1]);
        double atCentre = (values[onLines] + values[onLines + 1]) / 2;
        if (!Double.isNaN(atCentre)) {
            track.visit(centre.point(), atCentre, noise.isRandom() ? 2 : 1, noise.level());
        } else {
            track.visit(centre.point(), centre.value(), 1, noise.level());
        }
        return IntStream.range(0, n)
                .mapToObj(k -> LineFit.of(atCentre, values, LineFit.SAMPLES * k, noise::levelOver, model.noiseKept()))
                .toArray(LineFit[]::new);
    }

    /**
     * Returns what the gradient's error may cost: the model's value at the step that a gradient with a simulated error
     * would give. Unlike a formula, this knows that an error against an active bound or constraint costs nothing.
     */
    private double lossToGradientError() {
        DenseQuadratic quadratic = model.quadratic();
        double[] error = evaluator.random().direction(n);
        double[] disturbed = Vectors.plus(quadratic.gradient(), Math.sqrt(n) * model.gradientError(), error);
        Step step = solve(new DenseQuadratic(disturbed, quadratic.hessian()));
        return Math.max(0, quadratic.change(ellipsoid.metric().step(centre.point(), step.end())));
    }

    /** Moves to the model's minimizer unless that is clearly worse, and returns the decrease that was promised. */
    private double takeStep() {
        double promised = 0;
        for (int attempt = 0; attempt < MAX_TRIALS; attempt++) {
            Step step = solve(model.quadratic());
            promised = Math.max(promised, step.decrease());
            boolean snaps = attempt == 0 && !evaluator.isConstrained();
            Sample trial = evaluator.evaluate(snaps ? ellipsoid.correctedAtBounds(step.end()) : step.end());
            if (track.accepts(trial, noise.level())) {
                boolean asPromised = centre.value() - trial.value() > 0.3 * step.decrease() - 2 * noise.level();
                radius = step.length() > 0.9 * radius && asPromised ? Math.min(10, 1.5 * radius) : radius;
                model.moveBy(ellipsoid.metric().step(centre.point(), trial.point()));
                centre = trial;
                lastStep = step;
                break;
            }
            radius = Math.max(0.4 * step.length(), 1e-3);
        }
        radius = Math.max(radius, LEAST_RADIUS);
        return promised;
    }

    private Step solve(DenseQuadratic quadratic) {
        return steps.solve(quadratic, centre.point(), ellipsoid.metric(), radius, null);
    }
}
