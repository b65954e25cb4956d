package dev.chorda.internal.method;

import dev.chorda.internal.numerics.design.Scout;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Looks for a point with a value, around a start that has none, or that is alone. A function is often undefined just at zero. */
public final class StartSearch {
    private StartSearch() {}

    /** Returns the best of the nearest that it finds within the cheap constraints, or null. */
    public static @Nullable Sample around(Context context, double[] start) {
        for (List<double[]> look :
                Scout.around(context.space(), start, context.settings().seed())) {
            Sample[] samples = context.evaluator()
                    .evaluateAll(look.stream()
                            .map(point -> FeasibleStart.repaired(context, Sample.unevaluated(point))
                                    .point())
                            .filter(context.constraints()::admits)
                            .toArray(double[][]::new));
            Optional<Sample> best = Arrays.stream(samples)
                    .filter(sample -> !sample.failed())
                    .min(Comparator.comparingDouble(context::shortfall).thenComparingDouble(Sample::value));
            if (best.isPresent()) {
                return best.get();
            }
        }
        return null;
    }
}
