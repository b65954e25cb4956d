package dev.chorda.benchmarks;

import static dev.chorda.benchmarks.Use.box;
import static dev.chorda.benchmarks.Use.square;

import java.util.Arrays;
import java.util.Random;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Likelihoods and fits on synthetic data. Each likelihood is a negative logarithm, less its constant. */
final class SmoothUses {
    private static final double LAST_STEP = 1e-6;
    private static final double TOLERANCE = 1e-8;

    private static final int SERIES = 8;
    private static final int LOADINGS = 2 * SERIES - 1;

    /** The exponent of the SABR model, which traders fix. */
    private static final double SABR_BETA = 0.5;

    private SmoothUses() {}

    /** ARMA(2, 1) with a mean, by the conditional likelihood with the variance concentrated out. */
    static Use arma(Random random) {
        double[] series = new double[300];
        double shock = 0;
        for (int t = 2; t < series.length; t++) {
            double next = random.nextGaussian();
            series[t] = 0.6 * series[t - 1] - 0.25 * series[t - 2] + next + 0.4 * shock;
            shock = next;
        }
        Arrays.setAll(series, t -> series[t] + 1);
        MultivariateFunction cost = p -> {
            double error = 0;
            double sum = 0;
            for (int t = 2; t < series.length; t++) {
                error = series[t] - p[3] - p[0] * (series[t - 1] - p[3]) - p[1] * (series[t - 2] - p[3]) - p[2] * error;
                sum += error * error;
            }
            return (series.length - 2) / 2.0 * (1 + StrictMath.log(sum / (series.length - 2)));
        };
        double[] lower = {-2, -1, -1, -5};
        return new Use(
                cost, null, new double[] {0.1, 0.1, 0.1, 0.5}, box(lower, 2, 1, 1, 5), 0.2, LAST_STEP, TOLERANCE);
    }

    /** The three smoothing weights of additive Holt-Winters, on twelve years of months. */
    static Use holtWinters(Random random) {
        int period = 12;
        double[] series = new double[period * period];
        double[] seasons = new double[period];
        Arrays.setAll(seasons, k -> 10 * StrictMath.sin(2 * Math.PI * k / period));
        double trueLevel = 100;
        double trueTrend = 0.5;
        for (int t = 0; t < series.length; t++) {
            double shock = 2 * random.nextGaussian();
            series[t] = trueLevel + trueTrend + seasons[t % period] + shock;
            trueLevel += trueTrend + 0.4 * shock;
            trueTrend += 0.06 * shock;
            seasons[t % period] += 0.25 * shock;
        }
        double firstMean = Arrays.stream(series, 0, period).average().orElseThrow();
        double secondMean = Arrays.stream(series, period, 2 * period).average().orElseThrow();
        MultivariateFunction cost = p -> {
            double trend = (secondMean - firstMean) / period;
            double level = firstMean + trend * (period - 1) / 2;
            double[] season = new double[period];
            for (int k = 0; k < period; k++) {
                season[k] = series[k] - level + trend * (period - 1 - k);
            }
            double sum = 0;
            for (int t = period; t < series.length; t++) {
                double error = series[t] - level - trend - season[t % period];
                sum += error * error;
                level += trend + p[0] * error;
                trend += p[0] * p[1] * error;
                season[t % period] += p[2] * (1 - p[0]) * error;
            }
            return (series.length - period) / 2.0 * (1 + StrictMath.log(sum / (series.length - period)));
        };
        return new Use(
                cost, null, new double[] {0.3, 0.1, 0.1}, box(new double[3], 1, 1, 1), 0.1, LAST_STEP, TOLERANCE);
    }

    /** GARCH(1, 1) on a thousand returns in per cent. */
    static Use garch(Random random) {
        double[] returns = new double[1000];
        double trueVariance = 1;
        for (int t = 0; t < returns.length; t++) {
            returns[t] = Math.sqrt(trueVariance) * random.nextGaussian();
            trueVariance = 0.05 + 0.1 * square(returns[t]) + 0.85 * trueVariance;
        }
        double firstVariance = Use.sumOfSquares(returns) / returns.length;
        MultivariateFunction cost = p -> {
            double variance = firstVariance;
            double sum = 0;
            for (double value : returns) {
                sum += StrictMath.log(variance) + square(value) / variance;
                variance = p[0] + p[1] * square(value) + p[2] * variance;
            }
            return sum / 2;
        };
        double[] lower = {1e-6, 0, 0};
        return new Use(cost, null, new double[] {0.2, 0.2, 0.6}, box(lower, 2, 1, 1), 0.1, LAST_STEP, TOLERANCE);
    }

