package dev.chorda.testproblems;

import static java.lang.StrictMath.PI;
import static java.lang.StrictMath.atan;
import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.log;
import static java.lang.StrictMath.sin;
import static java.lang.StrictMath.sqrt;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The 22 residual functions of Moré and Wild (2009), with their standard starts. Rows count from 1, as there. */
enum MoreWildFunction {
    LINEAR_FULL_RANK,
    LINEAR_RANK_1,
    LINEAR_RANK_1_ZERO_ROWS_COLUMNS,
    ROSENBROCK,
    HELICAL_VALLEY,
    POWELL_SINGULAR,
    FREUDENSTEIN_ROTH,
    BARD,
    KOWALIK_OSBORNE,
    MEYER,
    WATSON,
    BOX_3D,
    JENNRICH_SAMPSON,
    BROWN_DENNIS,
    CHEBYQUAD,
    BROWN_ALMOST_LINEAR,
    OSBORNE_1,
    OSBORNE_2,
    BDQRTIC,
    CUBE,
    MANCINO,
    HEART8;

    private static final double[] BARD_Y = {
        0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.1, 4.39
    };
    private static final double[] KOWALIK_OSBORNE_U = {4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625};
    private static final double[] KOWALIK_OSBORNE_Y = {
        0.1957, 0.1947, 0.1735, 0.16, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246
    };
    private static final double[] MEYER_Y = {
        34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744, 8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872
    };
    private static final double[] OSBORNE_1_Y = {
        0.844, 0.908, 0.932, 0.936, 0.925, 0.908, 0.881, 0.85, 0.818, 0.784, 0.751, 0.718, 0.685, 0.658, 0.628, 0.603,
        0.58, 0.558, 0.538, 0.522, 0.506, 0.49, 0.478, 0.467, 0.457, 0.448, 0.438, 0.431, 0.424, 0.42, 0.414, 0.411,
        0.406
    };
    private static final double[] OSBORNE_2_Y = {
        1.366, 1.191, 1.112, 1.013, 0.991, 0.885, 0.831, 0.847, 0.786, 0.725, 0.746, 0.679, 0.608, 0.655, 0.616, 0.606,
        0.602, 0.626, 0.651, 0.724, 0.649, 0.649, 0.694, 0.644, 0.624, 0.661, 0.612, 0.558, 0.533, 0.495, 0.5, 0.423,
        0.395, 0.375, 0.372, 0.391, 0.396, 0.405, 0.428, 0.429, 0.523, 0.562, 0.607, 0.653, 0.672, 0.708, 0.633, 0.668,
        0.645, 0.632, 0.591, 0.559, 0.597, 0.625, 0.739, 0.71, 0.729, 0.72, 0.636, 0.581, 0.428, 0.292, 0.162, 0.098,
        0.054
    };
    private static final double[] HEART_SIGMA = {-0.69, -0.044, -1.57, -1.31, -2.65, 2, -12.6, 9.48};

    double[] start(int n) {
        return switch (this) {
            case LINEAR_FULL_RANK, LINEAR_RANK_1, LINEAR_RANK_1_ZERO_ROWS_COLUMNS, BARD, BDQRTIC -> rows(n, i -> 1);
            case WATSON, BROWN_ALMOST_LINEAR, CUBE -> rows(n, i -> 0.5);
            case ROSENBROCK -> new double[] {-1.2, 1};
            case HELICAL_VALLEY -> new double[] {-1, 0, 0};
            case POWELL_SINGULAR -> new double[] {3, -1, 0, 1};
            case FREUDENSTEIN_ROTH -> new double[] {0.5, -2};
            case KOWALIK_OSBORNE -> new double[] {0.25, 0.39, 0.415, 0.39};
            case MEYER -> new double[] {0.02, 4000, 250};
            case BOX_3D -> new double[] {0, 10, 20};
            case JENNRICH_SAMPSON -> new double[] {0.3, 0.4};
            case BROWN_DENNIS -> new double[] {25, 5, -5, -1};
            case CHEBYQUAD -> rows(n, i -> i / (n + 1.0));
            case OSBORNE_1 -> new double[] {0.5, 1.5, 1, 0.01, 0.02};
            case OSBORNE_2 -> new double[] {1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5};
            case MANCINO -> rows(n, i -> -8.710996e-4 * mancino(0, i, n));
            case HEART8 -> new double[] {-0.3, -0.39, 0.3, -0.344, -1.2, 2.69, 1.59, -1.5};
        };
    }

