package dev.chorda.internal.journal;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.OutputMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides which of a journal's evaluations are data for a problem: those of the same simulator, which no later run has
 * set aside, and whose design no later import or check has given other values. It sees the runs that the file has when
 * it is made.
 */
public final class Trust {
    private final JournalFile file;
    private final Header now;
    private final OutputMap map;
    private final Lens lens;
    private final Map<Past, Translation> translations = new HashMap<>();

    /** The runs of the same simulator, since the last that set all of its past aside. */
    private final List<Past> comparable = new ArrayList<>();

    /** Those of them that no check has contradicted. */
    private final List<Past> trusted = new ArrayList<>();

    /** The place of the last run that has imported or corrected a design. */
    private final Map<List<Double>, Integer> lastWord = new HashMap<>();

    /** What each design gave when it was last checked. */
    private final Map<List<Double>, double[]> checked = new HashMap<>();

    private final BitSet needed = new BitSet();

    public Trust(JournalFile file, Header now, OutputMap map, Lens lens) {
        this(file, file.runs(), now, map, lens);
    }

    private Trust(JournalFile file, List<Past> runs, Header now, OutputMap map, Lens lens) {
        this.file = file;
        this.now = now;
        this.map = map;
        this.lens = lens;
        map.nodes(map.width()).forEach(node -> node.markInputs(needed));
        for (Past run : runs) {
            if (run.header().says(Header.PAST, Header.SET_ASIDE)) {
                comparable.clear();
                trusted.clear();
            }
            trusted.removeIf(earlier -> run.header().says(Header.ASIDE, Integer.toString(earlier.place())));
            if (translation(run).obstacle().isEmpty()) {
                comparable.add(run);
                trusted.add(run);
            }
        }
        trusted.forEach(this::noteRulings);
    }

    private void noteRulings(Past run) {
        if (run.header().isImport()) {
            forEachEver(List.of(run), datum -> lastWord.put(datum.key(), run.place()));
        }
        run.corrections().forEach(entry -> read(run, entry, datum -> lastWord.put(datum.key(), run.place())));
        Stream.concat(run.corrections().stream(), run.confirmations().stream())
                .forEach(entry -> read(
                        run,
                        entry,
                        datum -> checked.put(datum.key(), datum.reading().outputs())));
    }

    /** Returns the trust that there would be once a run had begun with these findings of a check. */
    Trust given(List<String> findings) {
        List<Past> runs = new ArrayList<>(file.runs());
        runs.add(new Past(now.with(findings), runs.size() + 1, Long.MAX_VALUE));
        return new Trust(file, runs, now, map, lens);
    }

    /** Returns a point that can be a map's key. */
    static List<Double> key(double[] x) {
        return Arrays.stream(x).map(value -> value + 0.0).boxed().toList();
    }

    int runCount() {
        return file.runs().size();
    }

    /** Returns the trusted runs. */
    public List<Past> runs() {
        return trusted;
    }

    /** Returns those, and the runs that a check has contradicted. */
    List<Past> comparableRuns() {
        return comparable;
    }

    public Translation translation(Past run) {
        return translations.computeIfAbsent(run, any -> new Translation(run, now, map, lens));
    }

    /** Returns what the function gave, without any surplus. */
    double[] named(double[] given) {
        return lens.named(given, map);
    }

    /** Returns whether a formula reads this entry of the outputs. */
    boolean needs(int entry) {
        return map.isShorthand() || needed.get(map.variableCount() + entry);
    }

    boolean hasChecked(double[] x) {
        return checked.containsKey(key(x));
    }

    /** Hands over the evaluations that stand. */
    public void forEach(Consumer<Datum> action) {
        trusted.forEach(run -> forEach(run, action));
    }

    private void forEach(Past run, Consumer<Datum> action) {
        forEachEver(List.of(run), datum -> {
            if (lastWord.isEmpty() || lastWord.getOrDefault(datum.key(), 0) <= run.place()) {
                Translation.Reading old = datum.reading();
                double[] outputs = refreshed(old.point(), old.outputs());
                action.accept(
                        new Datum(run, datum.entry(), new Translation.Reading(old.point(), outputs, old.responses())));
            }
        });
    }

    /** Hands over the evaluations of some runs that have the outputs that the problem needs, standing or not. */
    public void forEachEver(List<Past> runs, Consumer<Datum> action) {
        for (Past run : runs) {
            run.corrections().forEach(entry -> read(run, entry, action));
            if (run.evaluations() > 0) {
                file.forEachInOrder(run, entry -> read(run, entry, action));
            }
        }
    }

    private void read(Past run, Line.Entry entry, Consumer<Datum> action) {
        Translation.Reading reading = translation(run).of(entry);
        if (reading != null) {
            action.accept(new Datum(run, entry, reading));
        }
    }

    /**
     * Returns old outputs, in which those that no formula reads are as the design's last check found them. They may be
     * a time of day, so they contradict nothing, and they change no step.
     */
    double[] refreshed(double[] x, double[] outputs) {
        double[] latest = checked.isEmpty() ? null : checked.get(key(lens.rounded(x, map)));
        return latest == null || latest.length != outputs.length
                ? outputs
                : Vectors.of(outputs.length, k -> needs(k) ? outputs[k] : latest[k]);
    }

    /**
     * Gives an evaluator what came before the last run's evaluations. That depends on the file alone, so a replay gets
     * the same. A failure is left out if its cause may have been mended since.
     */
    public void bequeath(Evaluator evaluator) {
        Past last = trusted.get(trusted.size() - 1);
        double timeout = last.header().numbers(Header.TIMEOUT, Double.POSITIVE_INFINITY)[0];
        int mended = trusted.stream()
                .filter(run -> run.header().says(Header.PAST, Header.WITHOUT_FAILURES))
                .mapToInt(Past::place)
                .reduce(0, Math::max);
        for (Past run : trusted.subList(0, trusted.size() - 1)) {
            boolean stale = run.place() < mended
                    || !run.header().all(Header.UNEXPLAINED).isEmpty();
            forEach(run, datum -> {
                if (datum.entry().outputs().length > 0
                        || !(stale || datum.entry().timeout() < timeout)) {
                    datum.giveTo(evaluator);
                }
            });
        }
        last.corrections().forEach(entry -> read(last, entry, datum -> datum.giveTo(evaluator)));
        double[] spent = last.header().numbers(Header.SPENT, 0, 0);
        evaluator.ledger().carry((long) spent[0], (long) spent[1]);
    }

    /** Returns the names of the files that have had another fingerprint while the trusted runs were made. */
    public List<String> changedFiles() {
        Map<String, Set<String>> versions = trusted.stream()
                .flatMap(run -> run.files().stream())
                .collect(Collectors.groupingBy(Trust::name, Collectors.toSet()));
        return now.all(Header.FILE).stream()
                .filter(own -> !Set.of(own).containsAll(versions.getOrDefault(name(own), Set.of())))
                .map(Trust::name)
                .toList();
    }

    private static String name(String fingerprintAndName) {
        return fingerprintAndName.substring(fingerprintAndName.indexOf(' ') + 1);
    }
}
