package dev.chorda.internal.journal;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** What a journal holds on one design, and what its other evaluations show of each output's rounding and noise. */
final class OldValues {
    /** So many evaluations of a run are enough to show its digits, and to hold the repeats that measured its noise. */
    private static final int WINDOW = 256;

    /** The latest repeats are the nearest to the answer. */
    private static final int MOST_REPEATS = 15;

    /** The median distance between two draws of a normal variable, in deviations. */
    private static final double MEDIAN_DISTANCE = 0.954;

    private final List<Datum> atDesign = new ArrayList<>();
    private final Map<Past, List<double[]>> firstOutputs = new HashMap<>();
    private final Deque<double[][]> repeats = new ArrayDeque<>();
    private final Map<List<Double>, Datum> recent = new LinkedHashMap<>();
    private final Map<Past, Datum> latest = new HashMap<>();
    private long count;

    OldValues(Trust trust, double[] design) {
        List<Double> wanted = Trust.key(design);
        trust.forEach(datum -> {
            if (!datum.failed()) {
                take(datum, wanted);
            }
        });
    }

    private void take(Datum datum, List<Double> wanted) {
        count++;
        List<Double> key = datum.key();
        if (key.equals(wanted)) {
            atDesign.add(datum);
        } else {
            latest.put(datum.run(), datum);
        }
        List<double[]> first = firstOutputs.computeIfAbsent(datum.run(), run -> new ArrayList<>());
        if (first.size() < WINDOW) {
            first.add(datum.reading().outputs());
        }
        // Between two runs the function may have been edited, and a table may hold a slip of the pen.
        Datum before = recent.put(key, datum);
        if (before != null && before.run().equals(datum.run()) && !datum.isImported()) {
            repeats.addLast(
                    new double[][] {before.reading().outputs(), datum.reading().outputs()});
        }
        if (repeats.size() > MOST_REPEATS) {
            repeats.removeFirst();
        }
        if (recent.size() > WINDOW) {
            recent.remove(recent.keySet().iterator().next());
        }
    }

    /** Returns the design's evaluations that did not fail. */
    List<Datum> atDesign() {
        return atDesign;
    }

    /** Returns the latest evaluation of another design in the same run. Luck had no part in that choice. */
    Optional<Datum> witnessFor(Datum chosen, Predicate<double[]> mayRun) {
        return Optional.ofNullable(latest.get(chosen.run()))
                .filter(datum -> mayRun.test(datum.reading().point()));
    }

    /** Returns how many evaluations the design was chosen from. */
    long count() {
        return count;
    }

    /** Returns the size of an output where its run began. */
    double sizeAtStart(Datum datum, int entry) {
        double size = Math.abs(firstOutputs(datum).get(0)[entry]);
        return Double.isNaN(size) ? 0 : size;
    }

    private List<double[]> firstOutputs(Datum datum) {
        return Objects.requireNonNull(firstOutputs.get(datum.run()));
    }

    /**
     * Returns a unit in the last digit of an old value. Its own zeros may be digits, so the same output of the whole
     * run tells how many decimals, or how many significant digits, were kept.
     */
    double lastDigit(Datum datum, int entry) {
        double value = datum.reading().outputs()[entry];
        int decimals = 0;
        int digits = 1;
        for (double other : DoubleStream.concat(
                        DoubleStream.of(value), firstOutputs(datum).stream().mapToDouble(outputs -> outputs[entry]))
                .filter(Double::isFinite)
                .toArray()) {
            BigDecimal written = BigDecimal.valueOf(other).stripTrailingZeros();
            decimals = Math.max(decimals, written.scale());
            digits = Math.max(digits, written.precision() - Math.min(0, written.scale()));
        }
        return Math.max(StrictMath.pow(10, -decimals), unitOfDigit(value, digits));
    }

    /** Returns a unit in a value's significant digit of this place, counting from 1. */
    static double unitOfDigit(double value, int place) {
        return StrictMath.pow(10, Math.floor(StrictMath.log10(Math.abs(value))) - place + 1);
    }

    int repeatCount() {
        return repeats.size();
    }

    /** Returns the deviation that the repeats show. Noise may shrink with the value, so it is scaled down to that. */
    double deviation(int entry, double value) {
        double[] distances = repeats.stream()
                .mapToDouble(pair -> Math.abs(pair[0][entry] - pair[1][entry])
                        * Math.min(1, Math.abs(value) / Math.max(Math.abs(pair[0][entry]), Math.abs(pair[1][entry]))))
                .map(distance -> Double.isNaN(distance) ? 0 : distance)
                .sorted()
                .toArray();
        return distances.length == 0 ? 0 : distances[(distances.length - 1) / 2] / MEDIAN_DISTANCE;
    }
}
