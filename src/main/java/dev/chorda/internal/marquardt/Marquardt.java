package dev.chorda.internal.marquardt;

import dev.chorda.Termination;
import dev.chorda.internal.difference.Differences;
import dev.chorda.internal.difference.DirectSearch;
import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.difference.NoiseMeter;
import dev.chorda.internal.difference.NoiseTracker;
import dev.chorda.internal.difference.Probe;
import dev.chorda.internal.difference.Stencil;
import dev.chorda.internal.difference.TailAverage;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.marquardt.TrustRegion.Trial;
import dev.chorda.internal.run.Checks;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.Sample;
import java.util.Arrays;

/**
 * FD Levenberg-Marquardt: Xuan (2023), section 2.3, in the trust-region form of Moré (1978). It takes the residuals to
 * be exact until its steps fail, and then asks why.
 */
public final class Marquardt implements Method {
    public static final double DEFAULT_STEP_TOLERANCE = 1e-8;

    /** A Gauss-Newton step that promises less than this share of the sum of squares is not worth a Jacobian. */
    private static final double VALUE_TOLERANCE = 1e-9;

    private static final int MAX_STALLS = 30;

    /** Under noise, this many steps that promise less than the noise end the descent. */
    private static final int PATIENCE = 4;

    /** Under noise the intervals are fitted again once in this many Jacobians. */
    private static final int ADAPTATION_PERIOD = 4;

    private final double stepTolerance;

    public Marquardt(double stepTolerance) {
        this.stepTolerance = stepTolerance;
    }

    @Override
    public void check(String name, Evaluator evaluator) {
        Method.super.check(name, evaluator);
        Checks.require(
                evaluator.outputs().residuals(),
                "%s needs the residuals, and not only their sum of squares; give them, or use auto",
                name);
        int n = evaluator.dimension();
        Checks.fitsInMemory(name, n, 8.0 * n * n, "fd-lbfgs");
    }

    @Override
    public Termination minimize(Evaluator evaluator) {
        evaluator.findings().recordStage("fd-lm", "asked for");
        return new Fit(evaluator, evaluator.start()).run();
    }

    /** The state of one run. */
    private final class Fit {
        private final Evaluator evaluator;
        private final Probe probe;
        private final NoiseMeter meter;
        private final Differences differences;
        private final TrustRegion region;
        private Noise noise;
        private boolean repeatsAgree;
        private int jacobians;

        Fit(Evaluator evaluator, Sample start) {
            this.evaluator = evaluator;
            probe = Probe.residuals(evaluator);
            meter = new NoiseMeter(probe, evaluator.random());
            differences = new Differences(probe, Stencil.FORWARD, true);
            region = new TrustRegion(evaluator, start);
            double[] levels = new double[start.outputs().length];
            repeatsAgree = evaluator.settings().knowsNoise();
            Arrays.fill(levels, repeatsAgree ? evaluator.settings().noiseLevel() : 0);
            noise = new Noise(levels[0] > 0 ? Noise.Kind.RANDOM : Noise.Kind.ROUNDING, levels, start.outputs(), 0);
        }

        Termination run() {
            boolean converged = !noise.isReal() && descend(false);
            for (int stalls = 0; !converged && !noise.isReal(); stalls++) {
                if (stalls == MAX_STALLS) {
                    return Termination.STALLED;
                }
                converged = recover(stalls);
            }
            if (noise.isReal()) {
                fitUnderNoise();
            }
            return Termination.CONVERGED;
        }

        /** Iterates on exact residuals. Returns true if it converges, and false if it stalls or finds noise. */
        private boolean descend(boolean adapting) {
            double firstValue = region.iterate().value();
            for (boolean first = true; ; first = false) {
                linearize(adapting && first);
                Sample base = region.iterate();
                // A Jacobian of noise makes the step tiny too, but does not make the residuals vanish.
                boolean fitsExactly = base.value() < 1e-12 * firstValue && isNegligible(region.gaussNewtonStep());
                if (fitsExactly || region.promise() <= VALUE_TOLERANCE * base.value()) {
                    region.tryStep(0);
                    return base.value() == 0 || !region.hasEmptyColumn();
                }
                Trial trial = region.tryStep(0);
                while (!trial.accepted() && !isNegligible(trial.step()) && !findsRandomNoise(trial)) {
                    trial = region.tryStep(0);
                }
                evaluator.finishIteration();
                if (noise.isReal() || isNegligible(trial.step()) || findsRandomNoise(trial)) {
                    return false;
                }
                region.followWithSecantSteps(trial);
                if (region.iterate().value() < 1e-12 * firstValue
                        && isClose(base)
                        && isNegligible(region.gaussNewtonStep())) {
                    return true;
                }
            }
        }

        /** Returns whether the Jacobian at a sample is still good enough for the iterate's standard errors. */
        private boolean isClose(Sample sample) {
            return Vectors.maxNorm(Vectors.plus(region.iterate().point(), -1, sample.point())) < 1e-3;
        }

        private boolean isNegligible(double[] step) {
            double[] x = region.iterate().point();
            for (int i = 0; i < x.length; i++) {
                double least = stepTolerance * evaluator.space().accuracyUnit(i) + 4 * Vectors.EPSILON * Math.abs(x[i]);
                if (Math.abs(step[i]) > least) {
                    return false;
                }
            }
            return true;
        }

