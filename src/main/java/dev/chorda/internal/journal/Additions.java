package dev.chorda.internal.journal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Sorts evaluations that were made elsewhere into those that a journal has, and those that are news to it. */
public final class Additions {
    /** A spreadsheet keeps about ten digits of what it is given. */
    private static final double SAME = 1e-9;

    private static final int MOST_NAMED = 5;

    /** One design, with the responses that are offered for it and those that the journal has had. */
    private static final class Design {
        final List<Line.Entry> entries = new ArrayList<>();
        final List<double[]> offered = new ArrayList<>();
        final List<double[]> had = new ArrayList<>();
        final List<Datum> standing = new ArrayList<>();
        int lastImport;

        /** A table that a check has refuted is no news either, or the command that imports it could never go on. */
        boolean isKnown() {
            return offered.stream().allMatch(responses -> isAmong(responses, had))
                    && standing.stream()
                            .allMatch(old ->
                                    !old.isImported() || isAmong(old.reading().responses(), offered));
        }

        Optional<Datum> contradicted() {
            return standing.stream()
                    .filter(old -> !isAmong(old.reading().responses(), offered))
                    .findFirst();
        }
    }

    private final Map<List<Double>, Design> designs = new LinkedHashMap<>();

    /** Offers an evaluation. Rows of one design with other values are its repeats. */
    public void offer(Line.Entry entry, double[] responses) {
        Design design = designs.computeIfAbsent(Trust.key(entry.point()), any -> new Design());
        if (!isAmong(responses, design.offered)) {
            design.entries.add(entry);
            design.offered.add(responses);
        }
    }

    private static boolean isAmong(double[] responses, List<double[]> others) {
        return others.stream()
                .anyMatch(other -> other.length == responses.length
                        && IntStream.range(0, other.length)
                                .allMatch(k -> Math.abs(other[k] - responses[k]) <= SAME * Math.abs(other[k])));
    }

    /** Drops what the journal has, and names what will take the place of other values. */
    public void compareWith(Trust trust, Header now, Consumer<String> notices) {
        trust.forEachEver(trust.comparableRuns(), datum -> {
            Design design = designs.get(datum.key());
            if (design != null) {
                if (datum.isImported() && design.lastImport < datum.run().place()) {
                    design.lastImport = datum.run().place();
                    design.had.clear();
                }
                design.had.add(datum.reading().responses());
            }
        });
        trust.forEach(
                datum -> Optional.ofNullable(designs.get(datum.key())).ifPresent(design -> design.standing.add(datum)));
        designs.values().removeIf(Design::isKnown);
        List<Datum> contradicted = designs.values().stream()
                .flatMap(design -> design.contradicted().stream())
                .toList();
        contradicted.stream()
                .limit(MOST_NAMED)
                .forEach(old -> notices.accept("the import contradicts evaluation "
                        + old.entry().number() + " of run " + old.run().place() + " at "
                        + now.describe(old.reading().point()) + "; the later values stand"));
        if (contradicted.size() > MOST_NAMED) {
            notices.accept("the import contradicts " + (contradicted.size() - MOST_NAMED) + " more designs");
        }
    }

    /** Returns the evaluations that are left, numbered anew in the order of their offers. */
    public List<Line.Entry> entries() {
        List<Line.Entry> numbered = new ArrayList<>();
        designs.values().stream()
                .flatMap(design -> design.entries.stream())
                .sorted(Comparator.comparingLong(Line.Entry::number))
                .forEachOrdered(entry -> numbered.add(new Line.Entry(
                        numbered.size() + 1L, entry.point(), entry.outputs(), entry.reason(), Double.NaN)));
        return numbered;
    }
}
