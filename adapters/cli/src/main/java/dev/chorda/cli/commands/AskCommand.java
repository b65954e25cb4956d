package dev.chorda.cli.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.chorda.cli.problemfile.Chance;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Shape;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Reading;
import dev.chorda.cli.report.Answer;
import dev.chorda.cli.report.AnswerJson;
import dev.chorda.cli.report.AnswerText;
import dev.chorda.cli.study.History;
import dev.chorda.cli.study.Import;
import dev.chorda.cli.study.Study;
import dev.chorda.cli.study.Turn;
import dev.chorda.cli.tables.Results;
import dev.chorda.support.internal.Csv;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chorda ask}. */
@Command(
        name = "ask",
        description = "Print the points that the method needs next, as CSV with empty cells for their results.",
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {"0:there are points", "2:bad input", "3:the run has ended"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class AskCommand implements Callable<Integer> {
    private static final int ENDED = 3;

    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE.toml", description = "The problem file.")
    private Path path;

    @Option(names = "--json", description = "Print one JSON object, with the points or the answer.")
    private boolean json;

    @Option(names = "--warm-start", description = Session.WARM_START)
    private boolean warmStart;

    @Option(names = "--import", paramLabel = "CSV", description = "First add a table of earlier runs to the journal.")
    private List<Path> tables = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        ProblemFile file = new ProblemFile(path);
        return Study.inTurn(file, () -> ask(new Study(file, warmStart)));
    }

    private int ask(Study study) throws IOException {
        study.file.run.check(study.problem(), study.file.chance);
        PrintWriter err = command.commandLine().getErr();
        Import.into(study, tables, notice -> err.println("chorda: " + notice));
        Turn turn = new Turn(study, Map.of(), notice -> err.println("chorda: " + notice));
        Optional<Answer> answer =
                turn.result.map(result -> new Answer(study, result, History.read(study, (entry, row) -> {})));
        PrintWriter out = command.commandLine().getOut();
        if (json) {
            ObjectNode object = AnswerJson.JSON.createObjectNode();
            ArrayNode points = object.putArray("points");
            turn.wanted.forEach(wanted -> points.addObject()
                    .put(study.file.ownHeading(Results.ID), wanted.id())
                    .putPOJO("point", study.file.nested(wanted.point())));
            object.set("answer", answer.map(AnswerJson::of).orElse(null));
            out.print(AnswerJson.text(object));
        } else {
            out.print(table(study, turn.wanted));
            answer.ifPresent(ended -> err.print(new AnswerText(ended).all(0)));
        }
        out.flush();
        err.flush();
        return answer.isPresent() ? ENDED : 0;
    }

    private static String table(Study study, List<Turn.Wanted> points) {
        List<String> results = new ArrayList<>();
        study.shape().lengths().forEach((name, length) -> {
            if (study.file.hasName(name) || name.equals(Output.RESIDUALS)) {
                results.addAll(Shape.columns(name, length));
            }
        });
        results.addAll(study.shape().series().names);
        results.add(study.file.ownHeading(Reading.FAILURE));
        List<Object> headings = new ArrayList<>(List.of(study.file.ownHeading(Results.ID)));
        study.file.variables.forEach(variable -> headings.add(variable.name()));
        if (study.file.chance.isSeeded) {
            headings.add(study.file.ownHeading(Chance.SEED));
        }
        headings.addAll(results);
        StringBuilder text = new StringBuilder(Csv.line(headings));
        for (Turn.Wanted wanted : points) {
            List<Object> cells = new ArrayList<>(List.of(wanted.id()));
            cells.addAll(study.file.named(wanted.point()).values());
            results.forEach(result -> cells.add(""));
            text.append(Csv.line(cells));
        }
        return text.toString();
    }
}
