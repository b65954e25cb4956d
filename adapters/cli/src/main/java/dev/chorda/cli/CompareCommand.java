package dev.chorda.cli;

import dev.chorda.Solver;
import dev.chorda.Solvers;
import dev.chorda.hipparchus.Optimizers;
import dev.chorda.support.internal.OutputFile;
import dev.chorda.support.internal.StatusLine;
import dev.chorda.testproblems.Engineering;
import dev.chorda.testproblems.MoreWild;
import dev.chorda.testproblems.ProblemSet;
import dev.chorda.testproblems.SifFile;
import dev.chorda.testproblems.TestProblem;
import dev.chorda.testproblems.compare.Comparison;
import dev.chorda.testproblems.compare.ComparisonResult;
import dev.chorda.testproblems.compare.NoiseKind;
import dev.chorda.testproblems.internal.design.Condition;
import dev.chorda.testproblems.internal.design.Design;
import dev.chorda.testproblems.internal.design.Designs;
import dev.chorda.testproblems.internal.design.Gamble;
import dev.chorda.testproblems.internal.design.Heat;
import dev.chorda.testproblems.internal.design.RandomModels;
import dev.chorda.testproblems.internal.design.Study;
import dev.chorda.testproblems.internal.design.Tolerances;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chorda compare}. */
@Command(name = "compare", sortOptions = false, description = "Run solvers side by side on test problems.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CompareCommand implements Callable<Integer> {
    private static final List<String> SCALAR_DEFAULTS = List.of(
            "newuoa",
            "fd-lbfgs",
            "cma-es",
            "auto",
            "hipparchus-bobyqa",
            "hipparchus-cmaes",
            "hipparchus-powell",
            "hipparchus-nelder-mead");
    private static final List<String> CONSTRAINED_DEFAULTS = List.of("fibo", "fd-sqp", "hipparchus-sqp");

    private static final String DESIGNS = "designs";
    private static final List<String> FOR_DESIGNS_ONLY = List.of("--conditions", "--batch-size");
    private static final List<String> FOR_ALL_PROBLEMS =
            List.of("--problems", "--only", "--min-n", "--max-n", "--solvers", "--seeds", "--csv", "--workers");
    private static final Map<String, Supplier<List<? extends Gamble>>> UNDER_CHANCE =
            Map.of("random", RandomModels::all, "tolerances", Tolerances::all);
    private static final List<String> FOR_CHANCE =
            List.of("--problems", "--only", "--min-n", "--max-n", "--solvers", "--seeds");
    private static final List<String> FOR_THE_CLOCK = List.of(
            "--problems",
            "--parameter",
            "--only",
            "--min-n",
            "--max-n",
            "--solvers",
            "--seeds",
            "--budget-factor",
            "--conditions",
            "--workers");

    @Spec
    private CommandSpec command;

    @Option(
            names = "--problems",
            paramLabel = "SET",
            defaultValue = "more-wild",
            description =
                    "more-wild (the default), engineering, designs, random, tolerances, a set file SET.csv, or FILE.SIF.")
    private String source;

    @Option(names = "--parameter", paramLabel = "NAME=VALUE", description = "A size parameter of FILE.SIF.")
    private Map<String, String> parameters = new LinkedHashMap<>();

    @Mixin
    private Choice choice;

    @Option(
            names = "--solvers",
            split = ",",
            paramLabel = "NAME",
            completionCandidates = SolverNames.class,
            description = "From ${COMPLETION-CANDIDATES}. By default, those that suit the problems.")
    private List<String> solvers = new ArrayList<>();

    @Option(
            names = "--noise",
            split = ",",
            paramLabel = "SIGMA",
            defaultValue = "0",
            description = "Standard deviations of the noise; 0 by default.")
    private double[] noise;

    @Option(
            names = "--noise-kind",
            paramLabel = "KIND",
            defaultValue = "uniform",
            description = "uniform (the default), gaussian, relative, rounding, repeatable or single.")
    private NoiseKind noiseKind;

    @Option(names = "--noisy-constraints", description = "Put noise on each constraint too.")
    private boolean noisyConstraints;

    @Option(
            names = "--noisy-residuals",
            description =
                    "Put the noise on each residual for scalar solvers, as it always is for least-squares solvers.")
    private boolean noisyResiduals;

    @Option(names = "--tell-noise", description = "Tell the solvers the noise level.")
    private boolean tellNoise;

    @Option(names = "--seeds", paramLabel = "K", defaultValue = "1", description = "Repeat each run with seeds 1 to K.")
    private int seeds;

    @Option(
            names = "--budget-factor",
            paramLabel = "F",
            defaultValue = "500",
            description = "A run gets F max(n, m) evaluations; 500 by default.")
    private int budgetFactor;

    @Option(names = "--stop-at-target", description = "End a run at its first point on target.")
    private boolean stopAtTarget;

    @Option(names = "--threads", paramLabel = "T", description = "Runs at once; by default one for each core.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--patience",
            paramLabel = "SECONDS",
            defaultValue = "30",
            description = "A solver is hung after this long without an evaluation; 30 by default.")
    private double patience;

    @Option(
            names = "--csv",
            paramLabel = "OUT.csv",
            description = "Write a row for each run; go on from the rows that the file has.")
    private @Nullable Path csv;

    @Option(names = "--html", paramLabel = "OUT.html", description = "Write a report that opens offline.")
    private @Nullable Path html;

    @Option(
            names = "--conditions",
            split = ",",
            paramLabel = "NAME",
            description = "For the designs: some of ${COMPLETION-CANDIDATES}. All by default.")
    private List<Condition> conditions = new ArrayList<>();

    @Option(
            names = "--batch-size",
            paramLabel = "B",
            defaultValue = "1",
            description = "For the designs: the solvers' batch size, and the workers whose rounds are counted.")
    private int batchSize;

    @Option(
            names = "--workers",
            split = ",",
            paramLabel = "W",
            description =
                    "Race Chorda's methods by a simulated clock, with each of these numbers of workers kept busy.")
    private List<Integer> farms = new ArrayList<>();

    private int finished;
    private int total;

    @Override
    public Integer call() throws IOException, InterruptedException {
        for (OptionSpec option : command.commandLine().getParseResult().matchedOptions()) {
            String name = option.longestName();
            if (UNDER_CHANCE.containsKey(source) && !FOR_CHANCE.contains(name)) {
                throw new IllegalArgumentException(name + " does not go with --problems " + source);
            }
            if (!FOR_ALL_PROBLEMS.contains(name) && FOR_DESIGNS_ONLY.contains(name) != source.equals(DESIGNS)) {
                throw new IllegalArgumentException(
                        name + (source.equals(DESIGNS) ? " does not go" : " goes only") + " with --problems designs");
            }
            if (!farms.isEmpty() && !FOR_THE_CLOCK.contains(name)) {
                throw new IllegalArgumentException(name + " does not go with --workers");
            }
        }
        if (UNDER_CHANCE.containsKey(source)) {
            raceUnderChance(UNDER_CHANCE.get(source).get());
        } else if (!farms.isEmpty()) {
            raceByTheClock();
        } else if (source.equals(DESIGNS)) {
            raceDesigns();
        } else {
            compare();
        }
        return 0;
    }

    private void raceUnderChance(List<? extends Gamble> all) throws IOException {
        if (seeds < 1) {
            throw new IllegalArgumentException("--seeds must be at least 1");
        }
        List<Gamble> gambles = choice.among(
                source,
                isWanted -> all.stream()
                        .filter(gamble -> isWanted.test(gamble.id()))
                        .map(Gamble.class::cast)
                        .toList(),
                Gamble::dimension);
        command.commandLine()
                .getOut()
                .print(new ChanceRace(gambles, methods(), seeds)
                        .run(command.commandLine().getErr()));
        command.commandLine().getOut().flush();
    }

    private void raceDesigns() throws IOException {
        if (seeds < 1 || batchSize < 1) {
            throw new IllegalArgumentException("--seeds and --batch-size must be at least 1");
        }
        if (csv != null) {
            DesignRace.requireReplaceable(csv);
        }
        DesignRace race = new DesignRace(studies(), methods(), seeds, batchSize);
        race.run(command.commandLine().getErr());
        command.commandLine().getOut().print(race.summary());
        command.commandLine().getOut().flush();
        if (csv != null) {
            OutputFile.write(csv, race.csv());
        }
    }

    private void raceByTheClock() throws IOException {
        List<Heat> heats = source.equals(DESIGNS)
                ? studies().stream().map(Heat::of).toList()
                : choice.among(source, this::load, TestProblem::dimension).stream()
                        .map(problem -> Heat.of(problem, budgetFactor))
                        .toList();
        ClockRace race = new ClockRace(heats, methods(), farms, seeds);
        command.commandLine().getOut().print(race.run(command.commandLine().getErr()));
        command.commandLine().getOut().flush();
    }

    /** Each chosen design under each chosen condition, from each of its starts. */
    private List<Study> studies() throws IOException {
        List<Design> designs = choice.among(
                source,
                isWanted -> Designs.all().stream()
                        .filter(design -> isWanted.test(design.id()))
                        .toList(),
                design -> design.lower().length);
        List<Study> studies = new ArrayList<>();
        for (Condition condition :
                conditions.isEmpty() ? List.of(Condition.values()) : new LinkedHashSet<>(conditions)) {
            for (Design design : designs) {
                for (int start = 1; start <= design.starts().size(); start++) {
                    studies.add(new Study(design, condition, start));
                }
            }
        }
        return studies;
    }

    private List<Solver> methods() {
        return (solvers.isEmpty() ? List.of("auto") : solvers)
                .stream()
                        .map(String::strip)
                        .distinct()
                        .map(name -> Solvers.named(name, batchSize))
                        .toList();
    }

    private void compare() throws IOException, InterruptedException {
        Comparison.Builder builder = Comparison.builder()
                .solvers(solvers.stream().map(String::strip).distinct().toArray(String[]::new))
                .noise(noise)
                .noiseKind(noiseKind)
                .noisyConstraints(noisyConstraints)
                .noisyResiduals(noisyResiduals)
                .tellNoise(tellNoise)
                .seeds(seeds)
                .budgetFactor(budgetFactor)
                .stopAtTarget(stopAtTarget)
                .threads(threads)
                .patience(Duration.ofMillis(Math.round(1000 * patience)));
        if (csv != null) {
            builder.csv(csv);
        }
        if (html != null) {
            OutputFile.requireWritable(html);
            OutputFile.requireDistinct(html, Path.of(source), Objects.requireNonNullElse(csv, Path.of(source)));
        }
        List<TestProblem> problems = choice.among(source, this::load, TestProblem::dimension);
        builder.problems(problems);
        if (solvers.isEmpty()) {
            boolean constrained = problems.stream().anyMatch(problem -> problem.constraintCount() > 0);
            (constrained ? CONSTRAINED_DEFAULTS : SCALAR_DEFAULTS)
                    .stream().filter(Optimizers.names()::contains).forEach(builder::solvers);
        }
        ComparisonResult result;
        try (StatusLine status = new StatusLine(command.commandLine().getErr())) {
            Comparison comparison = builder.onRun(run -> {
                        finished++;
                        status.update(() -> StatusLine.bar(finished, total) + " " + run.id());
                    })
                    .build();
            total = comparison.size();
            result = comparison.run();
        }
        PrintWriter out = command.commandLine().getOut();
        out.print(result.summary());
        out.flush();
        if (html != null) {
            result.writeHtml(html);
        }
    }

    private List<TestProblem> load(Predicate<String> isWanted) throws IOException {
        boolean sif = source.toUpperCase(Locale.ROOT).endsWith(".SIF");
        if (!sif && !parameters.isEmpty()) {
            throw new IllegalArgumentException(
                    "--parameter goes with one SIF file; a set file has a column for parameters");
        }
        List<TestProblem> all;
        if (source.equals("more-wild")) {
            all = MoreWild.problems();
        } else if (source.equals("engineering")) {
            all = Engineering.problems();
        } else if (sif) {
            all = List.of(SifFile.read(Path.of(source), parameters));
        } else if (Files.exists(Path.of(source))) {
            ProblemSet set = ProblemSet.read(Path.of(source), isWanted);
            set.skipped().forEach((id, why) -> command.commandLine().getErr().println("skipped " + id + ": " + why));
            return set.problems();
        } else {
            throw new IOException(
                    source
                            + ": no such file; --problems takes more-wild, engineering, designs, random, tolerances, a set file or a SIF file");
        }
        return all.stream().filter(problem -> isWanted.test(problem.id())).toList();
    }

    static final class SolverNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Optimizers.names().iterator();
        }
    }
}
