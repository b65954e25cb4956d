package dev.chorda.internal.problem;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The limits as they were stated, and what one evaluation must show for them to hold. A run and all its parts share one.
 * The rows are the black-box constraints, then the cheap ones.
 */
public final class Limits {
    /** The default tolerance, which is also the most that it is of a constraint's size. A looser one stands as given. */
    public static final double USUAL_TOLERANCE = 1e-6;

    /** Of a limit, and of an equality's slope beside its target: what arithmetic can meet, however large the units. */
    private static final double FINEST_SHARE = 1e-11;

    /** Of a limit: the most that may pass, so that a far start does not swallow a limit of nanoseconds. */
    private static final double LARGEST_SHARE = 1e-3;

    /** A move may run along an equality, so its slope is the steepest of this many. Older ones may be from far away. */
    private static final int SECANTS = 4;

    /** In coordinates: a move that shows a constraint's size. The change over a shorter one is extrapolated. */
    private static final double TELLING_MOVE = 0.01;

    /** Noise would be extrapolated too, so the factor is never larger than this. */
    private static final double MOST_EXTRAPOLATION = 1e3;

    /** In deviations of random noise: how far inside one evaluation must lie. It is luck 3 times in 100,000. */
    public static final double CLEAR = 4;

    /** Uniform noise of standard deviation σ has the bound √3·σ, in which the testing ratio is stated. */
    public static final double BOUND_PER_DEVIATION = Math.sqrt(3);

    /** Eight repeats hardly ever understate a deviation by this factor. */
    private static final double ANOTHER_LEVEL = 3;

    /** What is left of a deviation after each lower measurement. */
    private static final double FADING = 0.9;

    private final OutputMap outputs;
    private final double[] tolerances;
    private final double[] lower;
    private final double[] upper;
    private final double[] first;
    private final double[] typical;
    private double @Nullable [] origin;
    private int movesLeft;
    private final Digits[] digits;
    private final @Nullable Sample[] nearest;
    private final double[] nearestMiss;
    private final double[][] secants;
    private final double[] halfDigits;
    private final double[] scatter;
    private double aim;
    private long revision;

    public Limits(OutputMap outputs, CheapConstraints cheap, double tolerance) {
        this.outputs = outputs;

        lower = Vectors.join(outputs.lower(), cheap.lower());
        upper = Vectors.join(outputs.upper(), cheap.upper());
        tolerances = Stream.of(
                        outputs.rows().stream().mapToDouble(row -> row.formula().tolerance()),
                        Arrays.stream(
                                Vectors.filled(cheap.count() - cheap.stated().size(), Double.NaN)),
                        cheap.stated().stream().mapToDouble(row -> row.formula().tolerance()))
                .flatMapToDouble(own -> own.map(value -> Double.isNaN(value) ? tolerance : value))
                .toArray();
        first = Vectors.filled(lower.length, Double.NaN);
        typical = new double[lower.length];
        nearestMiss = Vectors.filled(outputs.constraintCount(), Double.POSITIVE_INFINITY);
        nearest = new Sample[outputs.constraintCount()];
        secants = new double[lower.length][SECANTS];
        halfDigits = new double[lower.length];
        scatter = new double[lower.length];
        boolean simulatesEquality = false;
        for (int row = 0; row < outputs.constraintCount(); row++) {
            simulatesEquality |= isEquality(row);
        }
        digits = new Digits[simulatesEquality ? outputs.width() : 0];
        Arrays.setAll(digits, output -> new Digits());
    }

    public int count() {
        return lower.length;
    }

    public double lower(int row) {
        return lower[row];
    }

    public double upper(int row) {
        return upper[row];
    }

    public boolean isEquality(int row) {
        return lower[row] == upper[row];
    }

    /** Returns the larger of a row's finite limits, without its sign. */
    double magnitude(int row) {
        return Math.max(
                Double.isFinite(lower[row]) ? Math.abs(lower[row]) : 0,
                Double.isFinite(upper[row]) ? Math.abs(upper[row]) : 0);
    }

    /** Returns how far a value lies outside a row's limits. */
    public double violation(int row, double value) {
        return CheapConstraints.violation(value, lower[row], upper[row]);
    }

    /**
     * Returns how far an estimate is from showing that a row holds, beyond the tolerance: not positive if it does. It
     * must lie inside an inequality by its doubt. No estimate can do that for an equality, so there the doubt excuses.
     */
    public double excess(int row, double estimate, double doubt) {
        if (!Double.isFinite(estimate)) {
            return Double.POSITIVE_INFINITY;
        }
        double outside = Math.max(lower[row] - estimate, estimate - upper[row]);
        return outside + (isEquality(row) ? -doubt : doubt) - tolerance(row);
    }

    /** Returns the same for one evaluation, whose doubt is its random noise. */
    double excess(int row, double value) {
        return excess(row, value, (isEquality(row) ? 1 : CLEAR) * scatter[row]);
    }

    /** Returns the violation that counts as none: a millionth of the row's size, or half an equality's last digit. */
    public double tolerance(int row) {
        double given = tolerances[row];
        double limit = magnitude(row);
        double size = Math.max(limit, typical[row]);
        if (given > USUAL_TOLERANCE) {
            return Math.max(given, halfDigits[row]);
        }
        boolean standsForZero = limit <= USUAL_TOLERANCE * typical[row];
        double meant = standsForZero ? size : limit;
        double finest = FINEST_SHARE * Math.max(limit, Vectors.maxNorm(secants[row]));
        double coarsest = Math.min(USUAL_TOLERANCE * size, LARGEST_SHARE * meant);
        return Math.max(
                Math.min(given == USUAL_TOLERANCE ? Math.max(given, finest) : given, coarsest), halfDigits[row]);
    }

