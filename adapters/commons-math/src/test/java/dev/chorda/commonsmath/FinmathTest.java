package dev.chorda.commonsmath;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.Random;
import net.finmath.optimizer.Optimizer;
import net.finmath.optimizer.OptimizerFactory;
import net.finmath.optimizer.OptimizerFactoryCMAES;
import net.finmath.timeseries.HistoricalSimulationModel;
import net.finmath.timeseries.TimeSeries;
import net.finmath.timeseries.TimeSeriesFromArray;
import net.finmath.timeseries.models.parametric.ARMAGARCH;
import net.finmath.timeseries.models.parametric.DisplacedLognormalARMAGARCH;
import net.finmath.timeseries.models.parametric.DisplacedLognormalGJRGARCH;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.apache.commons.math3.random.MersenneTwister;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** finmath extends {@code CMAESOptimizer} in four places, and passes neither objective, start, goal nor budget. */
class FinmathTest {
    /** finmath leaves some generators unseeded, and its likelihoods have several maxima. */
    @SuppressWarnings("serial")
    public static final class Seeded extends MersenneTwister {
        public Seeded() {
            this(1);
        }

        public Seeded(int seed) {
            super(seed);
        }
    }

    private static Class<?> using(Class<?> optimizer, Class<?> user) throws ClassNotFoundException {
        return new Swapped(user.getName(), Map.of(CMAESOptimizer.class, optimizer, MersenneTwister.class, Seeded.class))
                .loadClass(user.getName());
    }

    /** Prices whose returns follow a GARCH(1, 1) process. */
    private static TimeSeries prices() {
        Random random = new Random(3);
        double[] times = new double[200];
        double[] prices = new double[times.length];
        prices[0] = 100;
        double variance = 1e-4;
        for (int day = 1; day < times.length; day++) {
            double change = Math.sqrt(variance) * random.nextGaussian();
            variance = 1e-5 + 0.15 * change * change + 0.75 * variance;
            times[day] = day;
            prices[day] = prices[day - 1] * StrictMath.exp(change);
        }
        return new TimeSeriesFromArray(times, prices);
    }

    private static double likelihood(Class<?> model) throws ReflectiveOperationException {
        var fitted = (HistoricalSimulationModel)
                model.getConstructor(TimeSeries.class).newInstance(prices());
        return (Double) fitted.getBestParameters().get("Likelihood");
    }

    /** The two may end at different maxima. Half a unit of log-likelihood is a distance of one standard error. */
    @ParameterizedTest
    @ValueSource(classes = {ARMAGARCH.class, DisplacedLognormalARMAGARCH.class, DisplacedLognormalGJRGARCH.class})
    void itsTimeSeriesModelsAreAsLikely(Class<?> model) throws ReflectiveOperationException {
        double stock = likelihood(using(CMAESOptimizer.class, model));
        double ours = likelihood(using(CmaEsOptimizer.class, model));
        assertTrue(ours > stock - 0.5, ours + " and " + stock);
    }

    @Test
    void itsCalibrationFindsTheParameters() throws Exception {
        var factory = (OptimizerFactory) using(CmaEsOptimizer.class, OptimizerFactoryCMAES.class)
                .getConstructor(double.class, int.class, double[].class)
                .newInstance(1e-9, 2000, new double[] {0.01, 0.01, 0.5});
        double[] lower = {-1, -1, 0.1};
        Optimizer optimizer = factory.getOptimizer(
                (p, errors) -> {
                    for (int year = 0; year < errors.length; year++) {
                        errors[year] = p[0]
                                + p[1] * StrictMath.exp(-year / p[2])
                                - (0.04 - 0.02 * StrictMath.exp(-year / 3.0));
                    }
                },
                new double[] {0.02, 0.01, 1},
                lower,
                new double[] {1, 1, 30},
                new double[10]);
        optimizer.run();
        assertArrayEquals(new double[] {0.04, -0.02, 3}, optimizer.getBestFitParameters(), 1e-4);
        assertEquals(0, optimizer.getRootMeanSquaredError(), 1e-9);
        assertTrue(optimizer.getIterations() > 0);
    }
}
