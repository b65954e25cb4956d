package dev.chorda.internal.journal;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.problem.OutputMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds out whether old values are true today, by running their designs again. It writes nothing. Its findings are
 * lines for the header of the run that goes on, so they reach the file all at once or not at all.
 *
 * <p>A row of an import may hold a slip of the pen, and a design may have come to fail, so the first contradiction of
 * those kinds in a run costs only its own design. Any other shows that the function has changed.
 */
public final class Recheck {
    /** The function fails at an old design and at the start, so nothing shows that it works at all. */
    public static final class Outage extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private record Confirmation(Datum old, Line.Entry today) {
        /** A run's own evaluation needs no second line that says the same. */
        boolean isNewsTo(Past run, Trust trust) {
            return !Arrays.equals(old.reading().outputs(), trust.named(today.outputs()))
                    || !(old.run().equals(run) || trust.hasChecked(today.point()));
        }
    }

    private final Trust original;
    private final Header now;
    private final OutputMap map;
    private final Probe probe;
    private final Predicate<double[]> mayRun;
    private final Consumer<String> notices;
    private final List<String> findings = new ArrayList<>();
    private final List<Confirmation> confirmations = new ArrayList<>();
    private final Set<Past> contradictedOnce = new HashSet<>();
    private Trust trust;

    /** Takes the test of whether a point is within the present bounds. */
    public Recheck(
            Trust trust, Header now, OutputMap map, Probe probe, Predicate<double[]> mayRun, Consumer<String> notices) {
        this.original = trust;
        this.trust = trust;
        this.now = now;
        this.map = map;
        this.probe = probe;
        this.mayRun = mayRun;
        this.notices = notices;
    }

    /** Returns the lines that correct designs and set runs aside. With any, the run cannot be a replay. */
    public List<String> findings() {
        return findings;
    }

    /** Records the checks that agreed in the file's last run, so that an answer need not be run twice. */
    public void recordIn(JournalFile file) {
        for (Confirmation confirmation : confirmations) {
            if (confirmation.isNewsTo(file.lastRun(), original)) {
                file.remark(Line.textOfCheck(confirmation.today));
                file.flush();
            }
        }
        confirmations.clear();
    }

    /** Returns what stands, given the findings. */
    public Trust trust() {
        return trust;
    }

    /**
     * Checks the best old design, and after a contradiction the best of those that still stand.
     *
     * @param ranking gives the best design among the evaluations that it is handed, if any has a value within the bounds
     */
    public void ofBest(Function<Consumer<Evaluator>, Optional<double[]>> ranking) {
        Optional<double[]> best = bestBy(ranking);
        while (best.isPresent() && !holds(best.get(), false)) {
            best = bestBy(ranking);
        }
    }

    private Optional<double[]> bestBy(Function<Consumer<Evaluator>, Optional<double[]>> ranking) {
        return ranking.apply(evaluator -> trust.forEach(datum -> {
            if (datum.run().place() <= original.runCount()) { // The later ones are this check's own.
                datum.giveTo(evaluator);
            }
        }));
    }

    /**
     * Checks an answer that came from an earlier run, and the imported ones among the designs that are given beside it.
     * The others were made by the function that has just given the best design's values again.
     */
    public void ofAnswer(Optional<double[]> inherited, List<double[]> beside) {
        Set<List<Double>> imported = new HashSet<>();
        if (!beside.isEmpty()) {
            trust.forEach(datum -> {
                if (datum.isImported()) {
                    imported.add(datum.key());
                }
            });
        }
        Stream.concat(inherited.stream(), beside.stream().filter(x -> imported.contains(Trust.key(x))))
                .forEachOrdered(x -> {
                    if (!trust.hasChecked(x)) {
                        holds(x, true);
                    }
                });
    }

