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
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;

/**
 * Noise that nobody added: fitting the four rates of a Lotka-Volterra model through an adaptive integrator at a loose
 * tolerance. The loose integrator also has a bias, so an answer is judged by the misfit of an accurate one.
 */
public final class OdeFit {
    static final double TIGHT = 1e-11;

    private static final double[] TRUE_RATES = {1.5, 1, 3, 1};
    private static final int OBSERVATIONS = 10;
    private static final double[] DATA = populations(TRUE_RATES, TIGHT);

    private OdeFit() {}

    /** Prints the median log10 of the accurate misfit, over five starts, for each tolerance and solver. */
    public static void main(String[] arguments) {
        for (double tolerance : new double[] {1e-2, 1e-3, 1e-4}) {
            System.out.printf(Locale.ROOT, "tolerance %.0e:", tolerance);
            for (String solver : List.of(
                    "auto", "newuoa", "fd-lbfgs", "hipparchus-bobyqa", "hipparchus-cmaes", "hipparchus-powell")) {
                double[] misfits = IntStream.rangeClosed(1, 5)
                        .mapToDouble(seed -> misfit(fit(solver, tolerance, seed), TIGHT))
                        .sorted()
                        .toArray();
                System.out.printf(Locale.ROOT, "  %s %.2f", solver, StrictMath.log10(misfits[2]));
            }
            System.out.println();
        }
    }

    /** Starts up to a tenth off in each rate. A solver that throws is credited with its lowest point. */
    static double[] fit(String solver, double tolerance, int seed) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        double[] start = Arrays.stream(TRUE_RATES)
                .map(rate -> rate * (0.9 + 0.2 * random.nextDouble()))
                .toArray();
        NavigableMap<Double, double[]> seen = new TreeMap<>();
        MultivariateFunction objective = rates -> {
            double value = misfit(rates, tolerance);
            seen.put(value, rates.clone());
            return value;
        };
        SimpleBounds box = new SimpleBounds(
                Arrays.stream(TRUE_RATES).map(rate -> 0.7 * rate).toArray(),
                Arrays.stream(TRUE_RATES).map(rate -> 1.4 * rate).toArray());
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

    static double misfit(double[] rates, double tolerance) {
        double[] model;
        try {
            model = populations(rates, tolerance);
        } catch (MathIllegalArgumentException blownUp) {
            return 1e6; // A loose step can make a population negative. The stock solvers cannot take NaN.
        }
        return IntStream.range(0, model.length)
                .mapToDouble(k -> (model[k] - DATA[k]) * (model[k] - DATA[k]))
                .sum();
    }

    private static double[] populations(double[] rates, double tolerance) {
        OrdinaryDifferentialEquation predation = new OrdinaryDifferentialEquation() {
            @Override
            public int getDimension() {
                return 2;
            }

            @Override
            public double[] computeDerivatives(double time, double[] y) {
                return new double[] {y[0] * (rates[0] - rates[1] * y[1]), y[1] * (rates[3] * y[0] - rates[2])};
            }
        };
        DormandPrince54Integrator integrator = new DormandPrince54Integrator(1e-10, 10, tolerance, tolerance);
        ODEState state = new ODEState(0, new double[] {1, 1});
        double[] populations = new double[2 * OBSERVATIONS];
        for (int k = 0; k < OBSERVATIONS; k++) {
            state = integrator.integrate(predation, state, k + 1);
            System.arraycopy(state.getPrimaryState(), 0, populations, 2 * k, 2);
        }
        return populations;
    }
}
