package dev.chorda.cli.commands;

import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.report.EvaluationTable;
import dev.chorda.cli.report.ReportPage;
import dev.chorda.cli.study.History;
import dev.chorda.cli.study.Study;
import dev.chorda.support.internal.HtmlPage;
import dev.chorda.support.internal.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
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

    @Override
    public Integer call() throws IOException {
        ProblemFile file = new ProblemFile(path);
        Path page = Objects.requireNonNullElse(html, file.sibling("-report.html"));
        Path table = Objects.requireNonNullElse(csv, file.sibling("-evaluations.csv"));
        OutputFile.requireDistinct(page, table, path, file.journalPath());
        OutputFile.requireDistinct(table, path, file.journalPath());
        OutputFile.requireWritable(page);
        if (!Files.exists(file.journalPath())) {
            throw new IOException(
                    "there is no journal " + file.journalPath() + " yet; run 'chorda solve " + path + "' first");
        }
        Study study = new Study(file, false);
        History history = OutputFile.write(table, out -> {
            History all = History.read(study, new EvaluationTable(study, out)::add);
            if (all.count() == 0) {
                throw new IOException(
                        file.journalPath() + " has no evaluations of the problem as " + path + " now states it");
            }
            return all;
        });
        HtmlPage.write(
                page,
                String.valueOf(path.getFileName()),
                ReportPage.class,
                "run",
                new ReportPage(study, history).data());
        command.commandLine()
                .getOut()
                .println("wrote " + page + " and " + table + ", with " + history.count() + " evaluations");
        return 0;
    }
}