    /** Runs a design, and returns false if that contradicts the journal. */
    private boolean holds(double[] x, boolean isAnswer) {
        OldValues past = new OldValues(trust, x);
        if (past.atDesign().isEmpty()) {
            return true; // An earlier finding has set it aside.
        }
        Line.Entry today = probe.insistOn(x);
        if (today.outputs().length == 0) {
            requireService(x);
            contradict(past.atDesign().get(0), today, "now fails", isAnswer);
            return false;
        }
        boolean isRounded = false;
        for (Datum old : past.atDesign()) {
            Comparison comparison = new Comparison(trust, map, past, old, trust.named(today.outputs()));
            Comparison.Verdict verdict =
                    comparison.judge(() -> trust.named(probe.tryOnce(x).outputs()));
            if (verdict == Comparison.Verdict.CONTRADICTED && wasLuck(old, past, comparison)) {
                break;
            }
            if (verdict == Comparison.Verdict.CONTRADICTED) {
                contradict(old, today, comparison.contradiction(), isAnswer);
                return false;
            }
            isRounded |= verdict == Comparison.Verdict.WITHIN_ROUNDING;
            if (verdict == Comparison.Verdict.WITHIN_NOISE) {
                break; // The design's other values are further draws, and the function has been shown to be random.
            }
        }
        if (isRounded) {
            find(List.of(Line.textOfCheck(today)));
        } else {
            confirmations.add(new Confirmation(past.atDesign().get(0), today));
        }
        return true;
    }

    /** Under noise with a long tail, the best value is an outlier. A design that was not chosen by its value tells. */
    private boolean wasLuck(Datum old, OldValues past, Comparison comparison) {
        return !old.isImported()
                && comparison.mayBeLuck()
                && past.witnessFor(old, mayRun)
                        .filter(witness -> comparison.isBorneOutBy(
                                witness.reading().outputs(),
                                trust.named(probe.insistOn(witness.reading().point())
                                        .outputs())))
                        .isPresent();
    }

    /** A licence server that is down must not cost a study its past. */
    private void requireService(double[] failed) {
        if (!probe.hasWorked() && !Arrays.equals(failed, now.start())) {
            probe.insistOn(now.start());
        }
        if (!probe.hasWorked()) {
            throw new Outage();
        }
    }

    private void contradict(Datum old, Line.Entry today, String how, boolean isAnswer) {
        boolean isSingle = (old.isImported() || today.outputs().length == 0) && contradictedOnce.add(old.run());
        List<Past> aside =
                isSingle ? List.of() : old.isImported() ? List.of(old.run()) : runsOfTheOldFunction(old, isAnswer);
        String consequence = isSingle
                ? "setting its old values aside"
                : old.isImported()
                        ? "setting that import aside"
                        : "the function has changed, so setting its old values aside";
        notices.accept((old.isImported() ? "the imported design " : "the journal's design ")
                + now.describe(today.point()) + " " + how + "; " + consequence);
        find(Stream.concat(
                        aside.stream().map(run -> Header.ASIDE + " " + run.place()), Stream.of(Line.textOfCheck(today)))
                .toList());
    }

    /** Imports since the function was last run may be of its new version. So is the run that has just ended. */
    private List<Past> runsOfTheOldFunction(Datum contradicted, boolean isAnswer) {
        int last = original.runs().stream()
                .filter(run -> !isAnswer && !run.header().isImport())
                .mapToInt(Past::place)
                .reduce(contradicted.run().place(), Math::max);
        return trust.runs().stream().filter(run -> run.place() <= last).toList();
    }

    private void find(List<String> lines) {
        findings.addAll(lines);
        trust = original.given(findings);
    }

    /** Returns whether the last design at which a run failed has a value today. */
    public boolean isMended(Past run) {
        Deque<Datum> failures = new ArrayDeque<>();
        trust.forEachEver(List.of(run), datum -> {
            if (datum.failed()) {
                failures.clear();
                failures.add(datum);
            }
        });
        return failures.stream()
                .anyMatch(datum -> probe.tryOnce(datum.reading().point()).outputs().length > 0);
    }
}
