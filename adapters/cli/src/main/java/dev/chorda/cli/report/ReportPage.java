package dev.chorda.cli.report;

import dev.chorda.Evaluation;
import dev.chorda.Termination;
import dev.chorda.cli.problemfile.Overlay;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.study.History;
import dev.chorda.cli.study.Quantity;
import dev.chorda.cli.study.Study;
import dev.chorda.support.internal.HtmlPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The data from which the report's script draws. A design is one array: its variables, and then its quantities. */
public final class ReportPage {
    /** More columns would make the page too large for a browser, and too long for a reader. The CSV has all. */
    private static final int MOST_COLUMNS = 60;

    /** About one for each pixel. */
    private static final int MOST_RESIDUALS = 2000;

    private static final int MOST_MEMBERS = 2000;

    private final Study study;
    private final History history;
    private final List<Variable> variables;
    private final List<Quantity> quantities;
    private final Map<String, Object> data = new LinkedHashMap<>();

    public ReportPage(Study study, History history) {
        this.study = study;
        this.history = history;
        variables = study.file.variables.stream().limit(MOST_COLUMNS).toList();
        quantities = Stream.concat(Quantity.all(study).stream(), Quantity.extremes(study).stream())
                .limit(MOST_COLUMNS)
                .toList();
    }

    /** Makes the page reload itself, for a study that is running. */
    public ReportPage following() {
        data.put("followedSince", System.currentTimeMillis());
        return this;
    }

    public static Path pathOf(ProblemFile file) {
        return file.sibling("-report.html");
    }

    /** Writes the page with the answer that the journal has. */
    public void write(Path page) throws IOException {
        write(page, history.first().isPresent() ? new Answer(study, study.recall(), history) : null);
    }

    void write(Path page, @Nullable Answer answer) throws IOException {
        HtmlPage.write(
                page,
                String.valueOf(study.file.path.getFileName()),
                ReportPage.class,
                "run",
                data(answer),
                "designs",
                "plots",
                "parallel",
                "selection",
                "influences");
    }

    private Map<String, Object> data(@Nullable Answer answer) {
        data.put("count", history.count());
        data.put("failureCount", history.failureCount());
        data.put("objectives", study.file.goals.size());
        data.put(
                "columns",
                Stream.concat(
                                variables.stream().map(ReportPage::column),
                                IntStream.range(0, quantities.size()).mapToObj(this::column))
                        .toList());
        Map<Long, History.Row> shown = new TreeMap<>();
        Stream.of(history.rows(), history.improvements(), history.failures())
                .flatMap(List::stream)
                .forEach(row -> shown.put(row.place(), row));
        data.put("rows", shown.values().stream().map(this::row).toList());
        data.put(
                "improvements",
                history.improvements().stream().map(History.Row::place).toList());
        data.put("influences", Influences.of(study, history, variables, quantities));
        if (answer != null) {
            addAnswer(answer);
        } else {
            data.put("summary", Summary.ofFailures(history));
        }
        return data;
    }

    private void addAnswer(Answer answer) {
        AnswerText text = new AnswerText(answer);
        data.put("summary", new Summary(answer).text());
        if (answer.result.termination() != Termination.STOPPED) {
            data.put("ending", answer.ending());
        }
        data.put("remarks", text.remarks());
        data.put("title", answer.title());
        data.put("best", design(answer.best));
        data.put("listing", Listing.of(answer));
        text.front(MOST_MEMBERS).ifPresent(sheet -> data.put("frontSheet", sheet));
        Scatter.of(answer).ifPresent(scatter -> data.put("scatter", scatter.sheet(MOST_COLUMNS)));
        text.minima().ifPresent(sheet -> data.put("minima", sheet));
        text.fit(MOST_COLUMNS).ifPresent(sheet -> data.put("fit", sheet));
        text.slopes(MOST_COLUMNS, MOST_COLUMNS).ifPresent(sheet -> data.put("slopes", sheet));
        data.put(
                "shares",
                answer.effects.stream()
                        .limit(MOST_COLUMNS)
                        .map(effects ->
                                effects.stream().map(Dependence.Effect::share).toList())
                        .toList());
        List<Evaluation> front = answer.result.front();
        data.put(
                "front",
                every(front.size(), MOST_MEMBERS)
                        .mapToObj(k -> design(front.get(k)))
                        .toList());
        data.put(
                "overlays",
                study.overlaysAt(answer.best.point()).stream()
                        .limit(MOST_COLUMNS)
                        .map(ReportPage::thinned)
                        .toList());
        double[] residuals = answer.best.residuals();
        data.put(
                "residuals",
                every(residuals.length, MOST_RESIDUALS)
                        .mapToObj(k -> Map.of("x", k + 1, "y", residuals[k]))
                        .toList());
    }

    private static Overlay thinned(Overlay whole) {
        UnaryOperator<double[]> thin = all ->
                every(all.length, MOST_RESIDUALS).mapToDouble(k -> all[k]).toArray();
        return new Overlay(
                whole.measurement(),
                whole.abscissa(),
                thin.apply(whole.at()),
                thin.apply(whole.measured()),
                thin.apply(whole.simulated()));
    }

    private static IntStream every(int count, int most) {
        return IntStream.iterate(0, k -> k < count, k -> k + 1 + (count - 1) / most);
    }

    private static Map<String, Object> column(Variable variable) {
        return Map.of(
                "name",
                variable.name(),
                "kind",
                "variable",
                "log",
                variable.logarithmic(),
                "categories",
                variable.categories());
    }

    private Map<String, Object> column(int place) {
        Quantity quantity = quantities.get(place);
        ProblemFile.Limit limit = quantity.limit();
        return limit == null
                ? Map.of(
                        "name",
                        place < study.file.goals.size() ? Summary.nameOf(study, place) : quantity.name(),
                        "kind",
                        "output")
                : Map.of(
                        "name",
                        quantity.name(),
                        "kind",
                        "limit",
                        "limits",
                        DoubleStream.of(limit.lower(), limit.upper())
                                .filter(Double::isFinite)
                                .toArray());
    }

    private Map<String, Object> row(History.Row row) {
        return Map.of(
                "place",
                row.place(),
                "feasible",
                row.feasible(),
                "failure",
                row.failure(),
                "times",
                Double.isNaN(row.began()) ? List.of() : List.of(row.began(), row.seconds()),
                "values",
                design(row.evaluation()));
    }

    private double[] design(Evaluation evaluation) {
        double[] x = evaluation.point();
        return DoubleStream.concat(
                        IntStream.range(0, variables.size())
                                .mapToDouble(j -> variables.get(j).seen(x[j])),
                        quantities.stream().mapToDouble(quantity -> quantity.value(evaluation)))
                .toArray();
    }
}
