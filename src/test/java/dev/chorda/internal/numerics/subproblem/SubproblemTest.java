package dev.chorda.internal.numerics.subproblem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubproblemTest {
    private static final int N = 4;

    private final RandomSource random = new RandomSource(11);

    private double[][] gaussian() {
        double[][] a = new double[N][N];
        for (double[] row : a) {
            random.fillGaussian(row);
        }
        return a;
    }

    /** With bounds, only a convex problem has its global minimum promised. */
    @ParameterizedTest
    @CsvSource({"false, 0", "false, -2", "true, 0"})
    void stepIsAllowedAndNoSampledOneIsBetter(boolean constrained, double shift) {
        double low = constrained ? 0 : Double.NEGATIVE_INFINITY;
        double high = constrained ? 1 : Double.POSITIVE_INFINITY;
        Space space = new Space(IntStream.range(0, N)
                .mapToObj(i -> Variable.continuous(i, i < 2 ? 0 : 0.3, low, high, 1))
                .toList());
        Subproblem subproblem = Subproblem.exact(space);
        for (int trial = 0; trial < 40; trial++) {
            double[][] root = gaussian();
            double[][] hessian = Matrices.times(root, Matrices.transpose(root));
            IntStream.range(0, N).forEach(i -> hessian[i][i] += shift);
            DenseQuadratic quadratic = new DenseQuadratic(gaussian()[0], hessian);
            Metric metric = Metric.of(gaussian()).orElseThrow();
            HalfSpace wall = constrained ? new HalfSpace(random.direction(N), 0.05) : null;
            for (double radius : new double[] {2, 0.2}) { // The second solve starts from the first one's face.
                Step step = subproblem.solve(quadratic, space.start(), metric, radius, wall);
                double[] s = metric.step(space.start(), step.end());
                assertEquals(-quadratic.change(s), step.decrease(), 1e-9);
                assertTrue(Vectors.norm(s) <= radius * (1 + 1e-9));
                assertTrue(wall == null || Vectors.dot(wall.normal(), s) <= wall.offset() + 1e-9);
                for (int k = 0; k < 300; k++) {
                    double[] rival = Vectors.plus(
                            step.end(), radius * random.uniform(), metric.displacement(random.direction(N)));
                    space.clamp(rival);
                    double[] r = metric.step(space.start(), rival);
                    if (Vectors.norm(r) <= radius && (wall == null || Vectors.dot(wall.normal(), r) <= wall.offset())) {
                        // The radius may be missed by 2%, which can cost 4% of the decrease.
                        assertTrue(-quadratic.change(r) <= 1.05 * step.decrease() + 1e-12);
                    }
                }
            }
        }
    }
}
