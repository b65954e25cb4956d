package dev.chorda.internal.method.regression;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DenseQuadratic;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.numerics.subproblem.Step;
import dev.chorda.internal.numerics.subproblem.StepSolver;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Goes below the noise. A method that compares single values stalls at a gap near the noise level, whereas the error of
 * a regression falls with the size of the signal and the number of samples. Each round samples n conjugate lines across
 * an ellipsoid in one batch, fits a polynomial along each, corrects a quadratic model, and takes that model's step. A
 * round costs about 6n evaluations and O(n³) time.
 */
final class Refinement {

    /** Principal axes measure the small curvatures, which matter most; random frames find how the axes should turn. */
    private static final int ROUNDS_PER_PRINCIPAL_FRAME = 3;

    private static final int MAX_TRIALS = 8;

    /** In lengths of the ellipsoid. Steps this short change the gradient too little for the model to mispredict it. */
    private static final double LEAST_RADIUS = 0.05;

    /** A method that ranks values starts well where its samples lie this many deviations above the centre. */
    private static final double RANKING_RISE = 10;

    /** Beyond this multiple of a sum of squares, the noise has grown as fast as the signal. */
    private static final double AMPLE_FOR_SQUARES = 20;

    /** A step to the edge of the radius that gains this share of its promise, noise aside, lets the radius grow. */
    private static final double KEPT_PROMISE = 0.3;

    /** Of the radius: the solver of the steps reaches it only roughly. */
    private static final double EDGE = 0.9;

    /** The radius grows slowly, since one noisy value is weak evidence. */
    private static final double EXPANSION = 1.5;

    /** In lengths of the ellipsoid: the model says nothing of what lies further out. */
    private static final double LARGEST_RADIUS = 10;

    /** Of a step that was clearly worse: all trials together then span three decades. */
    private static final double SHRINKAGE = 0.4;

    /** In lengths of the ellipsoid: where those three decades end. */
    private static final double SHORTEST_TRIAL = 1e-3;

    private final Context context;
    private final StepSolver steps;
    private final int n;
    private final FilteredModel model;
    private final Ellipsoid ellipsoid;
    private final Handover from;
    private final NoiseTracker noise;
    private final Track track;
    private final Outlook outlook = new Outlook();
    private Sample centre;

    private double radius = 1;

    /** The estimated gap to the minimum, averaged over the last few rounds. */
    private double gap;

    Refinement(Context context, StepSolver steps, Handover from, Metric metric) {
        this.context = context;
        this.steps = steps;
        this.from = from;
        this.centre = from.centre();
        this.n = context.dimension();
        this.model = new FilteredModel(n);
        this.ellipsoid = new Ellipsoid(context, model, metric, centre.point());
        this.noise = from.noise();
        this.track = new Track(context);
    }

    /** Refines, proposing answers as it goes. If it yields, it gives up on a function that no polynomial fits. */
    Outcome refine(boolean yields) {
        long first = context.evaluator().count();
        for (int round = 0; context.evaluator().count() < first + noise.allowance(); round++) {
            boolean principal = round % ROUNDS_PER_PRINCIPAL_FRAME == 0;
            ellipsoid.fitAround(centre.point(), noise.level(), principal);
            double[][] frame = principal ? model.principalAxes().vectors() : randomFrame();
            LineFit[] lines = sampleLines(frame);

            if (!model.update(frame, lines, levelOver(ampleRise()))) {
                break;
            }
            double loss = lossToGradientError() + takeStep();
            gap = round == 0 ? loss : (gap + loss) / 2;
            track.propose(centre, ellipsoid.metric(), model.quadratic().hessian(), noise.level());
            context.finishIteration();
            // The gap is itself noisy, so ask for half, lest a lucky round end the run.
            if (round > 1 && gap <= noise.wantedGap(noise.level(), centre.value()) / 2) {
                break;
            }
            outlook.add(track.lastValue(), loss, lines);
            boolean early = context.evaluator().count() < first + noise.allowance() / 4; // The next has its own.
            if (yields && early && outlook.isHopeless(noise.level())) {
                return handOver().ending(Ending.MISFIT, "no polynomial fits where the function shows above the noise");
            }
            ellipsoid.reshape(frame, lines, noise.level(), ampleRise());
            noise.follow(centre);
            if (!noise.isPresent()) { // Noise that is relative to the value fades as the value nears zero.
                return from.at(centre).ending(Ending.DESCENT, "the noise has faded");
            }
        }
        return from.at(context.leader()).ending(Ending.REFINED, Outcome.REFINED);
    }

