package dev.chorda.internal.surrogate.interpolation;

/**
 * The weighted Frobenius norm in which a model's Hessian changes least. A sample at y then changes the Hessian by a
 * multiple of yyᵀ + diag(weigh(y²)), where y² has the squares of y's entries.
 *
 * <p>The plain norm expects every entry of the Hessian to be as large as any other. But a diagonal entry of a definite
 * matrix dominates its row, and all curvatures tend to rise and fall together, so such changes are made cheaper.
 *
 * @param diagonal how much cheaper a change of one diagonal entry is
 * @param trace how much cheaper a multiple of the identity is
 */
public record HessianNorm(double diagonal, double trace) {
    /** Powell's norm. */
    public static final HessianNorm FROBENIUS = new HessianNorm(0, 0);

    /** Returns the norm under which the diagonal carries about a fifth as much as the n² other entries together. */
    public static HessianNorm favouringDiagonal(int dimension) {
        return new HessianNorm(dimension / 10.0, 2);
    }

    /** Returns the diagonal that goes with these squares, as a new array. */
    double[] weigh(double[] squares) {
        double sum = 0;
        for (double square : squares) {
            sum += square;
        }
        double[] weighed = new double[squares.length];
        for (int i = 0; i < squares.length; i++) {
            weighed[i] = diagonal * squares[i] + trace * sum;
        }
        return weighed;
    }
}
