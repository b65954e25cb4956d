package dev.chorda.internal.journal;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.problem.OutputMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides which of a journal's evaluations are data for a problem. */
public final class Trust {
    /** Takes an evaluation with the place of its run, counting from 1. */
    @FunctionalInterface
    public interface Reader {
        void read(int run, Line.Entry entry, Translation.Reading reading);
    }

    private final JournalFile file;
    private final Header now;
    private final OutputMap map;

    public Trust(JournalFile file, Header now, OutputMap map) {
        this.file = file;
        this.now = now;
        this.map = map;
    }

    /** Returns the runs of the same simulator, since the last that set its past aside. */
    public List<Past> runs() {
        List<Past> trusted = new ArrayList<>();
        for (Past run : file.runs()) {
            if (run.header().says(Header.PAST, Header.SET_ASIDE)) {
                trusted.clear();
            }
            if (translation(run).obstacle().isEmpty()) {
                trusted.add(run);
            }
        }
        return trusted;
    }

    public Translation translation(Past run) {
        return new Translation(run.header(), now, map);
    }

    /** Hands over the evaluations of some runs that have the outputs that the problem needs. */
    public void forEach(List<Past> runs, Reader reader) {
        for (Past run : runs) {
            Translation translation = translation(run);
            int place = file.runs().indexOf(run) + 1;
            file.forEachInOrder(run, entry -> {
                Translation.Reading reading = translation.of(entry);
                if (reading != null) {
                    reader.read(place, entry, reading);
                }
            });
        }
    }

    /**
     * Gives an evaluator what came before the last run. That depends on the file alone, so a replay gets the same. A
     * failure is left out if its cause may have been mended since, or is unknown, as in format 1.
     */
    public void bequeath(Evaluator evaluator) {
        List<Past> runs = runs();
        Header last = runs.remove(runs.size() - 1).header();
        double timeout = last.numbers(Header.TIMEOUT, Double.POSITIVE_INFINITY)[0];
        for (int k = 0; k < runs.size(); k++) {
            boolean stale = runs.get(k).header().isFormatOne()
                    || Stream.concat(runs.stream().skip(k + 1L).map(Past::header), Stream.of(last))
                            .anyMatch(later -> later.says(Header.PAST, Header.WITHOUT_FAILURES));
            forEach(List.of(runs.get(k)), (run, entry, reading) -> {
                if (entry.outputs().length > 0 || !(stale || entry.timeout() < timeout)) {
                    evaluator.inherit(reading.point(), reading.responses(), reading.outputs());
                }
            });
        }
        double[] spent = last.numbers(Header.SPENT, 0, 0);
        evaluator.ledger().carry((long) spent[0], (long) spent[1]);
    }

    /** Returns the names of the files that have had another fingerprint while the trusted runs were made. */
    public List<String> changedFiles() {
        Set<String> versions =
                runs().stream().flatMap(run -> run.files().stream()).collect(Collectors.toSet());
        return now.all(Header.FILE).stream()
                .filter(own -> versions.stream()
                        .anyMatch(
                                version -> !version.equals(own) && name(version).equals(name(own))))
                .map(Trust::name)
                .toList();
    }

    private static String name(String fingerprintAndName) {
        return fingerprintAndName.substring(fingerprintAndName.indexOf(' ') + 1);
    }
}