    /**
     * Returns the noise over a line along which the function rises this much. Squaring magnifies a residual's noise.
     */
    private double levelOver(double rise) {
        return context.outputs().residuals() && rise > 0
                ? noise.level() * Math.sqrt(1 + rise / (2 * sumOfSquares()))
                : noise.level();
    }

    /** Returns the rise beyond which a longer line gains too little to risk its bias. */
    private double ampleRise() {
        double ample = FilteredModel.AMPLE_RISE * noise.level();
        return context.outputs().residuals() ? Math.min(ample, AMPLE_FOR_SQUARES * sumOfSquares()) : ample;
    }

    private double sumOfSquares() {
        return Math.max(centre.value(), noise.level());
    }

    /** Returns the answer, with the model's principal axes cut to where the function just shows above the noise. */
    private Handover handOver() {
        SymmetricEigen principal = model.principalAxes();
        List<double[]> axes = new ArrayList<>(ellipsoid.movesOffBounds(RANKING_RISE / n));
        for (int k = 0; k < n; k++) {
            double squared =
                    2 * RANKING_RISE * noise.level() / (n * Math.abs(principal.values()[k]));
            double[] axis = ellipsoid.metric().displacement(principal.vectors()[k]);
            Vectors.scale(Math.min(1, Math.sqrt(squared)), axis);
            axes.add(axis);
        }
        return from.at(context.leader()).shaped(axes.toArray(double[][]::new));
    }

    /** Returns an orthonormal basis that is uniform over all of them. */
    private double[][] randomFrame() {
        double[][] frame = new double[n][];
        double[] overlaps = new double[n];
        for (int k = 0; k < n; k++) {
            frame[k] = context.random().direction(n);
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
        double[] values = context.evaluator().sampler().values(onLines + 2, (i, point) -> {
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
                .mapToObj(k -> LineFit.of(atCentre, values, LineFit.SAMPLES * k, this::levelOver, model.noiseKept()))
                .toArray(LineFit[]::new);
    }

    /**
     * Returns what the gradient's error may cost: the model's value at the step that a gradient with a simulated error
     * would give. Unlike a formula, this knows that an error against an active bound or constraint costs nothing.
     */
    private double lossToGradientError() {
        DenseQuadratic quadratic = model.quadratic();
        double[] error = context.random().direction(n);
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
            double[] snapped = attempt == 0 ? ellipsoid.correctedAtBounds(step.end()) : step.end();
            Sample trial = context.evaluator().evaluate(context.ranking().meetsCheap(snapped) ? snapped : step.end());
            if (track.accepts(trial, noise.level())) {
                boolean asPromised =
                        centre.value() - trial.value() > KEPT_PROMISE * step.decrease() - 2 * noise.level();
                radius = step.length() > EDGE * radius && asPromised
                        ? Math.min(LARGEST_RADIUS, EXPANSION * radius)
                        : radius;
                model.moveBy(ellipsoid.metric().step(centre.point(), trial.point()));
                centre = trial;

                break;
            }
            radius = Math.max(SHRINKAGE * step.length(), SHORTEST_TRIAL);
        }
        radius = Math.max(radius, LEAST_RADIUS);
        return promised;
    }

    private Step solve(DenseQuadratic quadratic) {
        return steps.solve(quadratic, centre.point(), ellipsoid.metric(), radius, null);
    }
}
