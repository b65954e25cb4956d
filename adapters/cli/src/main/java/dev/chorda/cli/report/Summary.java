package dev.chorda.cli.report;

import dev.chorda.Confirmation;
import dev.chorda.Evaluation;
import dev.chorda.Termination;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.reading.Numbers;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.study.History;
import dev.chorda.cli.study.Quantity;
import dev.chorda.cli.study.Study;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a study has found, and what to do next, in plain words. */
record Summary(Answer answer) {
    /** A longer formula would not fit on an axis. */
    private static final int LONGEST_NAME = 40;

    /** What the user calls an objective: by the formula, if the file gives it no name of its own. */
    static String nameOf(Study study, int objective) {
        ProblemFile.Goal goal = study.file.goals.get(objective);
        if (study.shape().isFit() || goal.isFit()) {
            return "sum of squares";
        }
        return goal.name().equals(Output.OBJECTIVE) && goal.formula().length() <= LONGEST_NAME
                ? goal.formula()
                : goal.name();
    }

    /** For a study in which no evaluation has a value. */
    static String ofFailures(History history) {
        return "Every evaluation failed"
                + history.usualCause()
                        .map(cause -> ", usually because " + cause)
                        .orElse("") + ". Mend that, and try the start with 'chorda check'.";
    }

    String text() {
        return answer.best.failed() ? "No design has a value yet." : (finding() + " " + advice()).strip();
    }

    private String finding() {
        if (!answer.isFeasible()) {
            return "No design is known to meet every limit.";
        }
        String limits = answer.file.limits.isEmpty() ? "" : " within every limit";
        if (answer.isTradeOff()) {
            return answer.result.front().size() + " designs" + limits + " trade "
                    + IntStream.range(0, answer.file.goals.size())
                            .mapToObj(k -> nameOf(answer.study, k))
                            .collect(Collectors.joining(" against "))
                    + ".";
        }
        Optional<Confirmation> confirmation = answer.result.confirmation();
        if (confirmation.isPresent()) {
            Confirmation.Spread objective = confirmation.get().objective();
            return "The " + (answer.file.goals.get(0).maximize() ? "highest" : "lowest") + " mean "
                    + nameOf(answer.study, 0) + " found" + limits + " is " + Numbers.brief(objective.mean(), 4)
                    + ", with a standard error of " + Numbers.brief(objective.standardError(), 2) + ".";
        }
        return "The " + (answer.file.goals.get(0).maximize() ? "highest " : "lowest ") + nameOf(answer.study, 0)
                + " found" + limits + " is " + Numbers.brief(answer.best.value(), 4)
                + answer.history.start().map(this::gainOver).orElse("") + ".";
    }

    private String gainOver(Evaluation start) {
        double before = start.value();
        double now = answer.best.value();
        String from = "the start's " + Numbers.brief(before, 4)
                + (answer.history.isFeasible(start) ? "" : ", which broke a limit");
        if (now == before) {
            return ", as at the start";
        }
        // A share means little of a value that changes its sign, or all but vanishes.
        boolean hasShare = before > 0 && now > before / 100 && now < 10 * before;
        return hasShare
                ? ", " + Numbers.brief(100 * Math.abs(now / before - 1), 2) + "% "
                        + (now < before ? "below " : "above ") + from
                : ", " + (now < before ? "down" : "up") + " from " + from;
    }

    private String advice() {
        if (answer.isSample()) {
            return "This is a sample; 'chorda solve' optimizes from it.";
        }
        return switch (answer.result.termination()) {
            case BUDGET_SPENT, TIME_LIMIT, ITERATION_LIMIT ->
                "To go on, raise the "
                        + (answer.result.termination() == Termination.TIME_LIMIT ? "time limit" : "budget")
                        + " and solve again.";
            case STOPPED, INTERRUPTED ->
                "The run has not finished; if it is not running, 'chorda solve' goes on with it.";
            case TOO_MANY_FAILURES -> "Mend the cause of the failures, and solve again.";
            case INFEASIBLE -> "Widen the bounds, or loosen a limit that is violated.";
            case UNBOUNDED -> "Check the model, or add bounds.";
            case STALLED -> "The method stopped short of a proven minimum; its message says why.";
            default -> binding();
        };
    }

    private String binding() {
        if (answer.isTradeOff()) {
            return "Choose one from the front.";
        }
        List<String> binding = Stream.concat(
                        Quantity.limits(answer.file).stream()
                                .filter(answer::isActive)
                                .map(limited -> "the limit on " + limited.name()),
                        IntStream.range(0, answer.file.variables.size())
                                .filter(j -> answer.bound(j).isPresent())
                                .mapToObj(j -> "the bound of "
                                        + answer.file.variables.get(j).name()))
                .limit(3)
                .toList();
        return binding.isEmpty() ? "" : "To gain more, try loosening " + String.join(" or ", binding) + ".";
    }
}
