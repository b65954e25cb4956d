package dev.chorda.cli.report;

import dev.chorda.Evaluation;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.reading.Numbers;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.study.Quantity;
import dev.chorda.cli.study.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One design, in sensible digits, and perhaps another beside it. */
public final class Listing {
    /** More than a design can be made to. The JSON and the CSV have every digit. */
    private static final int DIGITS = 6;

    /** A variable shows its move from the start to this many digits, even if it is far from 0. */
    private static final int DIGITS_OF_MOVE = 4;

    private static final int ALL_DIGITS = 15;
    private static final int ENTRIES_SHOWN = 5;

    private final Study study;
    private final ProblemFile file;
    private final List<Evaluation> designs;
    private final ToDoubleFunction<Quantity> ofFirst;

    public Listing(Study study, List<Evaluation> designs) {
        this(study, designs, quantity -> quantity.value(designs.get(0)));
    }

    /** Takes what to show for the first design. */
    private Listing(Study study, List<Evaluation> designs, ToDoubleFunction<Quantity> ofFirst) {
        this.ofFirst = ofFirst;
        this.study = study;
        this.file = study.file;
        this.designs = designs;
    }

    /** Every output, for {@code check}. */
    public Sheet asRead() {
        return new Sheet(
                "",
                List.of(),
                rows(
                        j -> "",
                        limited -> violation(limited),
                        Quantity.outputs(study).stream()
                                .filter(output -> !output.name().equals(Output.OBJECTIVE))
                                .toList()));
    }

    /** The answer beside the start, with what binds it. */
    static Sheet of(Answer answer) {
        Optional<Evaluation> start = answer.history.start().or(answer.history::first);
        Listing listing = new Listing(
                answer.study,
                Stream.concat(Stream.of(answer.best), start.stream()).toList(),
                answer::valueOf);
        List<String> headings = new ArrayList<>(
                List.of("", answer.title() + (answer.result.confirmation().isPresent() ? ", mean" : "")));
        start.ifPresent(found -> headings.add(answer.history.start().isPresent() ? "start" : "first"));
        headings.add("");
        return new Sheet(
                "",
                headings,
                listing.rows(
                        j -> answer.bound(j)
                                .map(side -> "at its " + side + " bound" + price(answer.boundMultiplier(j), "it"))
                                .orElse(""),
                        limited -> answer.isActive(limited)
                                ? ": active" + prices(answer, Objects.requireNonNull(limited.limit()))
                                : answer.result.isFeasible() ? "" : listing.violation(limited),
                        Quantity.otherOutputs(answer.study).stream()
                                .filter(output -> !output.name().equals(Output.RESIDUALS))
                                .toList()));
    }

    private static String prices(Answer answer, ProblemFile.Limit limit) {
        return price(answer.multiplier(limit), "it")
                + answer.sides(limit).entrySet().stream()
                        .map(side -> price(side.getValue(), "its " + side.getKey() + " end"))
                        .collect(Collectors.joining());
    }

    private static String price(double multiplier, String subject) {
        return Math.abs(multiplier) > 0
                ? "; objective " + (multiplier > 0 ? "+" : "") + Numbers.brief(multiplier, 3) + " for each unit that "
                        + subject + " rises"
                : "";
    }

    private String violation(Quantity limited) {
        ProblemFile.Limit limit = Objects.requireNonNull(limited.limit());
        double excess = limit.excess(ofFirst.applyAsDouble(limited));
        return excess > limit.tolerance(file.run) ? ": violated by " + Numbers.brief(excess, 3) : "";
    }

    private List<List<String>> rows(
            IntFunction<String> onVariable, Function<Quantity, String> onLimit, List<Quantity> outputs) {
        List<List<String>> rows = new ArrayList<>();
        for (int k = 0; k < file.goals.size(); k++) {
            Quantity objective = Quantity.objectives(file).get(k);
            rows.add(row(
                    objective.name(),
                    design -> shown(objective, design),
                    file.goals.get(k).maximize() ? "maximized" : ""));
        }
        rows.add(List.of("variables"));
        IntStream.range(0, file.variables.size())
                .forEach(j -> rows.add(
                        row("  " + file.variables.get(j).name(), design -> variable(design, j), onVariable.apply(j))));
        if (!file.limits.isEmpty()) {
            rows.add(List.of("constraints"));
        }
        for (Quantity limited : Quantity.limits(file)) {
            int length = limited.entries().apply(designs.get(0)).length;
            rows.add(row(
                    "  " + limited.name(),
                    design -> shown(limited, design),
                    (length > 1
                                    ? "the worst of " + length + " (entry " + (1 + limited.worst(designs.get(0)))
                                            + "), "
                                    : "")
                            + range(Objects.requireNonNull(limited.limit()))
                            + onLimit.apply(limited)));
        }
        if (!outputs.isEmpty()) {
            rows.add(List.of("outputs"));
        }
        for (Quantity output : outputs) {
            double[] entries = output.entries().apply(designs.get(0));
            rows.add(
                    entries.length == 1
                            ? row("  " + output.name(), design -> shown(output, design), "")
                            : row("  " + output.name(), design -> "", vector(entries)));
        }
        return rows;
    }

    private List<String> row(String name, Function<Evaluation, String> cell, String remark) {
        return Stream.of(Stream.of(name), designs.stream().map(cell), Stream.of(remark))
                .flatMap(Function.identity())
                .toList();
    }

    private String shown(Quantity quantity, Evaluation design) {
        return brief(design.equals(designs.get(0)) ? ofFirst.applyAsDouble(quantity) : quantity.value(design));
    }

    private static String vector(double[] entries) {
        return entries.length + " entries: "
                + Arrays.stream(entries)
                        .limit(ENTRIES_SHOWN)
                        .mapToObj(Listing::brief)
                        .collect(Collectors.joining(", "))
                + (entries.length > ENTRIES_SHOWN ? ", ..." : "");
    }

    String variable(Evaluation design, int j) {
        Variable variable = file.variables.get(j);
        double x = variable.seen(design.point()[j]);
        if (variable.isDiscrete()) {
            return variable.isCategorical() ? variable.typed(x).toString() : Numbers.brief(x, ALL_DIGITS);
        }
        double move = Math.abs(
                designs.get(0).point()[j] - designs.get(designs.size() - 1).point()[j]);
        double scale = Math.min(
                variable.upper() - variable.lower(), move > 1e-6 * Math.abs(x) ? move : Double.POSITIVE_INFINITY);
        double digits = DIGITS_OF_MOVE + Math.ceil(StrictMath.log10(Math.abs(x) / scale));
        return Numbers.brief(x, digits > DIGITS ? (int) Math.min(ALL_DIGITS, digits) : DIGITS);
    }

    static String brief(double value) {
        return Double.isNaN(value) ? "-" : Numbers.brief(value);
    }

    private static String range(ProblemFile.Limit limit) {
        if (limit.lower() == limit.upper()) {
            return "equal to " + Numbers.brief(limit.lower());
        }
        String atLeast = Double.isFinite(limit.lower()) ? "at least " + Numbers.brief(limit.lower()) : "";
        String atMost = Double.isFinite(limit.upper()) ? "at most " + Numbers.brief(limit.upper()) : "";
        return atLeast + (atLeast.isEmpty() || atMost.isEmpty() ? "" : ", ") + atMost;
    }
}
