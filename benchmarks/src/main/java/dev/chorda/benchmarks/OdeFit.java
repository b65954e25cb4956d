package dev.chorda.benchmarks;

import dev.chorda.hipparchus.OnBudget;
import dev.chorda.hipparchus.Optimizers;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;

/**
 * Noise that nobody added: fitting an ODE's rates through an adaptive integrator at a loose tolerance. The loose
 * integrator also has a bias, so an answer is judged by the misfit of an accurate one.
 */
public final class OdeFit {
    private static final int STARTS = 11;

    private OdeFit() {}

    /** Prints the median log10 of the accurate misfit's gap, for each model, tolerance and solver. */
    public static void main(String[] arguments) {
        for (OdeModel model : List.of(OdeModel.KINETICS, OdeModel.PREDATION)) {
            double least = leastMisfit(model);
            for (double tolerance : new double[] {1e-2, 1e-3, 1e-4}) {
                System.out.printf(Locale.ROOT, "%s, tolerance %.0e:", model.name, tolerance);
                for (String solver :
                        List.of("auto", "newuoa", "hipparchus-bobyqa", "hipparchus-cmaes", "hipparchus-powell")) {
                    double[] gaps = IntStream.rangeClosed(1, STARTS)
                            .mapToDouble(
                                    seed -> model.misfit(fit(model, solver, tolerance, seed), OdeModel.TIGHT) - least)
                            .sorted()
                            .toArray();
                    System.out.printf(Locale.ROOT, "  %s %.2f", solver, StrictMath.log10(gaps[STARTS / 2]));
                }
                System.out.println();
            }
        }
    }

    static double leastMisfit(OdeModel model) {
        return Stream.of("newuoa", "hipparchus-bobyqa")
                .mapToDouble(solver -> model.misfit(fit(model, solver, OdeModel.TIGHT, 1), OdeModel.TIGHT))
                .min()
                .orElseThrow();
    }

    /** Starts up to a tenth off in each rate. A solver that throws is credited with its lowest point. */
    static double[] fit(OdeModel model, String solver, double tolerance, int seed) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        double[] start = Arrays.stream(model.trueRates)
                .map(rate -> rate * (0.9 + 0.2 * random.nextDouble()))
                .toArray();
        NavigableMap<Double, double[]> seen = new TreeMap<>();
        MultivariateFunction objective = rates -> {
            double value = model.misfit(rates, tolerance);
            seen.put(value, rates.clone());
            return value;
        };
        SimpleBounds box = new SimpleBounds(
                Arrays.stream(model.trueRates).map(rate -> 0.7 * rate).toArray(),
                Arrays.stream(model.trueRates).map(rate -> 1.4 * rate).toArray());
        try {
            return Optimizers.create(solver, MultivariateOptimizer.class)
                    .optimize(
                            new ObjectiveFunction(objective),
                            new InitialGuess(start),
                            box,
                            GoalType.MINIMIZE,
                            new MaxEval(2000),
                            OnBudget.RETURN_BEST)
                    .getPoint();
        } catch (MathIllegalStateException spentOrFailed) {
            return seen.firstEntry().getValue();
        }
    }
}
