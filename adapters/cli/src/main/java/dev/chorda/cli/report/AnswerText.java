package dev.chorda.cli.report;

import dev.chorda.Evaluation;
import dev.chorda.Result;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.reading.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An answer as sentences and tables. */
public record AnswerText(Answer answer) {
    /** A screenful. The JSON has all. */
    private static final int MOST_ROWS = 25;

    /** As many as fit across a terminal. */
    private static final int MOST_COLUMNS = 12;

    /** Takes how many of the evaluations this process made. */
    public String all(long calls) {
        Result result = answer.result;
        StringBuilder text = new StringBuilder(answer.ending() + "\n" + result.evaluations()
                + (result.evaluations() == 1 ? " evaluation (" : " evaluations (") + result.failures() + " failed, "
                + Math.max(0, result.evaluations() - calls) + " from the journal)");
        long earlier = answer.history.count() - result.evaluations() - result.unusedEvaluations();
        text.append(earlier > 0 ? ", after " + earlier + " in earlier runs\n" : "\n");
        if (answer.file.run.solver.name().equals("auto") && !answer.isSample()) {
            result.stages().forEach(stage -> text.append("  ").append(stage).append('\n'));
        }
        text.append(Listing.of(answer).text())
                .append(new Summary(answer).text())
                .append('\n');
        remarks().forEach(remark -> text.append(remark).append('\n'));
        Stream.of(
                        Scatter.of(answer).map(scatter -> scatter.sheet(MOST_ROWS)),
                        front(MOST_ROWS),
                        minima(),
                        fit(MOST_COLUMNS),
                        slopes(MOST_ROWS, MOST_COLUMNS))
                .flatMap(Optional::stream)
                .forEach(sheet -> text.append('\n').append(sheet.text()));
        return text.toString();
    }

    List<String> remarks() {
        List<String> remarks = new ArrayList<>();
        if (answer.result.confirmation().isEmpty()) {
            answer.result.noiseLevel().ifPresent(level -> remarks.add("noise level " + Numbers.brief(level, 3)));
            answer.result.estimatedValue().stream()
                    .mapToObj(Numbers::brief)
                    .filter(estimate -> !estimate.equals(Numbers.brief(answer.best.value())))
                    .forEach(estimate -> remarks.add("without the noise, the objective is about " + estimate));
        }
        remarks.addAll(answer.file.vocabulary.notes);
        remarks.addAll(Determinacy.of(answer).sentences());
        answer.study.warnings().forEach(warning -> remarks.add("warning: " + warning));
        return remarks;
    }

    /** Both ends, and members evenly between them. */
    Optional<Sheet> front(int most) {
        List<Evaluation> front = answer.result.front();
        int count = Math.min(most, front.size());
        List<Evaluation> shown = IntStream.range(0, count)
                .mapToObj(k -> front.get(count == 1 ? 0 : (int) ((long) k * (front.size() - 1) / (count - 1))))
                .toList();
        return designs(
                "the front: " + (count < front.size() ? count + " of " : "") + front.size()
                        + " designs that no other beats",
                shown);
    }

    Optional<Sheet> minima() {
        List<Evaluation> minima = answer.result.minima();
        return designs(
                minima.size() + " distinct minima, the best first",
                minima.size() > 1 ? minima.subList(0, Math.min(MOST_ROWS, minima.size())) : List.of());
    }

    private Optional<Sheet> designs(String title, List<Evaluation> designs) {
        List<String> headings = Stream.concat(
                        answer.file.goals.stream().map(ProblemFile.Goal::name),
                        answer.file.variables.stream().map(Variable::name))
                .toList();
        Listing listing = new Listing(answer.study, designs);
        List<List<String>> rows = designs.stream()
                .map(design -> Stream.concat(
                                Arrays.stream(design.objectives()).mapToObj(Listing::brief),
                                IntStream.range(0, answer.file.variables.size())
                                        .mapToObj(j -> listing.variable(design, j)))
                        .toList())
                .toList();
        return rows.isEmpty() ? Optional.empty() : Optional.of(new Sheet(title, headings, rows));
    }

    Optional<Sheet> fit(int mostColumns) {
        return answer.fitErrors.map(errors -> {
            List<String> names = names(errors.parameters());
            int columns = names.size() <= mostColumns ? names.size() : 0;
            List<List<String>> rows = IntStream.range(0, names.size())
                    .mapToObj(i -> Stream.concat(
                                    Stream.of("  " + names.get(i), orUnknown(errors.standardErrors()[i])),
                                    Arrays.stream(errors.correlations()[i], 0, columns)
                                            .mapToObj(
                                                    r -> Double.isNaN(r) ? "?" : String.format(Locale.ROOT, "%.3f", r)))
                            .toList())
                    .toList();
            return new Sheet(
                    "standard errors" + (columns > 0 ? " and correlations" : "")
                            + legend(rows, "the data do not determine it"),
                    Stream.concat(Stream.of("", "error"), names.stream().limit(columns))
                            .toList(),
                    rows);
        });
    }

    Optional<Sheet> slopes(int mostRows, int mostColumns) {
        List<String> names = names(answer.dependence.variables);
        if (answer.effects.stream().flatMap(List::stream).noneMatch(effect -> Math.abs(effect.slope()) > 0)) {
            return Optional.empty();
        }
        List<List<String>> rows = IntStream.range(0, Math.min(mostRows, answer.quantities.size()))
                .mapToObj(k -> Stream.concat(
                                Stream.of("  " + answer.quantities.get(k).name()),
                                answer.effects.get(k).stream()
                                        .limit(mostColumns)
                                        .map(effect -> orUnknown(effect.slope())))
                        .toList())
                .toList();
        boolean cut = names.size() > mostColumns || answer.quantities.size() > mostRows;
        return Optional.of(new Sheet(
                "slopes at the " + answer.title() + ", for each unit of a variable" + (cut ? "; --json has more" : "")
                        + legend(rows, "the evaluations do not tell"),
                Stream.concat(Stream.of(""), names.stream().limit(mostColumns)).toList(),
                rows));
    }

    private static String legend(List<List<String>> rows, String meaning) {
        return rows.stream().anyMatch(row -> row.contains("?")) ? " (?: " + meaning + ")" : "";
    }

    private static String orUnknown(double value) {
        return Double.isFinite(value) ? Numbers.brief(value, 3) : "?";
    }

    private List<String> names(int[] places) {
        return Arrays.stream(places)
                .mapToObj(j -> answer.file.variables.get(j).name())
                .toList();
    }
}
