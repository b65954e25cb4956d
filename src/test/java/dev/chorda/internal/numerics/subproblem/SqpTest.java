package dev.chorda.internal.numerics.subproblem;

import static java.lang.Double.NEGATIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolution.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqpTest {
    private final RandomSource random = new RandomSource(8);

    /** g·x + ½xᵀHx + constant. */
    private record Quadratic(double[][] hessian, double[] slope, double constant) {
        double value(double[] x) {
            return constant + Vectors.dot(slope, x) + Vectors.dot(x, Matrices.times(hessian, x)) / 2;
        }

        double[] gradient(double[] x) {
            return Vectors.plus(slope, 1, Matrices.times(hessian, x));
        }
    }

    /** Starts at the origin, in the box [-2, 2]ⁿ. Only the first two functions give their Hessians. */
    private static final class Quadratics implements Nlp {
        private final List<Quadratic> functions;
        private final double floor;
        private int evaluations;

        Quadratics(double floor, Quadratic... functions) {
            this.floor = floor;
            this.functions = List.of(functions);
        }

        private static double[] filled(int length, double value) {
            double[] x = new double[length];
            Arrays.fill(x, value);
            return x;
        }

        @Override
        public double[] start() {
            return new double[functions.get(0).slope.length];
        }

        @Override
        public double[] lower() {
            return filled(start().length, -2);
        }

        @Override
        public double[] upper() {
            return filled(start().length, 2);
        }

        @Override
        public double[] constraintLower() {
            return filled(functions.size() - 1, floor);
        }

        @Override
        public double[] constraintUpper() {
            return new double[functions.size() - 1];
        }

        @Override
        public double[] values(double[] x) {
            evaluations++;
            assertTrue(Vectors.maxNorm(x) <= 2);
            return functions.stream().mapToDouble(f -> f.value(x)).toArray();
        }

        @Override
        public double[][] derivatives(double[] x) {
            return functions.stream().map(f -> f.gradient(x)).toArray(double[][]::new);
        }

        @Override
        public Optional<double[][]> hessian(int function) {
            return function < 2 ? Optional.of(functions.get(function).hessian) : Optional.empty();
        }

        @Override
        public double tolerance() {
            return 1e-8;
        }

        @Override
        public double feasibilityTolerance() {
            return 1e-10;
        }
    }

    private double[][] randomHessian(int n, double shift) {
        double[][] root = new double[n][];
        Arrays.setAll(root, i -> random.direction(n));
        double[][] hessian = Matrices.times(Matrices.transpose(root), root);
        for (int i = 0; i < n; i++) {
            hessian[i][i] += shift;
        }
        return hessian;
    }

    private static Quadratic sphere(int n, double constant) {
        return new Quadratic(Matrices.identity(n), new double[n], constant);
    }

    /** The ball and two of three convex constraints are active at a planted point, where the Lagrangian is convex. */
    @ParameterizedTest
    @ValueSource(ints = {4, 10, 40})
    void findsThePlantedMinimumOfAnIndefiniteQuadraticInABall(int n) {
        int evaluations = 0;
        for (int trial = 0; trial < 40; trial++) {
            double[] planted = random.direction(n);
            double[] multipliers = {-1 - random.uniform(), -random.uniform(), -random.uniform(), 0};
            Quadratic[] functions = new Quadratic[5];
            functions[1] = sphere(n, -0.5);
            for (int k = 2; k < 5; k++) {
                double[] slope = random.direction(n);
                Vectors.scale(Math.signum(Vectors.dot(slope, planted)), slope);
                Quadratic shape = new Quadratic(randomHessian(n, 0), slope, 0);
                functions[k] = new Quadratic(shape.hessian, slope, -shape.value(planted) - (k == 4 ? 0.3 : 0));
            }
            double[][] hessian = randomHessian(n, trial % 2 == 0 ? 0 : -0.9);
            double[] slope = Vectors.plus(new double[n], -1, Matrices.times(hessian, planted));
            for (int k = 0; k < 4; k++) {
                Vectors.addScaled(multipliers[k], functions[k + 1].gradient(planted), slope);
            }
            functions[0] = new Quadratic(hessian, slope, 0);
            Quadratics problem = new Quadratics(NEGATIVE_INFINITY, functions);
            NlpSolution solution = Sqp.solve(problem);
            assertArrayEquals(planted, solution.point(), 1e-6);
            assertEquals(Status.SOLVED, solution.status(), "trial " + trial);
            assertArrayEquals(multipliers, solution.multipliers(), 1e-5);
            evaluations += problem.evaluations;
        }
        assertTrue(evaluations < 40 * (15 + n), "evaluations: " + evaluations);
    }

    private static Linearization at(Nlp problem, double... x) {
        return new Linearization(problem, Point.evaluate(problem, x));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5})
    void curvatureIsExactAfterNStepsForAnyMultipliers(int n) {
        Quadratic[] functions = new Quadratic[3];
        Arrays.setAll(functions, k -> new Quadratic(randomHessian(n, k - 1.5), random.direction(n), 0));
        Nlp problem = new Quadratics(0, functions);
        Curvature curvature = new Curvature(at(problem, new double[n]), 1);
        for (int k = 0; k < n; k++) {
            curvature.learn(at(problem, random.direction(n)));
        }
        for (double multiplier : new double[] {0.5, -4}) {
            double[][] hessian = curvature.at(1, new double[] {2, multiplier});
            for (int i = 0; i < n; i++) {
                double[] row = Vectors.plus(functions[0].hessian[i], -2, functions[1].hessian[i]);
                assertArrayEquals(Vectors.plus(row, -multiplier, functions[2].hessian[i]), hessian[i], 1e-8);
            }
        }
    }

    @Test
    void restorationSplitsTheDistanceBetweenLimitsThatConflictInAnyUnits() {
        double[][] flat = new double[2][2];
        for (double unit : new double[] {1, 1e6}) { // x = 1, and x = -0.2.
            Linearization start = at(
                    new Quadratics(
                            0,
                            new Quadratic(flat, new double[] {0, 1}, 0),
                            new Quadratic(flat, new double[] {1, 0}, -1),
                            new Quadratic(flat, new double[] {unit, 0}, 0.2 * unit)),
                    0,
                    0);
            Restoration restoration = new Restoration(start);
            assertEquals(StrictMath.hypot(1, 0.2), restoration.measure(start.point.violations()), 1e-12);
            Restoration.ElasticStep wide = restoration.step(start, new Curvature(start, 1), 1);
            assertArrayEquals(new double[] {0.4, 0}, wide.step(), 1e-5);
            assertEquals(StrictMath.hypot(0.6, 0.6), wide.measure(), 1e-5);
            assertEquals(
                    0.1, restoration.step(start, new Curvature(start, 1), 0.1).step()[0], 1e-9);
        }
    }

    @Test
    void reachesASphereFromItsCentre() {
        Quadratics problem = new Quadratics(0, new Quadratic(new double[3][3], new double[3], 0), sphere(3, -0.5));
        NlpSolution solution = Sqp.solve(problem);
        assertEquals(Status.SOLVED, solution.status());
        assertEquals(1, Vectors.norm(solution.point()), 1e-9);
    }

    @Test
    void saysThatNoPointIsFeasibleAndReturnsTheLeastInfeasible() {
        Quadratic beyondReach = new Quadratic(Matrices.identity(2), new double[] {-1, 0}, 1);
        NlpSolution solution = Sqp.solve(new Quadratics(NEGATIVE_INFINITY, sphere(2, 0), beyondReach));
        assertEquals(Status.INFEASIBLE, solution.status());
        assertArrayEquals(new double[] {1, 0}, solution.point(), 1e-3);
    }
}