    double[] residuals(double[] x, int m) {
        int n = x.length;
        return switch (this) {
            case LINEAR_FULL_RANK -> {
                double shift = 2 * sum(1, n, j -> x[j - 1]) / m + 1;
                yield rows(m, i -> (i <= n ? x[i - 1] : 0) - shift);
            }
            case LINEAR_RANK_1 -> {
                double moment = sum(1, n, j -> j * x[j - 1]);
                yield rows(m, i -> i * moment - 1);
            }
            case LINEAR_RANK_1_ZERO_ROWS_COLUMNS -> {
                double moment = sum(2, n - 1, j -> j * x[j - 1]);
                yield rows(m, i -> i < m ? (i - 1) * moment - 1 : -1);
            }
            case ROSENBROCK -> new double[] {10 * (x[1] - x[0] * x[0]), 1 - x[0]};
            case HELICAL_VALLEY ->
                new double[] {10 * (x[2] - 10 * turns(x[0], x[1])), 10 * (sqrt(x[0] * x[0] + x[1] * x[1]) - 1), x[2]};
            case POWELL_SINGULAR ->
                new double[] {
                    x[0] + 10 * x[1], sqrt(5) * (x[2] - x[3]), square(x[1] - 2 * x[2]), sqrt(10) * square(x[0] - x[3])
                };
            case FREUDENSTEIN_ROTH ->
                new double[] {-13 + x[0] + ((5 - x[1]) * x[1] - 2) * x[1], -29 + x[0] + ((1 + x[1]) * x[1] - 14) * x[1]
                };
            case BARD -> rows(m, i -> BARD_Y[i - 1] - (x[0] + i / ((16 - i) * x[1] + Math.min(i, 16 - i) * x[2])));
            case KOWALIK_OSBORNE -> rows(m, i -> kowalikOsborne(x, i));
            case MEYER -> rows(m, i -> x[0] * exp(x[1] / (45 + 5 * i + x[2])) - MEYER_Y[i - 1]);
            case WATSON -> rows(m, i -> i <= 29 ? watson(x, i / 29.0) : i == 30 ? x[0] : x[1] - x[0] * x[0] - 1);
            case BOX_3D -> rows(m, i -> box(x, i, i / 10.0));
            case JENNRICH_SAMPSON -> rows(m, i -> 2 + 2 * i - exp(i * x[0]) - exp(i * x[1]));
            case BROWN_DENNIS -> rows(m, i -> brownDennis(x, i / 5.0));
            case CHEBYQUAD -> chebyquad(x, m);
            case BROWN_ALMOST_LINEAR -> {
                double shift = sum(1, n, j -> x[j - 1]) - (n + 1);
                yield rows(m, i -> i < n ? x[i - 1] + shift : Arrays.stream(x).reduce(1, (a, b) -> a * b) - 1);
            }
            case OSBORNE_1 -> rows(m, i -> OSBORNE_1_Y[i - 1] - osborne1(x, 10.0 * (i - 1)));
            case OSBORNE_2 -> rows(m, i -> OSBORNE_2_Y[i - 1] - osborne2(x, (i - 1) / 10.0));
            case BDQRTIC -> rows(m, i -> i <= n - 4 ? 3 - 4 * x[i - 1] : bdqrtic(x, i - (n - 4)));
            case CUBE -> rows(m, i -> i == 1 ? x[0] - 1 : 10 * (x[i - 1] - x[i - 2] * square(x[i - 2])));
            case MANCINO -> rows(m, i -> mancino(x[i - 1], i, n));
            case HEART8 -> heart(x);
        };
    }

