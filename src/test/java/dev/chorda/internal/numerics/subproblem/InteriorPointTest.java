package dev.chorda.internal.numerics.subproblem;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InteriorPointTest {
    /** Limits Σ aᵢ(exp(vᵢ) - 1) + b ≤ 0 on a few variables each, or on all. */
    private record Exponentials(int[][] columns, double[][] factors, double[] constants)
            implements InteriorPoint.Limits {
        @Override
        public double[] at(double[] v, double[][] slopes, double[][] curvatures) {
            double[] values = constants.clone();
            for (int j = 0; j < values.length; j++) {
                for (int e = 0; e < columns[j].length; e++) {
                    slopes[j][e] = factors[j][e] * StrictMath.exp(v[columns[j][e]]);
                    curvatures[j][e] = slopes[j][e];
                    values[j] += slopes[j][e] - factors[j][e];
                }
            }
            return values;
        }
    }

    /** The problems are convex, so the first-order conditions define their minima. */
    @Test
    void itsAnswerMeetsTheFirstOrderConditions() {
        double price = 30;
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            int n = 1 + random.nextInt(30);
            int[][] columns = new int[random.nextInt(60)][];
            Arrays.setAll(
                    columns,
                    j -> IntStream.range(0, n)
                            .filter(i -> j % 4 == 0 || random.nextInt(8) == 0)
                            .toArray());
            double[][] factors = new double[columns.length][];
            Arrays.setAll(
                    factors, j -> Vectors.of(columns[j].length, e -> 2 * random.nextDouble() / columns[j].length));
            double highest = seed % 3 == 0 ? 0.6 : 0.1; // The higher constants cannot all be met.
            Exponentials limits = new Exponentials(
                    columns,
                    factors,
                    random.doubles(columns.length, -0.3, highest).toArray());
            double[] gradient = Vectors.of(n, i -> (random.nextDouble() - 0.8) / n);
            double[][] hessian = new double[n][n];
            double[] coupled = Vectors.of(n, i -> random.nextGaussian() / n);
            Matrices.addOuterProduct(seed % 2, coupled, coupled, hessian, n, n);

            InteriorPoint.Solution end = InteriorPoint.solve(
                    gradient, hessian, limits, price, Vectors.filled(n, -0.4), Vectors.filled(n, 0.3));

            double[] v = end.point();
            double[][] slopes = Matrices.copy(factors);
            double[] values = limits.at(v, slopes, Matrices.copy(factors));
            double[] force = Vectors.plus(gradient, 1, Matrices.times(hessian, v));
            for (int j = 0; j < values.length; j++) {
                double multiplier = end.multipliers()[j];
                assertEquals(
                        0,
                        values[j] > 0 ? values[j] * (price - multiplier) : values[j] * multiplier,
                        1e-5,
                        "seed " + seed);
                for (int e = 0; e < columns[j].length; e++) {
                    force[columns[j][e]] += multiplier * slopes[j][e];
                }
            }
            for (int i = 0; i < n; i++) {
                assertEquals(v[i], Vectors.clamp(v[i] - force[i], -0.4, 0.3), 1e-4, "seed " + seed);
            }
        }
    }
}
