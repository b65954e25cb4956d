package dev.chorda.benchmarks;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;

/** An ODE whose rates are to be fitted to ten observations of its state, through Dormand and Prince's 5(4) pair. */
final class OdeModel {
    /** The tolerance of an integration that counts as exact. */
    static final double TIGHT = 1e-11;

    private static final int OBSERVATIONS = 10;

    /** Its few long steps change rarely with the rates, so the integrator's error is mostly a bias, with some jumps. */
    static final OdeModel PREDATION = new OdeModel(
            "Lotka-Volterra",
            (k, y) -> new double[] {y[0] * (k[0] - k[1] * y[1]), y[1] * (k[3] * y[0] - k[2])},
            new double[] {1.5, 1, 3, 1},
            new double[] {1, 1},
            0);

    /**
     * A ⇌ B quickly, B → C and C → D slowly, measured with errors. Stability limits the steps, and the control hunts
     * around that limit.
     */
    static final OdeModel KINETICS = new OdeModel(
            "Stiff kinetics",
            (k, y) ->
                    new double[] {k[0] * y[1] - 30 * y[0], 30 * y[0] - (k[0] + k[1]) * y[1], k[1] * y[1] - k[2] * y[2]},
            new double[] {20, 0.4, 0.3},
            new double[] {1, 0, 0},
            0.02);

    private interface Dynamics {
        double[] derivatives(double[] rates, double[] state);
    }

    final String name;
    final double[] trueRates;
    private final Dynamics dynamics;
    private final double[] firstState;
    private final double[] data;

    private OdeModel(String name, Dynamics dynamics, double[] trueRates, double[] firstState, double measurementError) {
        this.name = name;
        this.dynamics = dynamics;
        this.trueRates = trueRates;
        this.firstState = firstState;
        Random random = new Random(1);
        data = Arrays.stream(observe(trueRates, TIGHT))
                .map(exact -> exact + measurementError * random.nextGaussian())
                .toArray();
    }

    /** Returns the sum of the squared residuals. */
    double misfit(double[] rates, double tolerance) {
        double[] model;
        try {
            model = observe(rates, tolerance);
        } catch (MathIllegalArgumentException blownUp) {
            return 1e6; // A loose step can make a population negative. The stock solvers cannot take NaN.
        }
        return IntStream.range(0, model.length)
                .mapToDouble(k -> (model[k] - data[k]) * (model[k] - data[k]))
                .sum();
    }

    private double[] observe(double[] rates, double tolerance) {
        int size = firstState.length;
        OrdinaryDifferentialEquation equation = new OrdinaryDifferentialEquation() {
            @Override
            public int getDimension() {
                return size;
            }

            @Override
            public double[] computeDerivatives(double time, double[] y) {
                return dynamics.derivatives(rates, y);
            }
        };
        DormandPrince54Integrator integrator = new DormandPrince54Integrator(1e-10, 10, tolerance, tolerance);
        ODEState state = new ODEState(0, firstState);
        double[] states = new double[size * OBSERVATIONS];
        for (int k = 0; k < OBSERVATIONS; k++) {
            state = integrator.integrate(equation, state, k + 1);
            System.arraycopy(state.getPrimaryState(), 0, states, size * k, size);
        }
        return states;
    }
}