    /** The polar angle of (a, b) in turns, between -1/4 and 3/4. */
    private static double turns(double a, double b) {
        if (a == 0) {
            return b == 0 ? 0 : 0.25;
        }
        return atan(b / a) / (2 * PI) + (a < 0 ? 0.5 : 0);
    }

    private static double kowalikOsborne(double[] x, int i) {
        double u = KOWALIK_OSBORNE_U[i - 1];
        return KOWALIK_OSBORNE_Y[i - 1] - x[0] * u * (u + x[1]) / (u * (u + x[2]) + x[3]);
    }

    /** The defect in y' - y² = 1 at t, for the polynomial y with coefficients x. */
    private static double watson(double[] x, double t) {
        double value = x[0];
        double slope = 0;
        double power = 1;
        for (int j = 1; j < x.length; j++) {
            slope += j * power * x[j];
            power *= t;
            value += power * x[j];
        }
        return slope - value * value - 1;
    }

    private static double box(double[] x, int i, double t) {
        return exp(-t * x[0]) - exp(-t * x[1]) + (exp(-i) - exp(-t)) * x[2];
    }

    private static double brownDennis(double[] x, double t) {
        return square(x[0] + t * x[1] - exp(t)) + square(x[2] + x[3] * sin(t) - cos(t));
    }

    /** The errors of the equal-weight quadrature with nodes x, on the shifted Chebyshev polynomials. */
    private static double[] chebyquad(double[] x, int m) {
        double[] sums = new double[m];
        for (double node : x) {
            double t = 2 * node - 1;
            double previous = 1;
            double current = t;
            for (int i = 0; i < m; i++) {
                sums[i] += current;
                double next = 2 * t * current - previous;
                previous = current;
                current = next;
            }
        }
        return rows(m, i -> sums[i - 1] / x.length + (i % 2 == 0 ? 1.0 / (i * i - 1) : 0));
    }

    private static double osborne1(double[] x, double t) {
        return x[0] + x[1] * exp(-t * x[3]) + x[2] * exp(-t * x[4]);
    }

    private static double osborne2(double[] x, double t) {
        return x[0] * exp(-t * x[4]) + sum(1, 3, k -> x[k] * exp(-x[k + 4] * square(t - x[k + 7])));
    }

    private static double bdqrtic(double[] x, int i) {
        return sum(1, 4, k -> k * square(x[i + k - 2])) + 5 * square(x[x.length - 1]);
    }

    private static double mancino(double xi, int i, int n) {
        double sum = 0;
        for (int j = 1; j <= n; j++) {
            double v = sqrt(xi * xi + (double) i / j);
            double sine = sin(log(v));
            double cosine = cos(log(v));
            sum += v * (sine * square(square(sine)) + cosine * square(square(cosine)));
        }
        return 1400 * xi + (i - 50) * square(i - 50) + sum;
    }

    /** The real and imaginary parts of p s^k + q t^k - σ, for k from 0 to 3. */
    private static double[] heart(double[] x) {
        double[] residuals = rows(8, i -> -HEART_SIGMA[i - 1]);
        for (int dipole = 0; dipole < 2; dipole++) {
            double real = x[dipole];
            double imaginary = x[dipole + 2];
            for (int k = 0; k < 4; k++) {
                residuals[2 * k] += real;
                residuals[2 * k + 1] += imaginary;
                double nextReal = real * x[dipole + 4] - imaginary * x[dipole + 6];
                imaginary = real * x[dipole + 6] + imaginary * x[dipole + 4];
                real = nextReal;
            }
        }
        return residuals;
    }

    private static double[] rows(int count, IntToDoubleFunction row) {
        double[] values = new double[count];
        Arrays.setAll(values, i -> row.applyAsDouble(i + 1));
        return values;
    }

    private static double sum(int first, int last, IntToDoubleFunction term) {
        double sum = 0;
        for (int j = first; j <= last; j++) {
            sum += term.applyAsDouble(j);
        }
        return sum;
    }

    private static double square(double value) {
        return value * value;
    }
}
