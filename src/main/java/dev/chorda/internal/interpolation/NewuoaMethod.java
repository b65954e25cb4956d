package dev.chorda.internal.interpolation;

import dev.chorda.Termination;
import dev.chorda.internal.run.Checks;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.WarmStart;

/** The {@code newuoa} solver. */
public record NewuoaMethod(NewuoaSettings settings) implements Method {
    @Override
    public void check(String name, Evaluator evaluator) {
        Method.super.check(name, evaluator);
        int n = evaluator.dimension();
        Checks.fitsInMemory(name, n, SampleSet.doublesNeeded(n, settings.capacity(n)), "fd-lbfgs");
    }

    @Override
    public Termination minimize(Evaluator evaluator) {
        new NewuoaStage(evaluator, settings, new NoiseWatch(evaluator)).minimize(WarmStart.cold(evaluator));
        return Termination.CONVERGED;
    }
}
