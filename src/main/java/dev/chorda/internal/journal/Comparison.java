package dev.chorda.internal.journal;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.OutputMap;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Compares an old evaluation with what its design gives today, in the outputs that formulas read. One call settles it
 * if they agree. Otherwise the design is repeated, since only repeats tell a changed function from a random one.
 */
final class Comparison {
    /** How far the two are apart, the nearest first. */
    enum Verdict {
        SAME,
        WITHIN_NOISE,
        WITHIN_ROUNDING,
        CONTRADICTED
    }

    /** Of a value: what another machine, or another order of a long sum, may change. */
    private static final double REPRODUCIBLE = 1e-9;

    /** The same for a value that cancellation has brought near 0, as a share of its size at the start. */
    private static final double CANCELLED = 1e-14;

    /** A table's design has been rounded too, by a spreadsheet to about ten digits, and that moves its values. */
    private static final double THROUGH_A_TABLE = 1e-6;

    /** A program prints at least this many digits, even if its last ones are zeros. */
    private static final int FEWEST_DIGITS = 3;

    /** Two equal results may be chance if they are counts. This many show a function that is not random. */
    private static final int EQUAL_RESULTS = 3;

    private static final int MOST_CALLS = 10;

    /** In deviations: what chance does to today's value, beyond the luck that made the old one the best. */
    private static final double CHANCE = 3;

    /** A deviation from fewer repeats than this may be far too large, so it explains less. */
    private static final double ENOUGH_REPEATS = 4;

    private final OutputMap map;
    private final OldValues past;
    private final Datum old;

    /** Whether the old run kept the outputs, and not only the values of their formulas. */
    private final boolean keptOutputs;

    private final double[] before;
    private final List<double[]> today = new ArrayList<>();

    /** The entries whose difference nothing has explained yet. */
    private final BitSet open = new BitSet();

    /** The factor by which a margin widens for m outputs, as the tail of Student's distribution does. */
    private final double multiplicity;

    /** The best of N values is lucky by about √(2 ln N) deviations. */
    private final double deviations;

    private Verdict verdict = Verdict.SAME;

    /** Takes today's first result, which did not fail. */
    Comparison(Trust trust, OutputMap map, OldValues past, Datum old, double[] outputs) {
        this.map = map;
        this.past = past;
        this.old = old;
        double[] kept = old.reading().outputs();
        keptOutputs = IntStream.range(0, kept.length).noneMatch(k -> trust.needs(k) && Double.isNaN(kept[k]));
        before = keptOutputs ? kept : old.reading().responses();
        if (keptOutputs && kept.length != outputs.length) { // Only the function knows how many residuals it has.
            verdict = Verdict.CONTRADICTED;
        } else {
            today.add(compared(outputs));
            IntStream.range(0, before.length)
                    .filter(k -> !keptOutputs || trust.needs(k))
                    .forEach(open::set);
            explain(Verdict.SAME, this::isReproduced);
        }
        multiplicity = StrictMath.pow(open.cardinality(), 1.0 / (MOST_CALLS - 1));
        deviations = (CHANCE + Math.sqrt(2 * StrictMath.log((double) past.count()))) * multiplicity;
    }

    /** Takes the way to have the design's outputs once more; they are empty after a failure. */
    Verdict judge(Supplier<double[]> repeat) {
        if (keptOutputs) {
            explain(Verdict.WITHIN_NOISE, k -> isNoise(k, past.deviation(k, before[k]), past.repeatCount()));
            explain(Verdict.WITHIN_ROUNDING, this::isRounding);
        }
        for (int calls = 1; !open.isEmpty() && calls < MOST_CALLS && !isExact(); calls++) {
            double[] again = repeat.get();
            if (again.length > 0) {
                today.add(compared(again));
                explain(Verdict.WITHIN_NOISE, k -> isNoise(k, deviationToday(k), today.size() - 1));
            }
        }
        return open.isEmpty() ? verdict : Verdict.CONTRADICTED;
    }

