package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.numerics.linalg.RandomSource;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * A random affine subspace, x = origin + Az, in which any method can search a function of very many variables. The
 * run, its journal and its result are all in z; {@link #point} maps back. It is immutable.
 *
 * <pre>{@code
 * Subspace subspace = Subspace.random(weights, 50, 0.01, 1);
 * Result result = solver.minimize(subspace.problem(loss).build());
 * double[] tuned = subspace.point(result.point());
 * }</pre>
 */
public final class Subspace {
    private final double[] origin;

    /** Single precision halves the memory, and A is exactly what these numbers say. */
    private final float[][] columns;

    private Subspace(double[] origin, float[][] columns) {
        this.origin = origin;
        this.columns = columns;
    }

    /**
     * Returns the subspace of a seeded Gaussian matrix A, the same on every JVM.
     *
     * @param origin the point at z = 0
     * @param dimension the number of coordinates in z
     * @param spread the standard deviation by which each x moves when z moves by a distance of 1
     */
    public static Subspace random(double[] origin, int dimension, double spread, long seed) {
        Checks.require(
                1 <= dimension && dimension <= origin.length,
                "the subspace's dimension is %d; it must be from 1 to the %d of the whole space",
                dimension,
                origin.length);
        Checks.require(Arrays.stream(origin).allMatch(Double::isFinite), "the subspace's origin must be finite");
        Checks.positive("the subspace's spread", spread);
        Checks.fitsInMemory(
                "the subspace", dimension, origin.length / 2.0 * dimension, "fewer dimensions, or a larger heap");
        RandomSource random = new RandomSource(~seed); // Not the stream of a method that has the same seed.
        float[][] columns = new float[dimension][origin.length];
        for (float[] column : columns) {
            for (int i = 0; i < column.length; i++) {
                column[i] = (float) (spread * random.gaussian());
            }
        }
        return new Subspace(origin.clone(), columns);
    }

    /** Returns the number of coordinates in z. */
    public int dimension() {
        return columns.length;
    }

    /** Returns origin + Az. */
    public double[] point(double[] z) {
        Checks.require(
                z.length == columns.length, "z has %d coordinates, but the subspace has %d", z.length, columns.length);
        double[] x = origin.clone();
        for (int j = 0; j < z.length; j++) {
            float[] column = columns[j];
            double weight = z[j];
            for (int i = 0; i < x.length; i++) {
                x[i] += weight * column[i];
            }
        }
        return x;
    }

    /** Returns a builder that holds this function of x as a function of z, and the start z = 0. */
    public Problem.Builder problem(ToDoubleFunction<double[]> objective) {
        return Problem.builder()
                .objective(z -> objective.applyAsDouble(point(z)))
                .start(new double[dimension()]);
    }
}
