package dev.chorda.internal.diagnosis.noise;

import dev.chorda.internal.diagnosis.noise.DifferenceTable.Reading;
import dev.chorda.internal.diagnosis.noise.DifferenceTable.Verdict;
import dev.chorda.internal.diagnosis.noise.Noise.Kind;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Digits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures the noise at a point: by repeats if two calls there disagree, and otherwise by difference tables along a
 * ray. A ray that starts at a kink soon leaves it behind, which is how a kink is told from noise.
 *
 * <p>A smooth function usually costs 7 evaluations, random noise 9, repeatable noise 25 to 60, and nothing over 85.
 * Values that are rounded unlike each other cost about 16 or 32 more.
 */
public final class NoiseMeter {
    /** Relative to the point's size: above single precision, and small enough for most curvature to die away. */
    public static final double DEFAULT_SPACING = 1e-5;

    /** With 8 degrees of freedom, a sample deviation is within a factor 2 of the truth 98 times in 100. */
    private static final int REPEATS = 9;

    private static final int TABLE_POINTS = 12;
    private static final int MAX_TABLES = 6;
    private static final double MAX_SPACING = 0.3;
    private static final double SEARCH_FACTOR = 30;
    private static final double CONFIRMATION_FACTOR = 6;

    /** Ruggedness that goes as the square root of the spacing is 25 times weaker in a table this much narrower. */
    private static final double FADING_FACTOR = 600;

    /** Two tables of one noise hardly ever differ by this factor. */
    private static final double FADED = 8;

    private record Table(Verdict verdict, double[] levels) {}

    private final Probe probe;
    private final RandomSource random;

    public NoiseMeter(Probe probe, RandomSource random) {
        this.probe = probe;
        this.random = random;
    }

    /** Returns the noise at a point where the function gave these values. */
    public Noise measure(double[] point, double[] values, double spacing) {
        Noise repeated = randomNoise(point, values);
        return repeated != null
                ? repeated
                : withCoarseValues(point, repeatableNoise(point, values, Math.min(spacing, MAX_SPACING)));
    }

    /**
     * Looks again after a kink, since noise passes for one in a table of a hundred. It is for where noise is likely.
     */
    public Noise measureDoubtingKinks(double[] point, double[] values) {
        Noise noise = measure(point, values, DEFAULT_SPACING);
        return noise.kind() == Kind.KINK ? measure(point, values, DEFAULT_SPACING) : noise;
    }

    /** Adds the rounding of any values that stood still while the others showed their noise, or their smoothness. */
    private Noise withCoarseValues(double[] point, Noise noise) {
        double[] values = noise.means();
        if (noise.kind() == Kind.KINK || noise.kind() == Kind.FLAT || Vectors.maxNorm(noise.levels()) == 0) {
            return noise;
        }
        double[] levels = noise.levels().clone();
        for (int rays = 0; rays < 2 && Arrays.stream(levels).anyMatch(level -> level == 0); rays++) {
            double[] ray = stride(point, MAX_SPACING / TABLE_POINTS); // One ray may run along a value's contour.
            Vectors.scale(TABLE_POINTS, ray);
            new Terraces(probe, point, ray).fillIn(levels, values);
        }
        boolean real = IntStream.range(0, values.length)
                .anyMatch(
                        j -> noise.levels()[j] == 0 && levels[j] > DifferenceTable.ROUNDINGS * Vectors.maxNorm(values));
        return new Noise(real ? Kind.REPEATABLE : noise.kind(), levels, values, 1);
    }

