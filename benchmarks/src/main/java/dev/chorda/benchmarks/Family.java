package dev.chorda.benchmarks;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;

/** Random problems whose only local minimum is known: at the origin, with the value 0. */
enum Family {
    ELLIPSOID,
    VALLEY,
    SOFT_MAXIMUM,
    QUARTIC,
    SADDLE,
    ONE_NORM,
    LARGEST_ENTRY,
    RIDGE,
    LINEAR_FIT,
    DECAY_FIT,
    SATURATION_FIT,
    BALL,
    CORNER,
    SPHERE_SURFACE,
    LARGEST_LIMIT;

    /**
     * One problem.
     *
     * @param goal gives the objective, or the residuals
     * @param limits gives values that must be at most 0, or equal to it
     */
    record Instance(double[] start, UnaryOperator<double[]> goal, UnaryOperator<double[]> limits) {}

    boolean isFit() {
        return this == LINEAR_FIT || this == DECAY_FIT || this == SATURATION_FIT;
    }

    boolean isConstrained() {
        return compareTo(BALL) >= 0;
    }

    boolean isSmooth() {
        return this != ONE_NORM && this != LARGEST_ENTRY && this != RIDGE && this != LARGEST_LIMIT;
    }

    Instance draw(Random random) {
        int n = this == DECAY_FIT || this == SATURATION_FIT || this == VALLEY ? 3 : 2 + random.nextInt(7);
        double[][] entries = new double[n][];
        Arrays.setAll(entries, i -> random.doubles(n, -1, 1).toArray());
        RealMatrix rotation = new QRDecomposition(MatrixUtils.createRealMatrix(entries)).getQ();
        double condition = StrictMath.pow(10, 4 * random.nextDouble());
        double[] weights = vector(n, i -> StrictMath.pow(condition, i / (n - 1.0)));
        double[] start = vector(n, i -> (random.nextBoolean() ? 1 : -1) * (0.3 + 1.2 * random.nextDouble()));
        UnaryOperator<double[]> turn = rotation::operate;
        return switch (this) {
            case ELLIPSOID -> free(start, turn, y -> sum(n, i -> weights[i] * y[i] * y[i]));
            case VALLEY ->
                free(start, x -> x, y -> sum(2, i -> 100 * square(y[i + 1] - y[i] * (y[i] + 2)) + y[i] * y[i]));
            case SOFT_MAXIMUM ->
                free(start, turn, y -> StrictMath.log(sum(n, i -> StrictMath.cosh((1 + i) * y[i])) / n));
            case QUARTIC -> free(start, turn, y -> sum(n, i -> square(y[i] * y[i]) + (i % 2) * y[i] * y[i]));
            // Two wells along the diagonal, from the saddle between them.
            case SADDLE ->
                free(
                        vector(n, i -> i < 2 ? -1 : start[i]),
                        x -> x,
                        x -> square(square(x[0] + x[1] + 2) / 4 - 1)
                                + square(x[0] - x[1])
                                + sum(n - 2, i -> square(x[i + 2])));
            case ONE_NORM -> free(start, turn, y -> sum(n, i -> (1 + i) * Math.abs(y[i])));
            case LARGEST_ENTRY -> free(start, turn, y -> largest(vector(n, i -> (1 + i) * Math.abs(y[i]))));
            case RIDGE -> free(start, turn, y -> 10 * Math.abs(y[0]) + sum(n - 1, i -> square(y[i + 1])));
            case LINEAR_FIT -> fit(start, x -> vector(n, i -> Math.sqrt(weights[i]) * turn.apply(x)[i]));
            case DECAY_FIT ->
                fit(
                        start,
                        x -> curve(
                                t -> (4 + x[0]) * StrictMath.exp(-(2 + x[1]) * t) + x[2] - 4 * StrictMath.exp(-2 * t)));
            case SATURATION_FIT ->
                fit(start, x -> curve(t -> (4 + x[0]) * t / (StrictMath.exp(x[1]) + t) + x[2] - 4 * t / (1 + t)));
            case BALL ->
                limited(start, turn, y -> sum(n, i -> (1 + i) * y[i] * y[i]) + y[0], y -> new double[] {ball(y)});
            case CORNER ->
                limited(
                        start,
                        turn,
                        y -> sum(n, i -> (1 + i) * y[i] + y[i] * y[i] / 4),
                        y -> vector(n, i -> square(y[i]) / 4 - y[i]));
            case SPHERE_SURFACE -> limited(start, turn, y -> y[0], y -> new double[] {ball(y)});
            case LARGEST_LIMIT ->
                limited(start, turn, y -> sum(n, i -> (1 + i) * y[i]), y ->
                        new double[] {largest(vector(n, i -> square(y[i]) / 4 - y[i]))});
        };
    }

    /** The unit ball that touches the origin from the side of the first axis. */
    private static double ball(double[] y) {
        return sum(y.length, i -> y[i] * y[i]) - 2 * y[0];
    }

    private static Instance free(double[] start, UnaryOperator<double[]> turn, ToDoubleFunction<double[]> objective) {
        return limited(start, turn, objective, y -> new double[0]);
    }

    private static Instance limited(
            double[] start,
            UnaryOperator<double[]> turn,
            ToDoubleFunction<double[]> objective,
            UnaryOperator<double[]> limits) {
        return new Instance(
                start, x -> new double[] {objective.applyAsDouble(turn.apply(x))}, x -> limits.apply(turn.apply(x)));
    }

    private static Instance fit(double[] start, UnaryOperator<double[]> residuals) {
        return new Instance(start, residuals, x -> new double[0]);
    }

    private static double[] curve(DoubleUnaryOperator misfit) {
        return vector(20, k -> misfit.applyAsDouble(k / 4.0));
    }

    static double[] vector(int n, IntToDoubleFunction entry) {
        return IntStream.range(0, n).mapToDouble(entry).toArray();
    }

    static double sum(int n, IntToDoubleFunction term) {
        return IntStream.range(0, n).mapToDouble(term).reduce(0, Double::sum);
    }

    static double largest(double[] x) {
        return Arrays.stream(x).max().orElse(0);
    }

    static double square(double x) {
        return x * x;
    }
}