    /** Two factors of eight series: 15 loadings, and the logarithms of the 8 variances that they leave. */
    static Use factorModel(Random random) {
        int observations = 500;
        double[] truth = new double[LOADINGS + SERIES];
        Arrays.setAll(truth, i -> i < SERIES ? 0.5 + 0.5 * random.nextDouble() : i < LOADINGS ? i % 2 - 0.5 : -1);
        RealMatrix loadings = loadings(truth);
        RealMatrix sample = MatrixUtils.createRealMatrix(observations, SERIES);
        for (int t = 0; t < observations; t++) {
            double[] row = loadings.operate(new double[] {random.nextGaussian(), random.nextGaussian()});
            Arrays.setAll(row, i -> row[i] + StrictMath.exp(truth[LOADINGS + i] / 2) * random.nextGaussian());
            sample.setRow(t, row);
        }
        RealMatrix scatter = sample.transposeMultiply(sample);
        MultivariateFunction cost = p -> {
            RealMatrix covariance = loadings(p).multiplyTransposed(loadings(p));
            for (int i = 0; i < SERIES; i++) {
                covariance.addToEntry(i, i, StrictMath.exp(p[LOADINGS + i]));
            }
            LUDecomposition factors = new LUDecomposition(covariance, 0);
            return (observations * StrictMath.log(factors.getDeterminant())
                            + factors.getSolver().solve(scatter).getTrace())
                    / 2;
        };
        double[] start = new double[truth.length];
        Arrays.setAll(start, i -> i < SERIES ? 0.5 : i < LOADINGS ? 0.1 * (i % 3 - 1) : 0);
        return new Use(cost, null, start, null, 0.2, LAST_STEP, TOLERANCE);
    }

    /** The first series has no second loading, which fixes the rotation of the factors. */
    private static RealMatrix loadings(double[] parameters) {
        RealMatrix loadings = MatrixUtils.createRealMatrix(SERIES, 2);
        for (int i = 0; i < SERIES; i++) {
            loadings.setRow(i, new double[] {parameters[i], i == 0 ? 0 : parameters[SERIES + i - 1]});
        }
        return loadings;
    }

    /** The level, the correlation and the volatility of volatility of SABR, from a smile of 15 quotes in per cent. */
    static Use sabr(Random random) {
        double[] strikes = new double[15];
        Arrays.setAll(strikes, k -> 0.62 + 0.06 * k);
        double[] truth = {0.25, -0.4, 0.6};
        double[] quotes = Arrays.stream(strikes)
                .map(strike -> volatility(truth, strike) + 0.1 * random.nextGaussian())
                .toArray();
        MultivariateVectorFunction residuals = p -> {
            double[] errors = new double[strikes.length];
            Arrays.setAll(errors, k -> volatility(p, strikes[k]) - quotes[k]);
            return errors;
        };
        return new Use(
                p -> Use.sumOfSquares(residuals.value(p)),
                residuals,
                new double[] {0.3, 0, 0.3},
                box(new double[] {0.01, -0.99, 0.01}, 2, 0.99, 3),
                0.1,
                LAST_STEP,
                TOLERANCE);
    }

    /** Hagan's lognormal volatility, for a forward of 1 and an expiry of a year. */
    private static double volatility(double[] parameters, double strike) {
        double alpha = parameters[0];
        double rho = parameters[1];
        double nu = parameters[2];
        double moneyness = -StrictMath.log(strike);
        double mean = StrictMath.pow(strike, (1 - SABR_BETA) / 2);
        double skew = square((1 - SABR_BETA) * moneyness);
        double z = nu / alpha * mean * moneyness;
        double x = StrictMath.log((Math.sqrt(1 - 2 * rho * z + z * z) + z - rho) / (1 - rho));
        double drift = square((1 - SABR_BETA) * alpha / mean) / 24
                + rho * SABR_BETA * nu * alpha / (4 * mean)
                + (2 - 3 * rho * rho) * nu * nu / 24;
        return 100 * alpha / (mean * (1 + skew / 24 + skew * skew / 1920)) * z / x * (1 + drift);
    }
}