    /** Returns the random noise at a point, or null, after one evaluation, if a second call there agrees. */
    public @Nullable Noise randomNoise(double[] point, double[] values) {
        List<double[]> rows = repeat(point, 1);
        if (rows.isEmpty()) {
            rows = repeat(point, 2);
        }
        if (rows.isEmpty() || agree(rows.get(0), values)) {
            return null;
        }
        // The given values stay out: a method tends to stop where the noise was lucky.
        rows.addAll(repeat(point, REPEATS - 1));
        if (rows.stream().allMatch(row -> Arrays.equals(row, values))) {
            return null;
        }
        if (rows.size() < 3 || Arrays.equals(rows.get(0), rows.get(1))) {
            rows.add(values);
        }
        double[] means = new double[values.length];
        double[] levels = new double[values.length];
        for (int j = 0; j < values.length; j++) {
            double[] column = column(rows, j);
            double mean = Vectors.mean(column);
            Arrays.setAll(column, k -> column[k] - mean);
            means[j] = mean;
            levels[j] = Vectors.norm(column) / Math.sqrt(column.length - 1);
        }
        return new Noise(Kind.RANDOM, levels, means, rows.size());
    }

    private List<double[]> repeat(double[] point, int times) {
        List<double[]> rows = new ArrayList<>();
        for (double[] row : probe.function().evaluate(times, (index, x) -> Vectors.copy(point, x))) {
            if (row != null) {
                rows.add(row);
            }
        }
        return rows;
    }

    /** Sums that threads add up in any order differ by roundings, and that is no noise to act on. */
    private static boolean agree(double[] first, double[] second) {
        for (int j = 0; j < first.length; j++) {
            if (Math.abs(first[j] - second[j]) > DifferenceTable.ROUNDINGS * Math.abs(first[j])) {
                return false;
            }
        }
        return true;
    }

    /** Looks for a spacing at which a table shows noise, and believes it once a wider table shows it too. */
    private Noise repeatableNoise(double[] point, double[] values, double firstSpacing) {
        double spacing = firstSpacing;
        double narrow = 0;
        double wide = Double.POSITIVE_INFINITY;
        Noise found = Noise.rounding(Kind.FLAT, values);
        for (int tables = 0; tables < MAX_TABLES && narrow < MAX_SPACING; tables++) {
            Table table = table(point, Math.min(spacing, MAX_SPACING), values.length);
            Verdict verdict = table.verdict();
            if (found.isReal() && verdict != Verdict.TOO_NARROW) {
                Noise confirmed = confirm(found, table);
                return confirmed.isReal() && fadesAt(point, spacing / FADING_FACTOR, confirmed)
                        ? Noise.rounding(Kind.KINK, values)
                        : confirmed;
            }
            if (verdict == Verdict.ROUNDING) {
                boolean wasRough = narrow > 0 && found.kind() != Kind.FLAT;
                return wasRough
                        ? Noise.rounding(Kind.KINK, values)
                        : new Noise(Kind.ROUNDING, table.levels(), values, 1);
            }
            if (verdict == Verdict.NOISY) {
                found = new Noise(Kind.REPEATABLE, table.levels(), values, 1);
            } else if (verdict != Verdict.TOO_NARROW) {
                found = Noise.rounding(Kind.KINK, values);
            }
            narrow = verdict == Verdict.TOO_WIDE ? narrow : spacing;
            wide = verdict == Verdict.TOO_WIDE ? spacing : wide;
            if (narrow > 0 && wide < Double.POSITIVE_INFINITY) {
                spacing = Math.sqrt(narrow * wide);
            } else if (verdict == Verdict.TOO_WIDE) {
                spacing /= SEARCH_FACTOR;
            } else {
                spacing *= verdict == Verdict.NOISY ? CONFIRMATION_FACTOR : SEARCH_FACTOR;
            }
        }
        return found;
    }

    /**
     * Returns whether the roughness is still there in a far narrower table, but much weaker. Noise is as strong at
     * every spacing, and a solver's jumps leave smooth pieces between them. What shrinks with the spacing is the
     * function's own ruggedness, in which lower values are truly lower.
     */
    private boolean fadesAt(double[] point, double spacing, Noise noise) {
        if (Digits.areFewIn(noise.mean())) {
            return false;
        }
        Table narrower = table(point, spacing, noise.means().length);
        return narrower.verdict() == Verdict.NOISY
                && FADED * Vectors.norm(narrower.levels()) < Vectors.norm(noise.levels());
    }

