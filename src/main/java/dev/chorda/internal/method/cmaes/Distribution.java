package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.method.cmaes.Rates.Learning;
import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The normal distribution N(m, σ²DCD), and its update from a ranked population. The diagonal D has only n entries to
 * learn, so it learns them much faster than the correlations C could (Akimoto and Hansen, 2020). Without C this is the
 * diagonal form, at O(n) a sample. Equation numbers are those of Hansen's tutorial, arXiv 1604.00772.
 */
final class Distribution {
    /** C is factored anew before any direction could have lost this share of its variance. */
    private static final double MOST_LOSS = 0.9;

    /** The square of this ratio of axes leaves C two digits in double precision. */
    private static final double MOST_ELONGATION = 1e7;

    /** With more coordinates, a generation's directions are nearly at right angles by themselves. */
    private static final int LARGEST_ORTHOGONAL = 100;

    private final int n;
    private final double[] mean;
    private final double[] deviations;
    private double stepSize = 1;
    private @Nullable Correlation correlation;
    private Rates rates;

    private final double[] stepPath;
    private final double[] correlationPath;
    private final double[] diagonalPath;

    /** The variance that each path would have by now under random selection. It starts from 0 and tends to 1. */
    private double stepPathVariance;

    private double correlationPathVariance;
    private double diagonalPathVariance;
    private double changeSinceFactoring;
    private boolean singular;

    /** The samples z ~ N(0, I), and y ~ N(0, C) made from them. They are the same arrays while C = I. */
    private double[][] normals;

    private double[][] correlated;

    /** Keeps the arrays. */
    Distribution(double[] mean, double[] deviations, Rates rates) {
        n = mean.length;
        this.mean = mean;
        this.deviations = deviations;
        this.rates = rates;
        stepPath = new double[n];
        correlationPath = new double[n];
        diagonalPath = new double[n];
        normals = new double[rates.population][n];
        correlated = normals;
    }

    /** Starts to learn correlations. */
    void correlate() {
        if (correlation == null) {
            correlation = new Correlation(n);
            correlated = new double[rates.population][n];
        }
    }

    /** Takes the covariance Σ aaᵀ over these axes, unless it is singular. */
    void shape(double[][] axes) {
        Correlation shaped = new Correlation(n);
        double[] ones = new double[Math.max(n, axes.length)];
        Arrays.fill(ones, 1);
        shaped.update(0, ones, axes);
        if (shaped.factor(ones)) {
            correlate();
            correlation = shaped;
            System.arraycopy(ones, 0, deviations, 0, n);
        }
    }

    void resize(Rates next) {
        rates = next;
        normals = new double[next.population][n];
        correlated = correlation == null ? normals : new double[next.population][n];
    }

    /**
     * Draws these members of the population anew. Of a pair of mirror images, one
     * goes downhill (Brockhoff et al., 2010).
     */
    void sample(int[] members, RandomSource random) {
        int[] drawn = rates.mirrored ? Arrays.copyOf(members, (members.length + 1) / 2) : members;
        for (int member : drawn) {
            random.fillGaussian(normals[member]);
        }
        if (n <= LARGEST_ORTHOGONAL && !rates.isPublished) {
            orthogonalize(drawn);
        }
        if (correlation != null) {
            correlation.correlate(normals, correlated, drawn);
        }
        for (int k = drawn.length; k < members.length; k++) {
            mirror(normals, members[k - drawn.length], members[k]);
            if (correlation != null) {
                mirror(correlated, members[k - drawn.length], members[k]);
            }
        }
    }

    private static void mirror(double[][] samples, int original, int image) {
        Vectors.copy(samples[original], samples[image]);
        Vectors.scale(-1, samples[image]);
    }

    /**
     * Turns each n members in a row at right angles to each other, and keeps their lengths. Each is still normal, but
     * together they repeat no direction (Wang, Emmerich and Bäck, 2014).
     */
    private void orthogonalize(int[] members) {
        for (int k = 0; k < members.length; k++) {
            double[] z = normals[members[k]];
            double length = Vectors.norm(z);
            for (int l = k - k % n; l < k; l++) {
                double[] earlier = normals[members[l]];
                Vectors.addScaled(-Vectors.dot(z, earlier) / Vectors.dot(earlier, earlier), earlier, z);
            }
            Vectors.scale(length / Vectors.norm(z), z);
        }
    }

    /** Puts a point from elsewhere in a member's place, no further out than a sample may well be (Hansen, 2011). */
    void inject(int member, double[] point) {
        double[] z = whitened(Vectors.plus(point, -1, mean));
        if (Vectors.isFinite(z)) {
            Vectors.scale(Math.min(1, (Math.sqrt(n) + 2.0 * n / (n + 2)) / Vectors.norm(z)), z);
            Vectors.copy(z, normals[member]);
            if (correlation != null) {
                correlation.correlate(normals, correlated, new int[] {member});
            }
        }
    }

    /** Returns the z that makes this step from the mean. */
    double[] whitened(double[] step) {
        double[] z = Vectors.of(n, i -> step[i] / deviation(i));
        for (int k = n - 1; k >= 0 && correlation != null; k--) {
            double[] row = correlation.factorRow(k);
            z[k] /= row[k];
            Vectors.addScaled(-z[k], row, z, k);
        }
        return z;
    }

    /** Returns the step from the mean that this z makes. */
    double[] coloured(double[] z) {
        return Matrices.transposeTimes(axes(), z);
    }

    /** Writes m + σDy. */
    void point(int member, double[] point) {
        double[] y = correlated[member];
        for (int i = 0; i < n; i++) {
            point[i] = mean[i] + stepSize * deviations[i] * y[i];
        }
    }

