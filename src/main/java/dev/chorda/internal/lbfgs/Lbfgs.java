package dev.chorda.internal.lbfgs;

import dev.chorda.Termination;
import dev.chorda.internal.difference.DirectSearch;
import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.difference.NoiseMeter;
import dev.chorda.internal.difference.Probe;
import dev.chorda.internal.difference.TailAverage;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.Sample;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * FD-L-BFGS: Xuan (2023), sections 2.2 and 3.4.2. It takes the values to be exact until progress stops, then asks why,
 * and hands over to {@link NoisyDescent} if the answer is noise.
 */
public final class Lbfgs implements Method {
    /** Twice the relative interval of a forward difference, whose bias hides any shorter step. */
    private static final double FORWARD_RESOLUTION = 3e-08;

    private final LbfgsSettings settings;
    private boolean yields;
    private @Nullable Descent descent;

    public Lbfgs(LbfgsSettings settings) {
        this.settings = settings;
    }

    /** Makes it a stage that leaves the rest to another: it ends as soon as it finds a kink, a plateau or noise. */
    public Lbfgs yielding() {
        yields = true;
        return this;
    }

    @Override
    public Termination minimize(Evaluator evaluator) {
        evaluator.findings().recordStage("fd-lbfgs", "asked for");
        return minimize(evaluator, evaluator.start());
    }

    /** Runs as a stage. */
    public Termination minimize(Evaluator evaluator, Sample start) {
        descent = new Descent(evaluator, start);
        return descent.run();
    }

    /** Returns where the last run ended. */
    public Sample end() {
        return ended().iterate;
    }

    /** Returns what the last run found when it last measured the noise. */
    public Noise noise() {
        return ended().noise;
    }

    private Descent ended() {
        if (descent == null) {
            throw new IllegalStateException("the method has not run");
        }
        return descent;
    }

    /** The state of one run. */
    private final class Descent {
        /** Stalls in a row that direct search may end. More show a function for another method. */
        private static final int MAX_RESCUES = 50;

        private static final int MAX_NOISY_SPELLS = 5;

        private final Evaluator evaluator;
        private final GradientSource gradients;
        private final InverseHessian inverseHessian;
        private final double firstValue;
        private Sample iterate;
        private Noise noise;
        private @Nullable Sample lastStall;
        private long failuresAtLastStall;
        private int rescues;
        private boolean repeatsAgree;

        Descent(Evaluator evaluator, Sample start) {
            this.evaluator = evaluator;
            gradients = new GradientSource(evaluator, settings);
            double[] units = evaluator.space().balancedUnits();
            inverseHessian = new InverseHessian(
                    settings.memory(), Arrays.stream(units).map(Vectors::square).toArray());
            iterate = start;
            firstValue = iterate.value();
            noise = Noise.known(evaluator, evaluator.settings().noiseLevel(), iterate.value());
            repeatsAgree = evaluator.settings().knowsNoise();
        }

        Termination run() {
            if (!noise.isReal()) {
                descend(gradients.at(iterate));
            }
            if (yields && noise.isReal()) {
                return Termination.STALLED;
            }
            // Noise that is relative to the value fades as the value nears zero.
            for (int spell = 0; spell < MAX_NOISY_SPELLS && noise.isReal(); spell++) {
                NoisyDescent noisy = underNoise(noise);
                iterate = noisy.run(evaluator.settings().refines());
                noise = noisy.noise();
                if (noise.isReal()) {
                    break;
                }
                TailAverage.withdraw(evaluator);
                descend(restart(true));
            }
            if (noise.kind() == Noise.Kind.ROUNDING && hasLostDigits()) {
                underNoise(Noise.given(Math.ulp(iterate.value()) / 2, iterate.value()))
                        .run(false);
                TailAverage.withdraw(evaluator);
                iterate = evaluator.best();
            }
            return rescues > MAX_RESCUES ? Termination.STALLED : Termination.CONVERGED;
        }

        private NoisyDescent underNoise(Noise level) {
            return new NoisyDescent(evaluator, gradients, inverseHessian, iterate, level, settings.stepTolerance());
        }

        /** Under a large constant term, a step can be right although its decrease is too small to show in the value. */
        private boolean hasLostDigits() {
            double variation = Math.max(firstValue - iterate.value(), 1 / Vectors.maxNorm(inverseHessian.diagonal()));
            return inverseHessian.isScaled() && Math.ulp(iterate.value()) > 1e-12 * variation;
        }