    /** Takes the sizes of the cheap constraints from their values and slopes at a point, which cost nothing. */
    public void measure(CheapConstraints cheap, double[] point) {
        int offset = outputs.constraintCount();
        double[] values = cheap.values(point);
        for (int row = offset; row < count(); row++) {
            widen(row, values[row - offset]);
        }
        if (IntStream.range(offset, count()).anyMatch(row -> tolerance(row) < tolerances[row])) {
            double[][] jacobian = cheap.jacobian(point);
            for (int row = offset; row < count(); row++) {
                widen(row, Vectors.maxNorm(jacobian[row - offset]));
            }
        }
        origin = null;
        movesLeft = point.length + 1;
    }

    private void widen(int row, double size) {
        typical[row] = Double.isFinite(size) ? Math.max(typical[row], Math.abs(size)) : typical[row];
    }

    /**
     * Takes an evaluation that has a value. Only those up to the first few moves say how large the black-box
     * constraints are, so that a wild point later on cannot loosen a tolerance.
     */
    public void observe(Sample sample, Space space) {
        double[] values = outputs.constraints(sample.responses());
        if (movesLeft > 0) {
            if (origin == null) {
                origin = sample.point();
                Vectors.copy(values, first);
            }
            double move = Math.sqrt(Vectors.squaredDistance(sample.point(), origin));
            double reach = move > 0 ? Vectors.clamp(TELLING_MOVE / move, 1, MOST_EXTRAPOLATION) : 1;
            for (int row = 0; row < values.length; row++) {
                widen(row, values[row]);
                widen(row, reach * (values[row] - first[row]));
            }
            movesLeft -= move >= TELLING_MOVE ? 1 : 0;
        }
        // Short values at discrete points show no rounding.
        boolean hasDigits = digits.length == sample.outputs().length && space.hasContinuous();
        for (int j = 0; hasDigits && j < digits.length; j++) {
            digits[j].add(sample.outputs()[j]);
        }
        for (int row = 0; row < values.length; row++) {
            if (isEquality(row)) {
                double before = tolerance(row);
                approach(row, sample.inUserTerms(space), sample, values[row]);
                halfDigits[row] = hasDigits ? halfDigit(row) : 0;
                revision += tolerance(row) == before ? 0 : 1;
            }
        }
    }

    /** Follows the evaluations that come ever nearer to an equality, and its slopes between them. */
    private void approach(int row, double[] x, Sample sample, double value) {
        Sample last = nearest[row];
        if (violation(row, value) < nearestMiss[row] && nearestMiss[row] > tolerance(row)) {
            double move = last == null ? 0 : Math.sqrt(Vectors.squaredDistance(sample.point(), last.point()));
            double[] latest = secants[row];
            System.arraycopy(latest, 0, latest, 1, SECANTS - 1);
            latest[0] = move > 0 ? Math.min(typical[row], nearestMiss[row] / move) : 0;
            nearestMiss[row] = violation(row, value);
            nearest[row] = new Sample(sample.number(), sample.point(), value, sample.responses(), sample.outputs(), x);
        }
    }

    /** An equality's digits are those of its outputs where it is most nearly met, carried through its formula. */
    private double halfDigit(int row) {
        Sample sample = Objects.requireNonNull(nearest[row]);
        double[] inputs = Vectors.join(Objects.requireNonNull(sample.userPoint()), sample.outputs());
        double[] partials = new double[inputs.length];
        outputs.rows().get(row).node().addGradient(inputs, 1, partials);
        int variables = inputs.length - digits.length;
        double place = Vectors.maxNorm(Vectors.of(
                digits.length,
                j -> partials[variables + j] == 0
                        ? 0
                        : partials[variables + j] * digits[j].lastPlaceAt(sample.outputs()[j])));
        // A target halfway between two printed values must not fall to the rounding of that half.
        return Double.isFinite(place) ? place * (1 + USUAL_TOLERANCE) / 2 : 0;
    }

    /**
     * Takes a measurement of the random noise in each black-box constraint. A few repeats may be alike by chance, and
     * too low a level would pass luck for evidence. So the level falls slowly, unless it is clearly another.
     */
    public void scatterBy(double[] deviations) {
        for (int row = 0; row < deviations.length; row++) {
            boolean isFarLower = 0 < deviations[row] && deviations[row] < scatter[row] / ANOTHER_LEVEL;
            double level =
                    isFarLower ? ANOTHER_LEVEL * deviations[row] : Math.max(deviations[row], FADING * scatter[row]);
            revision += scatter[row] == level ? 0 : 1;
            scatter[row] = level;
        }
    }

    /** Returns whether any limit has random noise. */
    public boolean scatters() {
        return Vectors.maxNorm(scatter) > 0;
    }

    public double scatter(int row) {
        return scatter[row];
    }

    /** Has methods aim inside each inequality by this many deviations of its random noise. */
    public void aimInsideBy(double deviations) {
        revision += aim == deviations ? 0 : 1;
        aim = deviations;
    }

    public double aim() {
        return aim;
    }

    /** Returns a count that grows whenever what was feasible may no longer be, or the aims move. */
    public long revision() {
        return revision;
    }
}