    /** Learns from the members in this order, the best first. */
    void update(int[] ranking) {
        double[] step = recombine(correlated, ranking);
        for (int i = 0; i < n; i++) {
            step[i] *= deviations[i];
        }
        Vectors.addScaled(stepSize, step, mean); // (42)
        stepPathVariance =
                cumulate(stepPath, stepPathVariance, rates.stepCumulation, recombine(normals, ranking)); // (43)
        double length = Vectors.norm(stepPath) / rates.expectedLength;
        double growth = rates.stepCumulation / rates.stepDamping * (length - Math.sqrt(stepPathVariance));
        stepSize *= StrictMath.exp(Math.min(1, growth)); // (44)
        // While σ is far too small, the steps line up for that reason alone, and say nothing of the shape.
        boolean linesUp = length / Math.sqrt(stepPathVariance) >= 1.4 + 2.0 / (n + 1); // h_σ
        double[] shapeStep = linesUp ? new double[n] : step;
        double[] lengths = new double[ranking.length];
        Arrays.setAll(
                lengths, k -> k < rates.parents.length ? 1 : n / Vectors.dot(normals[ranking[k]], normals[ranking[k]]));
        double[] factors = diagonalFactors(ranking, lengths, shapeStep);
        if (correlation != null) {
            updateCorrelation(correlation, ranking, lengths, shapeStep);
        }
        for (int i = 0; i < n; i++) {
            deviations[i] *= factors[i];
        }
    }

    private double[] recombine(double[][] samples, int[] ranking) {
        double[] sum = new double[n];
        for (int k = 0; k < rates.parents.length; k++) {
            Vectors.addScaled(rates.parents[k], samples[ranking[k]], sum);
        }
        return sum;
    }

    private double cumulate(double[] path, double variance, double rate, double[] step) {
        Vectors.scale(1 - rate, path);
        Vectors.addScaled(Math.sqrt(rate * (2 - rate) / rates.stepVariance), step, path);
        return Vectors.square(1 - rate) * variance + rate * (2 - rate);
    }

    /** Returns the factors on D. Strong correlations damp them, since rescaling would turn a thin ellipsoid aside. */
    private double[] diagonalFactors(int[] ranking, double[] lengths, double[] step) {
        Learning learning = rates.diagonal;
        diagonalPathVariance = cumulate(diagonalPath, diagonalPathVariance, learning.cumulation(), step);
        double[] change = new double[n];
        for (int i = 0; i < n; i++) {
            change[i] = learning.rankOne() * (Vectors.square(diagonalPath[i] / deviations[i]) - diagonalPathVariance);
        }
        for (int k = 0; k < ranking.length; k++) {
            addSquares(learning.rankMu() * learning.weights()[k], lengths[k], correlated[ranking[k]], change);
        }
        double damping = correlation == null ? 1 : Math.max(1, Vectors.square(correlation.elongation()) - 1);
        Arrays.setAll(change, i -> StrictMath.exp(Math.min(1, change[i] / (2 * damping))));
        return change;
    }

    private static void addSquares(double weight, double length, double[] y, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += weight * (length * y[i] * y[i] - 1);
        }
    }

    private void updateCorrelation(Correlation matrix, int[] ranking, double[] lengths, double[] step) {
        Learning learning = rates.correlation;
        correlationPathVariance =
                cumulate(correlationPath, correlationPathVariance, learning.cumulation(), step); // (45)
        int count = ranking.length;
        double[][] vectors = new double[count + 1][];
        double[] weights = new double[count + 1];
        double decay = 1 - learning.rankOne() * correlationPathVariance;
        for (int k = 0; k < count; k++) {
            vectors[k] = correlated[ranking[k]];
            weights[k] = learning.rankMu() * learning.weights()[k] * lengths[k]; // (46)
            decay -= learning.rankMu() * learning.weights()[k];
        }
        vectors[count] = new double[n];
        Arrays.setAll(vectors[count], i -> correlationPath[i] / deviations[i]);
        weights[count] = learning.rankOne();
        matrix.update(decay, weights, vectors); // (47)
        // No direction can lose more than this share of its variance, so C stays definite until the next factoring.
        double worstLoss = n * (learning.rankOne() + learning.rankMu());
        changeSinceFactoring += worstLoss;
        if (changeSinceFactoring + worstLoss > MOST_LOSS) {
            changeSinceFactoring = 0;
            singular = !matrix.factor(deviations) || !(matrix.elongation() < MOST_ELONGATION);
        }
    }

    /** Returns whether C has become too thin for double precision. */
    boolean isSingular() {
        return singular;
    }

    /** Returns the mean, which the caller may move. */
    double[] mean() {
        return mean;
    }

    double stepSize() {
        return stepSize;
    }

    void scale(double factor) {
        stepSize *= factor;
    }

    double deviation(int coordinate) {
        return stepSize * deviations[coordinate];
    }

    void clampDeviation(int coordinate, double least, double most) {
        deviations[coordinate] = Vectors.clamp(deviations[coordinate], least / stepSize, most / stepSize);
    }

    Rates rates() {
        return rates;
    }

    boolean isDiagonal() {
        return correlation == null;
    }

    /** Returns rows a with Σ aaᵀ = σ²DCD. */
    double[][] axes() {
        double[][] axes = Matrices.identity(n);
        for (int k = 0; k < n; k++) {
            double[] row = correlation == null ? axes[k] : correlation.factorRow(k);
            for (int i = 0; i <= k; i++) {
                axes[k][i] = row[i] * deviation(i);
            }
        }
        return axes;
    }
}