        /** Repeats one evaluation, once in a run, when a short step has done far less well than it should. */
        private boolean findsRandomNoise(Trial trial) {
            Sample centre = region.iterate();
            if (!repeatsAgree
                    && trial.ratio() < 0.5
                    && Vectors.maxNorm(trial.step()) < 1e-2 * Math.max(1, Vectors.maxNorm(centre.point()))) {
                repeatsAgree = true;
                Noise random = meter.randomNoise(centre.point(), centre.outputs());
                noise = random == null ? noise : random;
            }
            return noise.isReal();
        }

        /** Measures the noise, and goes on with central differences that fit it. Returns whether that is the end. */
        private boolean recover(int earlierStalls) {
            Sample stalled = region.iterate();
            if (!evaluator.settings().knowsNoise()) {
                noise = meter.measure(stalled.point(), stalled.outputs(), NoiseMeter.DEFAULT_SPACING);
            }
            if (noise.isReal()) {
                return false;
            }
            if (earlierStalls > 0
                    && (noise.kind() != Noise.Kind.ROUNDING
                            || evaluator.ledger().failures() > 0)) {
                region.moveTo(DirectSearch.improve(evaluator, stalled, 1e-9 * stalled.value(), stepTolerance));
            }
            differences.use(Stencil.CENTRAL, stalled.point());
            region.reset();
            long failures = evaluator.ledger().failures();
            boolean converged = descend(true);
            boolean mayBeBlocked = earlierStalls == 0 && evaluator.ledger().failures() > failures;
            return converged || (!mayBeBlocked && region.iterate().value() >= (1 - 1e-9) * stalled.value());
        }

        private void linearize(boolean adapting) {
            Sample centre = region.iterate();
            region.linearize(
                    adapting
                            ? differences.adaptAt(centre.point(), centre.outputs(), smoothed(noise))
                            : differences.at(centre.point(), centre.outputs()));
        }

        /** The residuals are summed as equals, so each is judged against at least their common level. */
        private static Noise smoothed(Noise noise) {
            double common = rootMeanSquare(noise.levels());
            double[] levels = Arrays.stream(noise.levels())
                    .map(level -> Math.max(level, common))
                    .toArray();
            return new Noise(noise.kind(), levels, noise.means(), noise.repeats());
        }

        private static double rootMeanSquare(double[] x) {
            return Vectors.norm(x) / Math.sqrt(x.length);
        }

        private void fitUnderNoise() {
            NoiseTracker tracker = new NoiseTracker(evaluator, probe, noise);
            differences.use(Stencil.CENTRAL, region.iterate().point());
            region.reset();
            for (int idle = 0; idle < PATIENCE; ) {
                Trial trial = stepUnderNoise(tracker);
                TailAverage.nominate(evaluator, region.iterate(), valueNoise());
                idle += trial.predicted() < 2 * valueNoise() || isNegligible(trial.step()) ? 1 : 0;
            }
            evaluator.findings().markConverged();
            if (evaluator.settings().refines() && noise.isReal()) {
                refine(tracker);
            }
            if (!noise.isReal()) {
                TailAverage.withdraw(evaluator);
            } else if (noise.kind() == Noise.Kind.REPEATABLE) {
                DirectSearch.settle(evaluator, evaluator.answer());
            }
        }

        /** Averages the iterates, which scatter with the noise in both the residuals and the Jacobian. */
        private void refine(NoiseTracker tracker) {
            TailAverage average = new TailAverage(evaluator);
            differences.use(Stencil.CENTRAL_4_POINT, region.iterate().point());
            jacobians = 0;
            while (noise.isReal() && !average.isFinished()) {
                Trial trial = stepUnderNoise(tracker);
                average.add(region.iterate(), trial.predicted(), valueNoise());
            }
        }

        private Trial stepUnderNoise(NoiseTracker tracker) {
            boolean changed =
                    tracker.follow(region.iterate().point(), region.iterate().outputs());
            noise = tracker.noise();
            evaluator.findings().recordNoiseLevel(valueNoise());
            linearize(jacobians++ % ADAPTATION_PERIOD == 0 || changed);
            Trial trial = region.tryStep(slack());
            for (int rejections = 0; !trial.accepted() && rejections < 8; rejections++) {
                trial = region.tryStep(slack());
            }
            if (!trial.accepted()) { // The iterate's value was luckier than any slack allows.
                Sample again = evaluator.evaluate(region.iterate().point());
                region.moveTo(again.failed() ? region.iterate() : again);
            }
            evaluator.finishIteration();
            return trial;
        }

        private double slack() {
            return 2 * Differences.BOUND_PER_DEVIATION * valueNoise();
        }

        /** Returns the standard deviation of Σ (rⱼ + eⱼ)², for independent normal eⱼ, from the observed residuals. */
        private double valueNoise() {
            double[] residuals = region.iterate().outputs();
            double[] parts = new double[residuals.length];
            for (int j = 0; j < parts.length; j++) {
                double variance = Vectors.square(noise.levels()[j]);
                double trueSquare = Math.max(0, Vectors.square(residuals[j]) - variance);
                parts[j] = noise.levels()[j] * Math.sqrt(4 * trueSquare + 2 * variance);
            }
            return Vectors.norm(parts);
        }
    }
}
