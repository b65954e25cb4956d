package dev.chorda.internal.stage;

import dev.chorda.Termination;
import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.problem.Sample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table of stages. The first row that fits the problem begins. Then the first row that fits the ending goes on, until
 * none does. A claim of a minimum that would end the run first gets a second look. It is immutable.
 */
public final class Plan {
    /** Decides whether a row applies. */
    @FunctionalInterface
    public interface Condition {
        Condition ALWAYS = (evaluator, from) -> true;

        /** Holds if the noise is worth going below. */
        Condition REFINING = (evaluator, from) -> from.noise().refines(from.centre());

        boolean holds(Evaluator evaluator, Handover from);

        default Condition negate() {
            return (evaluator, from) -> !holds(evaluator, from);
        }

        default Condition and(Condition other) {
            return (evaluator, from) -> holds(evaluator, from) && other.holds(evaluator, from);
        }
    }

    /** A stage that has missed a way down this often cannot follow it. */
    private static final int MAX_RESTARTS = 12;

    /** Wrong scales explain this many. A stage that needs more is taken to be on a ridge that the looks cannot see. */
    private static final int RESTARTS_IF_SMOOTH = 3;

    /** A row with no ending begins a run. */
    private record Row(@Nullable Ending after, Condition when, Stage stage, String reason) {}

    private final List<Row> rows;
    private final boolean looksAgain;

    private Plan(List<Row> rows, boolean looksAgain) {
        this.rows = rows;
        this.looksAgain = looksAgain;
    }

    public static Plan table() {
        return new Plan(List.of(), true);
    }

    /** Returns the plan that begins with a stage that the user chose. */
    public static Plan of(Stage stage) {
        return table().begin(Condition.ALWAYS, stage, "asked for");
    }

    public Plan begin(Condition when, Stage stage, String reason) {
        return with(new Row(null, when, stage, reason));
    }

    public Plan after(Ending ending, Condition when, Stage stage, String reason) {
        return with(new Row(ending, when, stage, reason));
    }

    private Plan with(Row row) {
        return new Plan(Stream.concat(rows.stream(), Stream.of(row)).toList(), looksAgain);
    }

    /** Returns this plan for a part of a run, whose answer is only ranked, and which makes no claim to the user. */
    public Plan withoutSecondLook() {
        return new Plan(rows, false);
    }

    public void check(String name, Evaluator evaluator) {
        first(evaluator, Handover.first(evaluator, false)).stage().check(name, evaluator);
    }

    /** Returns whether the archive should keep every sample, which is so if the first stage reads them. */
    public boolean readsArchive(Evaluator evaluator) {
        return first(evaluator, Handover.first(evaluator, false)).stage().readsArchive();
    }

    public Outcome run(Evaluator evaluator, Handover start) {
        Map<Row, Sample> begunAt = new HashMap<>();
        Row row = first(evaluator, start);
        Handover from = start;
        double shortfall = Double.POSITIVE_INFINITY;
        for (int restarts = 0; ; ) {
            begunAt.put(row, from.centre());
            evaluator.findings().recordStage(row.stage().name(), row.reason());
            Outcome claim = looksAgain && row.stage().needsScales()
                    ? watched(row.stage(), evaluator, from)
                    : attempt(row.stage(), evaluator, from);
            boolean isFinal = following(claim.ending(), evaluator, claim.end(), begunAt) == null;
            Outcome outcome = looksAgain ? lookAt(evaluator, claim, isFinal) : claim;
            from = outcome.end();
            // A stage that needs no smoothness was chosen for a cause, so it goes on itself from a way down that it
            // missed.
            boolean isResumed = claim.ending() == Ending.SEARCHED && outcome.ending() == Ending.DESCENT;
            Row next = isResumed && restarts < RESTARTS_IF_SMOOTH
                    ? row
                    : following(outcome.ending(), evaluator, from, begunAt);
            if (next == null && outcome.ending() == Ending.DESCENT && restarts >= RESTARTS_IF_SMOOTH) {
                next = following(Ending.KINK, evaluator, from, begunAt);
            }
            if (next == null && (outcome.ending() == Ending.DESCENT || outcome.ending() == Ending.NOISE)) {
                next = claim.ending() == Ending.SEARCHED ? row : first(evaluator, from);
            }
            double earlierShortfall = shortfall;
            shortfall = evaluator.shortfall(evaluator.incumbent().sample());
            if (restarts >= RESTARTS_IF_SMOOTH && shortfall > 0 && shortfall >= earlierShortfall) {
                return outcome; // The stage keeps going back to the same compromise between the violations.
            }
            if (next == null || (begunAt.containsKey(next) && ++restarts > MAX_RESTARTS)) {
                return outcome;
            }
            row = next;
        }
    }

    private static Outcome lookAt(Evaluator evaluator, Outcome claim, boolean isFinal) {
        if (isFinal) {
            return SecondLook.at(evaluator, claim);
        }
        return claim.ending() == Ending.KINK ? ScaleLook.after(evaluator, claim) : claim;
    }

    private static Outcome watched(Stage stage, Evaluator evaluator, Handover from) {
        return ScaleLook.during(evaluator, from, () -> attempt(stage, evaluator, from));
    }

    private static Outcome attempt(Stage stage, Evaluator evaluator, Handover from) {
        try {
            return stage.run(evaluator, from);
        } catch (Stop stop) {
            if (stop.termination() != Termination.STALLED) {
                throw stop;
            }
            return from.at(evaluator.incumbent().sample())
                    .ending(
                            Ending.BREAKDOWN,
                            "the steps of " + stage.name() + " broke down; give scales, or another start");
        }
    }

    private Row first(Evaluator evaluator, Handover from) {
        return rows.stream()
                .filter(row -> row.after() == null && row.when().holds(evaluator, from))
                .findFirst()
                .orElseThrow();
    }

    /** A row that has run is taken again only from a clearly better point, so that every plan ends. */
    private @Nullable Row following(Ending ending, Evaluator evaluator, Handover from, Map<Row, Sample> begunAt) {
        for (Row row : rows) {
            Sample last = begunAt.get(row);
            if (row.after() == ending
                    && (last == null || from.centre().value() < last.value() - new Margins(evaluator, from).notable())
                    && row.when().holds(evaluator, from)) {
                return row;
            }
        }
        return null;
    }
}