        /** Iterates on values that it takes to be exact, until it converges or finds noise. */
        private void descend(Gradient first) {
            Gradient gradient = first;
            while (gradient != null) {
                Sample previous = iterate;
                long before = evaluator.ledger().evaluations();
                Ray ray = Ray.quasiNewton(evaluator, previous, gradient.values(), inverseHessian);
                iterate = search(ray, gradient);
                evaluator.finishIteration();
                if (hasStruggled(ray, evaluator.ledger().evaluations() - before) && findsRandomNoise()) {
                    return;
                }
                gradient = hasProgressed(previous) ? learn(previous, gradient) : recover();
            }
        }

        private Gradient learn(Sample previous, Gradient old) {
            Gradient gradient = gradients.at(iterate);
            inverseHessian.add(
                    Vectors.plus(iterate.point(), -1, previous.point()),
                    Vectors.plus(gradient.values(), -1, old.values()));
            return gradient;
        }

        private Sample search(Ray ray, Gradient gradient) {
            if (!(ray.slope() < 0)) {
                return iterate;
            }
            // No step much shorter than the intervals can be trusted to a one-sided gradient.
            double floor = gradient.isCentred() ? 1e-4 * settings.stepTolerance() : FORWARD_RESOLUTION / 3;
            double shortest = Vectors.clamp(floor / ray.relativeSpeed(), Double.MIN_NORMAL, 1);
            shortest = inverseHessian.isScaled() ? Math.max(shortest, 1e-10) : shortest;
            return settings.alwaysBisects()
                    ? BisectionSearch.search(ray, gradient, 0, shortest)
                    : InterpolatingSearch.search(ray, shortest);
        }

        private boolean hasStruggled(Ray ray, long trials) {
            return trials >= 4 && ray.origin().value() - iterate.value() <= -Ray.SUFFICIENT_DECREASE * ray.slope();
        }

        /** Repeats one evaluation, once in a run. Under random noise, lucky values could pass for progress. */
        private boolean findsRandomNoise() {
            if (!repeatsAgree) {
                repeatsAgree = true;
                Noise random = new NoiseMeter(Probe.objective(evaluator), evaluator.random())
                        .randomNoise(iterate.point(), new double[] {iterate.value()});
                noise = random == null ? noise : random;
            }
            return noise.isReal();
        }

        private boolean hasProgressed(Sample previous) {
            double decrease = previous.value() - iterate.value();
            double level = Math.max(Math.abs(previous.value()), Math.abs(iterate.value()));
            if (decrease
                    <= settings.absoluteTolerance() + (settings.relativeTolerance() + 2 * Vectors.EPSILON) * level) {
                return false;
            }
            boolean centred = gradients.stencil().isCentred();
            for (int i = 0; i < evaluator.dimension(); i++) {
                double unit = evaluator.space().accuracyUnit(i);
                double size = Math.max(unit, Math.abs(iterate.point()[i]));
                double least = Math.max(
                        settings.stepTolerance() * unit, (centred ? 4 * Vectors.EPSILON : FORWARD_RESOLUTION) * size);
                if (Math.abs(iterate.point()[i] - previous.point()[i]) > least) {
                    return true;
                }
            }
            return false;
        }

        /** Tries the remedies for a stall, from the cheapest. Returns the gradient to go on with, or null to end. */
        private @Nullable Gradient recover() {
            boolean isNewPlace = lastStall == null || hasProgressed(lastStall);
            lastStall = iterate;
            if (isNewPlace) {
                noise = NoiseMeter.measure(evaluator, iterate, NoiseMeter.DEFAULT_SPACING);
                if (noise.isReal() || (yields && noise.kind() != Noise.Kind.ROUNDING)) {
                    return null;
                }
            }
            boolean blocked =
                    evaluator.ledger().failures() > failuresAtLastStall || noise.kind() != Noise.Kind.ROUNDING;
            if (!gradients.stencil().isCentred() && gradients.refine(iterate)) {
                return restart(false);
            }
            if (blocked && rescues <= MAX_RESCUES) {
                failuresAtLastStall = evaluator.ledger().failures();
                Sample stuck = iterate;
                iterate = DirectSearch.improve(evaluator, stuck, 4 * noise.level(), settings.stepTolerance());
                if (hasProgressed(stuck)) {
                    return ++rescues > MAX_RESCUES ? null : restart(true);
                }
            }
            return isNewPlace ? restart(true) : null;
        }

        private Gradient restart(boolean forget) {
            Gradient gradient = gradients.adaptAt(iterate, noise);
            if (forget) {
                inverseHessian.forgetPairs();
            }
            inverseHessian.useCurvatures(gradient.curvatures());
            return gradient;
        }
    }
}
