package dev.chorda.cli.commands;

import dev.chorda.cli.problemfile.Chance;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.study.Study;
import dev.chorda.cli.study.Turn;
import dev.chorda.cli.tables.Results;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chorda tell}. */
@Command(
        name = "tell",
        description = "Record the results of points that 'ask' printed: any of them, in any order.",
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {"0:the results are in the journal", "2:bad input, of which nothing was recorded"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class TellCommand implements Callable<Integer> {
    /** However few digits a sheet shows, a larger share of a variable's size or range is another design. */
    private static final double MOST_ROUNDING = 0.05;

    /** The same for a discrete variable, whose next value may be near. */
    private static final double MOST_ROUNDING_IF_DISCRETE = 1e-3;

    private static final Path STANDARD_INPUT = Path.of("-");

    @Spec
    private CommandSpec command;

    @Parameters(index = "0", paramLabel = "FILE.toml", description = "The problem file.")
    private Path path;

    @Parameters(
            index = "1..*",
            paramLabel = "RESULTS",
            description = "The table of 'ask', filled in, or a JSON object on each line; standard input by default.")
    private List<Path> sources = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        ProblemFile file = new ProblemFile(path);
        List<Results> tables = new ArrayList<>();
        for (Path source : sources.isEmpty() ? List.of(STANDARD_INPUT) : sources) {
            boolean piped = source.equals(STANDARD_INPUT);
            Path name = piped ? Path.of("standard input") : source;
            String text = piped ? TextFile.read(System.in, name) : TextFile.read(source);
            tables.add(new Results(file, name, text, List.of(file.ownHeading(Results.ID))));
        }
        if (tables.stream().allMatch(table -> table.rows.isEmpty())) {
            throw new IOException("no row has results yet; fill in the outputs, or the failure");
        }
        if (!Files.exists(file.journalPath())) {
            throw new IOException(
                    "there is no journal " + file.journalPath() + "; run 'chorda ask " + path + "' first");
        }
        return Study.inTurn(file, () -> tell(new Study(file, false), tables));
    }

    private int tell(Study study, List<Results> tables) throws IOException {
        List<Results.Row> rows =
                tables.stream().flatMap(table -> table.rows.stream()).toList();
        PrintWriter err = command.commandLine().getErr();
        Map<String, double[]> wanted = new HashMap<>();
        Turn before = new Turn(study, Map.of(), notice -> err.println("chorda: " + notice));
        before.wanted.forEach(point -> wanted.put(point.id(), point.point()));
        Map<String, Results.Row> fresh = new LinkedHashMap<>();
        Map<String, Results.Row> others = new LinkedHashMap<>();
        for (Results.Row row : rows) {
            String id = row.id().toLowerCase(Locale.ROOT);
            if (id.isEmpty()) {
                throw new IOException(row.place()
                        + ": the id is missing; give the one that 'ask' printed, or add the run" + " with --import");
            }
            Results.Row twin = (wanted.containsKey(id) ? fresh : others).putIfAbsent(id, row);
            if (twin != null && !row.hasSameResults(twin)) {
                throw new IOException(
                        row.place() + ": " + row.id() + " has other results in " + twin.place() + "; keep one");
            }
            if (wanted.containsKey(id)) {
                requireSamePoint(study.file, row, wanted.get(id));
            }
        }
        int known = passOverKnown(study, others);
        // Jobs that were still running when the run ended must be able to tell as all the others did.
        boolean mayBeLate = study.file.run.keepsBusy() && before.result.isPresent();
        if (!others.isEmpty() && !mayBeLate) {
            Results.Row row = others.values().iterator().next();
            throw new IOException(row.place() + ": no point with the id '" + row.id() + "' is wanted; 'chorda ask "
                    + path + "' prints those that are, and --import takes any others");
        }
        study.requireOneUnitEach(tables);
        Map<String, Turn.Told> results = new LinkedHashMap<>();
        for (Map.Entry<String, Results.Row> told : fresh.entrySet()) {
            double[] outputs = study.outputsOf(Objects.requireNonNull(wanted.get(told.getKey())), told.getValue());
            results.put(told.getKey(), new Turn.Told(outputs, told.getValue().failure()));
        }
        Turn turn = new Turn(study, results, notice -> err.println("chorda: " + notice));
        int late = others.size() + results.size() - turn.answered;
        if (late > 0) {
            err.println("chorda: " + late + (late == 1 ? " result" : " results")
                    + " came after the run's end; --import would add them");
        }
        command.commandLine()
                .getOut()
                .println("recorded " + turn.answered + (turn.answered == 1 ? " result" : " results")
                        + (known > 0 ? ", and had " + known + " already" : "") + "; "
                        + turn.result
                                .map(result -> "the run has ended: " + result.message())
                                .orElse(turn.wanted.size() + " wanted now"));
        command.commandLine().getOut().flush();
        return 0;
    }

    private static void requireSamePoint(ProblemFile file, Results.Row row, double[] asked) throws IOException {
        int n = file.variables.size();
        if (asked.length > n && !Double.isNaN(row.seed()) && row.seed() != asked[n]) {
            throw new IOException(row.place() + ": " + row.id() + " has the seed " + (long) asked[n]
                    + "; give all its digits, or add a run with another seed with --import");
        }
        for (int j = 0; j < n; j++) {
            Variable variable = file.variables.get(j);
            double wanted = variable.seen(asked[j]);
            double range = variable.upper() - variable.lower();
            double most = variable.isDiscrete()
                    ? MOST_ROUNDING_IF_DISCRETE * Math.abs(wanted)
                    : MOST_ROUNDING * (variable.logarithmic() || Double.isInfinite(range) ? Math.abs(wanted) : range);
            // A spreadsheet keeps fifteen digits, and pads with zeros.
            double rounding = Math.min(row.lastDigits()[j] / 2, most) + 1e-14 * Math.abs(wanted);
            if (Math.abs(row.point()[j] - wanted) > rounding) {
                throw new IOException(row.place() + ": " + variable.name() + " is " + variable.typed(row.point()[j])
                        + ", but " + row.id() + " has " + variable.typed(wanted)
                        + "; add a run at another point with --import");
            }
        }
    }

    /** A sheet that grows may be told again and again, so rows that the journal has are removed and counted. */
    private static int passOverKnown(Study study, Map<String, Results.Row> rows) throws IOException {
        int all = rows.size();
        List<String> faults = new ArrayList<>();
        if (!rows.isEmpty()) {
            study.forEach((entry, evaluation) -> {
                Results.Row row = rows.remove(Turn.id(entry.number(), Chance.call(entry.point(), entry.seed())));
                if (row != null && !row.agreesWith(study.shape(), evaluation)) {
                    faults.add(
                            row.place() + ": " + row.id() + " was told before with other results, which the method has"
                                    + " used; delete the row, or add it with --import");
                }
            });
        }

        if (!faults.isEmpty()) {
            throw new IOException(faults.get(0));
        }
        return all - rows.size();
    }
}