    /** Returns whether every difference that is left is in an output that is random today. */
    boolean mayBeLuck() {
        return keptOutputs && today.size() > 1 && open.stream().allMatch(k -> !isConstant(k));
    }

    /** Returns whether another old design gives what it gave, within the noise that today's calls have shown. */
    boolean isBorneOutBy(double[] then, double[] now) {
        double margin = CHANCE * Math.sqrt(2) * multiplicity;
        return then.length == now.length
                && open.stream().allMatch(k -> Math.abs(now[k] - then[k]) <= margin * deviationToday(k));
    }

    private void explain(Verdict explanation, IntPredicate explains) {
        for (int k : open.stream().filter(explains).toArray()) {
            open.clear(k);
            verdict = verdict.compareTo(explanation) < 0 ? explanation : verdict;
        }
    }

    private boolean isReproduced(int k) {
        double cancelled = keptOutputs ? CANCELLED * past.sizeAtStart(old, k) : 0;
        return difference(k) <= REPRODUCIBLE * Math.abs(before[k]) + cancelled;
    }

    private boolean isRounding(int k) {
        double margin = past.lastDigit(old, k) / 2;
        if (old.isImported()) { // The table may also have more digits than the program prints.
            double value = today.get(0)[k];
            BigDecimal printed = BigDecimal.valueOf(value).stripTrailingZeros();
            int digits = Math.max(FEWEST_DIGITS, printed.precision() - Math.min(0, printed.scale()));
            margin += OldValues.unitOfDigit(value, digits) / 2 + THROUGH_A_TABLE * past.sizeAtStart(old, k);
        }
        return difference(k) <= margin;
    }

    private boolean isNoise(int k, double deviation, int repeats) {
        return difference(k) <= deviations * deviation * Math.min(1, repeats / ENOUGH_REPEATS);
    }

    private boolean isExact() {
        return today.size() >= EQUAL_RESULTS && open.stream().allMatch(this::isConstant);
    }

    private boolean isConstant(int k) {
        return today.stream().allMatch(values -> values[k] == today.get(0)[k]);
    }

    private double difference(int k) {
        return Math.abs(meanToday(k) - before[k]);
    }

    private double meanToday(int k) {
        return Vectors.sum(Vectors.of(today.size(), i -> today.get(i)[k])) / today.size();
    }

    private double deviationToday(int k) {
        double mean = meanToday(k);
        return Math.sqrt(Vectors.sum(Vectors.of(today.size(), i -> Vectors.square(today.get(i)[k] - mean)))
                / (today.size() - 1));
    }

    /** Where only a whole formula's value was kept, that stands for each of its parts. */
    private double[] compared(double[] outputs) {
        if (keptOutputs) {
            return outputs;
        }
        double[] x = old.reading().point();
        double[] responses = map.responses(x, outputs);
        double[] inputs = map.inputs(x, outputs);
        int goals = responses.length - map.constraintCount();
        for (int k = goals; k < responses.length; k++) {
            Formula.Row row = map.rows().get(k - goals);
            double whole = row.formula().entries().get(row.entry()).value(inputs);
            responses[k] = Math.abs(whole - before[k]) < Math.abs(responses[k] - before[k]) ? whole : responses[k];
        }
        return responses;
    }

    /** Says what was contradicted, in words that go on from the design's name. */
    String contradiction() {
        if (open.isEmpty()) {
            return "now gives another number of values";
        }
        int k = open.nextSetBit(0);
        return "now gives " + nameOf(k) + " = " + today.get(0)[k] + " in place of " + before[k];
    }

    private String nameOf(int entry) {
        int place = entry;
        for (OutputMap.Output output : keptOutputs ? map.outputs() : List.<OutputMap.Output>of()) {
            if (place < output.length()) {
                return output.name() + (output.length() == 1 ? "" : "[" + (place + 1) + "]");
            }
            place -= output.length();
        }
        return before.length == 1 ? "the objective" : "value " + entry;
    }
}