    /** Noise is as strong in the wider table, whereas kinks near the point have moved to its first few entries. */
    private static Noise confirm(Noise found, Table wider) {
        // Each table has its own direction, along which any one value may stand still.
        double[] first = found.levels();
        double[] second = wider.levels().clone();
        if (wider.verdict() == Verdict.NOISY) {
            Arrays.setAll(second, j -> first[j] > 0 && second[j] > 0 ? second[j] : first[j]);
        }
        double before = Vectors.norm(first);
        double after = Vectors.norm(second);
        if (wider.verdict() == Verdict.LOCAL || after < before / CONFIRMATION_FACTOR) {
            return Noise.rounding(Kind.KINK, found.means());
        }
        if (wider.verdict() == Verdict.TOO_WIDE || after > CONFIRMATION_FACTOR * before) {
            return found;
        }
        double[] pooled = new double[first.length];
        Arrays.setAll(pooled, j -> StrictMath.hypot(first[j], second[j]) / Math.sqrt(2));
        return new Noise(Kind.REPEATABLE, pooled, found.means(), 1);
    }

    /** Evaluates half a table, which is enough for a smooth function, and the other half if it is not. */
    private Table table(double[] point, double spacing, int outputs) {
        double[] stride = stride(point, spacing);
        double[] positions = new double[TABLE_POINTS];
        List<double[]> rows = new ArrayList<>();
        Table table = new Table(Verdict.TOO_WIDE, new double[outputs]);
        for (int first = 1; first <= TABLE_POINTS; first += TABLE_POINTS / 2) {
            double[] planned = new double[TABLE_POINTS / 2];
            for (int k = 0; k < planned.length; k++) {
                planned[k] = first + k - 0.6 * random.uniform();
            }
            double[] @Nullable [] results = probe.function().evaluate(planned.length, (k, x) -> {
                Vectors.copy(point, x);
                Vectors.addScaled(planned[k], stride, x);
            });
            for (int k = 0; k < planned.length; k++) {
                if (results[k] != null) {
                    positions[rows.size()] = planned[k];
                    rows.add(results[k]);
                }
            }
            if (rows.size() >= TABLE_POINTS / 2) {
                table = read(new DifferenceTable(Arrays.copyOf(positions, rows.size())), rows, 1 / spacing);
            }
            if (table.verdict() == Verdict.ROUNDING || table.verdict() == Verdict.TOO_NARROW || rows.isEmpty()) {
                break;
            }
        }
        return table;
    }

    /** Returns a random step, turned and shortened in each coordinate so that the whole table is within the bounds. */
    private double[] stride(double[] point, double spacing) {
        double[] stride = random.direction(point.length);
        for (int i = 0; i < point.length; i++) {
            double step = spacing * probe.size(i, point) * stride[i];
            double ahead = (probe.upper()[i] - point[i]) / TABLE_POINTS;
            double behind = (probe.lower()[i] - point[i]) / TABLE_POINTS;
            boolean fits = behind <= step && step <= ahead;
            stride[i] = fits ? step : Vectors.clamp(Math.copySign(step, ahead + behind), behind, ahead);
        }
        return stride;
    }

    private static Table read(DifferenceTable table, List<double[]> rows, double unitLength) {
        int outputs = rows.get(0).length;
        double magnitude = 0;
        for (int j = 0; j < outputs; j++) {
            magnitude = Math.max(magnitude, table.magnitude(column(rows, j), unitLength));
        }
        double[] levels = new double[outputs];
        Verdict verdict = Verdict.ROUNDING;
        int unchanged = 0;
        for (int j = 0; j < outputs; j++) {
            Reading reading = table.read(column(rows, j), DifferenceTable.ROUNDINGS * magnitude);
            levels[j] = reading.level();
            // Values that stand still are no reason to widen the table, unless all do.
            boolean counts = reading.verdict() != Verdict.TOO_NARROW || ++unchanged == outputs;
            verdict = counts && reading.verdict().compareTo(verdict) > 0 ? reading.verdict() : verdict;
        }
        return new Table(verdict, levels);
    }

    private static double[] column(List<double[]> rows, int output) {
        double[] column = new double[rows.size()];
        Arrays.setAll(column, k -> rows.get(k)[output]);
        return column;
    }
}
