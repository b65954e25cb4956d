package dev.chorda.cli.commands;

import dev.chorda.Journal;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.report.Answer;
import dev.chorda.cli.report.AnswerJson;
import dev.chorda.cli.report.EvaluationTable;
import dev.chorda.cli.report.ReportPage;
import dev.chorda.cli.simulator.Folder;
import dev.chorda.cli.study.History;
import dev.chorda.cli.study.Study;
import dev.chorda.support.internal.OutputFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chorda report}. */
@Command(name = "report", description = "Write a study's journal as an offline page and as CSV, also while it runs.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ReportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE.toml", description = "The problem file.")
    private Path path;

    @Option(names = "--html", paramLabel = "OUT.html", description = "FILE-report.html by default.")
    private @Nullable Path html;

    @Option(names = "--csv", paramLabel = "OUT.csv", description = "FILE-evaluations.csv by default.")
    private @Nullable Path csv;

    @Option(
            names = "--json",
            description = "Print the answer as one JSON object, and write only the files that are named.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        ProblemFile file = new ProblemFile(path);
        Path page = Objects.requireNonNullElse(html, ReportPage.pathOf(file));
        Path table = Objects.requireNonNullElse(csv, file.sibling("-evaluations.csv"));
        OutputFile.requireDistinct(page, table, path, file.journalPath());
        OutputFile.requireDistinct(table, path, file.journalPath());
        if (!json || html != null) {
            OutputFile.requireWritable(page);
        }
        if (!Files.exists(file.journalPath())) {
            throw new IOException(
                    "there is no journal " + file.journalPath() + " yet; run 'chorda solve " + path + "' first");
        }
        Study study = new Study(file, false);
        History history = json && csv == null
                ? history(study, (entry, row) -> {})
                : OutputFile.write(table, out -> history(study, new EvaluationTable(study, out)::add));
        if (!json || html != null) {
            ReportPage report = new ReportPage(study, history);
            (Folder.isAnyRunning(file.runsPath()) ? report.following() : report).write(page);
        }
        PrintWriter out = command.commandLine().getOut();
        out.print(
                json
                        ? AnswerJson.text(AnswerJson.of(new Answer(study, study.recall(), history)))
                        : "wrote " + page + " and " + table + ", with " + history.count() + " evaluations\n");
        out.flush();
        return 0;
    }

    private History history(Study study, BiConsumer<Journal.Entry, History.Row> observer) throws IOException {
        History history = History.read(study, observer);
        if (history.count() == 0) {
            throw new IOException(
                    study.file.journalPath() + " has no evaluations of the problem as " + path + " now states it");
        }
        return history;
    }
}
