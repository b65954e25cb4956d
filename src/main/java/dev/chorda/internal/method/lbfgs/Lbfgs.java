package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;

/**
 * FD-L-BFGS: Xuan (2023), sections 2.2 and 3.4.2. It takes the values to be exact until progress stops, then asks why,
 * and goes on by {@link NoisyDescent} if the answer is noise.
 *
 * @param yieldsToNoise whether it leaves noise to another stage instead
 */
public record Lbfgs(LbfgsSettings settings, boolean yieldsToNoise) implements Stage<Context> {
    @Override
    public String name() {
        return "fd-lbfgs";
    }

    @Override
    public Outcome run(Context context, Handover from) {
        Space space = context.space();
        NoiseTracker noise = from.noise();
        GradientSource gradients = new GradientSource(context, settings, noise);
        gradients.anticipate(from.centre().point());
        Handover at = from.at(from.start(context));
        if (settings.stepTolerance() > LbfgsSettings.DEFAULTS.stepTolerance()) {
            at = at.resolving(Vectors.of(space.dimension(), i -> settings.stepTolerance() * space.accuracyUnit(i)));
        }
        if (settings.isPublished()) { // It takes the level as known.
            noise.findsRandomNoise(at.centre());
        }
        double[] units = settings.isPublished()
                ? Vectors.of(space.dimension(), i -> 1 / space.scales()[i])
                : space.balancedUnits();
        InverseHessian inverseHessian = new InverseHessian(
                settings.memory(), Vectors.of(units.length, i -> units[i] * units[i]), settings.isPublished());
        Outcome outcome = noise.isPresent()
                ? at.ending(Ending.NOISE, "the function is noisy")
                : new ExactDescent(context, settings, gradients, inverseHessian, at).run();
        return outcome.ending() != Ending.NOISE || yieldsToNoise
                ? outcome
                : new NoisyDescent(context, gradients, inverseHessian, outcome.end(), settings).run();
    }
}
