package dev.chorda.cli.problemfile;

import dev.chorda.Problem;
import dev.chorda.cli.reading.NumberPattern;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Outputs;
import dev.chorda.cli.simulator.Format;
import dev.chorda.cli.simulator.Placeholders;
import dev.chorda.support.internal.Suggestions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A problem file, read and checked. Its objectives and limits are formulas of the variables and the simulator's
 * outputs.
 */
public final class ProblemFile {
    /** An objective. Its table takes the blame for its formula. */
    public record Goal(String name, String formula, boolean maximize, Settings table) {
        /** Whether the formula's entries are residuals. */
        public boolean isFit() {
            return table.has("residuals");
        }
    }

    /** A constraint, on every entry of its formula. */
    public record Limit(String name, String formula, double lower, double upper, Settings table) {
        /** Negative within the limits. */
        public double excess(double value) {
            return Math.max(lower - value, value - upper);
        }

        /** The excess that is let pass. As in the run, the usual tolerance is at most a thousandth of the limit. */
        public double tolerance(RunTable run) {
            double size = DoubleStream.of(lower, upper)
                    .filter(Double::isFinite)
                    .map(Math::abs)
                    .max()
                    .orElse(0);
            return size > 0 && run.feasibilityTolerance <= RunTable.USUAL_FEASIBILITY_TOLERANCE
                    ? Math.min(run.feasibilityTolerance, size / 1000)
                    : run.feasibilityTolerance;
        }
    }

    private static final List<String> READING_KEYS = List.of("pattern", "file", "all", "length");
    private static final Pattern UNKNOWN_NAME = Pattern.compile("the formula names '([^']*)'");
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_]+");
    private static final Pattern NAMES_OBJECTIVE = Pattern.compile("(?<![\\p{L}\\p{N}_])objective(?![\\p{L}\\p{N}_])");

    /** Stands in as the output of a program that only passes or fails. */
    private static final String STATUS = "exit status";

    public final Path path;
    public final List<Variable> variables;
    private final List<Output> outputs = new ArrayList<>();
    public final List<Goal> goals = new ArrayList<>();
    public final List<Limit> limits = new ArrayList<>();
    public final ProgramTable simulator;
    public final Outputs declared;
    public final RunTable run;

    private final Settings objective;
    private final Set<String> names = new HashSet<>();
    private final Map<String, Output> byKey = new HashMap<>();

    /** The objectives and limits that are more than the output of their name. */
    private final Set<String> formulaNames = new HashSet<>();

    /** The output of each {@code [objectives.NAME]} table that says how to read one. */
    private final Map<String, String> readObjectives = new HashMap<>();

    /** The output that {@code [objective]} itself describes, if anything uses it. */
    private @Nullable Output objectiveOutput;

    public ProblemFile(Path path) throws IOException {
        this.path = path;
        Settings root =
                Settings.read(path).allowing("objective", "objectives", "variables", "outputs", "constraints", "run");
        objective = root.table("objective")
                .allowing(Stream.concat(
                                ProgramTable.KEYS.stream(),
                                Stream.of("maximize", "pattern", "file", "expression", "residuals"))
                        .toArray(String[]::new));
        List<Settings> variableTables = root.tablesIn("variables");
        List<Variable> stated = variableTables.stream().map(Variable::read).toList();
        if (stated.isEmpty()) {
            throw root.error(
                    "variables", "there are no variables; add a table such as [variables.width], with a start");
        }
        stated.forEach(variable -> names.add(variable.name()));
        for (Settings table : root.tablesIn("outputs")) {
            if (names.contains(table.name)) {
                throw table.error("", table.name + " is both a variable and an output; rename one");
            }
            addOutput(allowing(table));
        }
        List<Settings> objectives = root.tablesIn("objectives");
        for (Settings table : objectives) { // Before the limits, since one of the same name means this output.
            if (describesOutput(allowing(table, "maximize", "expression"))) {
                readObjectives.put(table.name, formula(table));
            }
        }
        root.tablesIn("constraints").forEach(table -> limits.add(limit(table)));
        readGoals(objectives);
        simulator = new ProgramTable(
                objective,
                path.toAbsolutePath().resolveSibling(".").normalize(),
                outputs.stream()
                        .map(Output::file)
                        .filter(file -> !file.isEmpty())
                        .collect(Collectors.toSet()),
                stated.stream().map(Variable::name).toList());
        run = new RunTable(root.table("run"), stated.size());
        boolean mayBeFit = objectiveOutput != null && objectiveOutput.pattern() == null && !hasName(Output.RESIDUALS);
        declared = new Outputs(outputs, names, mayBeFit ? objectiveOutput : null);
        variables = onTheirGrids(stated, variableTables);
        goals.stream().filter(goal -> !goal.name.equals(goal.formula)).forEach(goal -> formulaNames.add(goal.name));
        limits.stream()
                .filter(limit -> !limit.name.equals(limit.formula))
                .forEach(limit -> formulaNames.add(limit.name));
    }

    private List<Variable> onTheirGrids(List<Variable> stated, List<Settings> tables) {
        Map<String, Set<Format>> formats = Placeholders.formats(simulator.program.texts());
        Set<String> inFormulas = Stream.concat(
                        goals.stream().map(Goal::formula), limits.stream().map(Limit::formula))
                .flatMap(formula -> Stream.concat(
                        Stream.of(formula), WORD.matcher(formula).results().map(MatchResult::group)))
                .collect(Collectors.toSet());
        return IntStream.range(0, stated.size())
                .mapToObj(j -> {
                    Variable variable = stated.get(j);
                    Set<Format> own = formats.get(variable.name());
                    return own == null || variable.isCategorical()
                            ? variable
                            : new Grid(variable.printedAs(own), tables.get(j))
                                    .fitted(inFormulas.contains(variable.name()), run);
                })
                .toList();
    }

    private static Settings allowing(Settings table, String... more) {
        return table.allowing(
                Stream.concat(Stream.of(more), READING_KEYS.stream()).toArray(String[]::new));
    }

    private Output addOutput(Settings table) {
        String name = table.name;
        while (!names.add(name)) {
            name += " (output)";
        }
        Output output = output(table, name);
        outputs.add(output);
        byKey.putIfAbsent(output.key(), output);
        return output;
    }

    private static Output output(Settings table, String name) {
        NumberPattern pattern = table.text("pattern")
                .map(text -> table.blaming("pattern", () -> new NumberPattern(text)))
                .orElse(null);
        int length = (int) table.whole("length", table.has("length") ? 1 : 0, Output.MAX_LENGTH, 0);
        if (table.flag("all") && pattern == null) {
            throw table.error(
                    "all", "all = true takes every match of a pattern; give one, or remove it for a JSON array");
        }
        if (length > 1 && pattern != null && !table.flag("all")) {
            throw table.error("length", "a pattern gives only its last match; add all = true");
        }
        String file = table.text("file")
                .map(given -> table.insideDirectory("file", given))
                .orElse("");
        return new Output(
                name, table.name, file, pattern, table.flag("all"), pattern == null || table.flag("all") ? length : 1);
    }

    private static boolean describesOutput(Settings table) {
        return READING_KEYS.stream().anyMatch(table::has);
    }

    /** A table's expression, or else the name of the output that it describes, or that shares its name. */
    private String formula(Settings table) {
        boolean describesOutput = describesOutput(table);
        Optional<String> expression = table.text("expression");
        if (expression.isPresent() && describesOutput) {
            throw table.error(
                    "expression",
                    table.name
                            + " is either a formula or read by pattern or file; move those to an [outputs.NAME] table");
        }
        Output known = describesOutput ? null : byKey.get(table.name);
        return expression.orElseGet(() -> (known == null ? addOutput(table) : known).name());
    }

    private Limit limit(Settings table) {
        allowing(table, "lower", "upper", "equal", "expression");
        double equal = table.number("equal", Double.NaN);
        double lower = table.number("lower", table.has("equal") ? equal : Double.NEGATIVE_INFINITY);
        double upper = table.number("upper", table.has("equal") ? equal : Double.POSITIVE_INFINITY);
        if (table.has("equal") == (table.has("lower") || table.has("upper"))) {
            throw table.error("equal", "the constraint " + table.name + " needs lower, upper or both, or else equal");
        }
        if (lower > upper || lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY) {
            throw table.error("lower", "no value lies between the limits of " + table.name + "; swap them");
        }
        return new Limit(table.name, formula(table), lower, upper, table);
    }

    private void readGoals(List<Settings> tables) {
        for (String key : List.of("expression", "maximize", "residuals")) {
            if (!tables.isEmpty() && objective.has(key)) {
                throw objective.error(
                        key,
                        "beside [objectives.NAME] tables, [objective] only runs the program; move " + key
                                + " to one of them");
            }
        }
        if (objective.has("residuals")) {
            for (String key : List.of("expression", "maximize", "pattern", "file")) {
                if (objective.has(key)) {
                    throw objective.error(
                            key, "the objective is the sum of the squares of the residuals; remove " + key);
                }
            }
            goals.add(new Goal(Output.OBJECTIVE, objective.text("residuals").orElseThrow(), false, objective));
        } else if (tables.isEmpty()) {
            objectiveOutput = objective.has("expression") ? null : addOutput(objective);
            String formula = objectiveOutput == null ? formula(objective) : objectiveOutput.name();
            goals.add(new Goal(Output.OBJECTIVE, formula, objective.flag("maximize"), objective));
        } else {
            boolean named = tables.stream()
                    .anyMatch(table -> NAMES_OBJECTIVE
                            .matcher(table.text("expression").orElse(""))
                            .find());
            if (objective.has("pattern") || objective.has("file") || (named && !names.contains(Output.OBJECTIVE))) {
                addOutput(objective);
            }
            for (Settings table : tables) {
                String formula = Objects.requireNonNullElseGet(readObjectives.get(table.name), () -> formula(table));
                goals.add(new Goal(table.name, formula, table.flag("maximize"), table));
            }
        }
    }

    /** Whether a variable or an output has this name. */
    public boolean hasName(String name) {
        return names.contains(name);
    }

    /** The heading of one of Chorda's own columns, which gives way to a name of the user's, such as a diameter "id". */
    public String ownHeading(String word) {
        return Stream.of(
                                names.stream(),
                                goals.stream().map(Goal::name),
                                limits.stream().map(Limit::name))
                        .flatMap(Function.identity())
                        .anyMatch(word::equalsIgnoreCase)
                ? "chorda_" + word
                : word;
    }

    /** The heading of an output's column, which gives way to a formula of the same name. */
    public String headingOf(String output) {
        return formulaNames.contains(output) ? output + " (output)" : output;
    }

    boolean mayBeFit() {
        return declared.sumOfSquares() != null && !goals.get(0).maximize;
    }

    /** The problem for the core, whose function gives outputs of this shape. */
    public Problem problem(Shape shape, Function<double[], double[]> function) {
        Problem.Builder problem = Problem.builder()
                .names(variables.stream().map(Variable::name).toArray(String[]::new))
                .bounds(each(Variable::lower), each(Variable::upper))
                .outputs(function);
        if (variables.stream().anyMatch(variable -> !Double.isNaN(variable.start()))) {
            problem.start(each(Variable::start));
        }
        if (variables.stream().anyMatch(variable -> !Double.isNaN(variable.scale()))) {
            problem.scales(each(Variable::scale));
        }
        IntStream.range(0, variables.size()).forEach(j -> variables.get(j).restrict(problem, j));
        (shape.lengths().isEmpty() ? Map.of(STATUS, 1) : shape.lengths()).forEach(problem::output);
        for (Goal goal : goals) {
            state(goal.table, () -> {
                if (shape.isFit() || objective.has("residuals")) {
                    problem.fit(shape.isFit() ? Output.RESIDUALS : goal.formula);
                } else if (goal.maximize) {
                    problem.maximize(goal.formula);
                } else {
                    problem.minimize(goal.formula);
                }
            });
        }
        limits.forEach(
                limit -> state(limit.table, () -> problem.limit(limit.name, limit.formula, limit.lower, limit.upper)));
        return problem.build();
    }

    private double[] each(ToDoubleFunction<Variable> property) {
        return variables.stream().mapToDouble(property).toArray();
    }

    /** Gives the core's complaint about a formula its line. */
    private void state(Settings table, Runnable statement) {
        try {
            statement.run();
        } catch (IllegalArgumentException e) {
            Matcher unknown = UNKNOWN_NAME.matcher(String.valueOf(e.getMessage()));
            throw table.error(
                    table.has("residuals") ? "residuals" : "expression",
                    unknown.lookingAt()
                            ? unknown.group() + ", which is no variable and no [outputs] entry; "
                                    + Suggestions.among(
                                            unknown.group(1),
                                            names.stream().sorted().toList())
                            : String.valueOf(e.getMessage()));
        }
    }

    /** A point by name, as the program sees it. */
    public Map<String, Object> named(double[] x) {
        Map<String, Object> point = new LinkedHashMap<>();
        IntStream.range(0, x.length)
                .forEach(j -> point.put(
                        variables.get(j).name(),
                        variables.get(j).typed(variables.get(j).seen(x[j]))));
        return point;
    }

    /** The file beside this one that has its stem and this ending. */
    public Path sibling(String ending) {
        return path.resolveSibling(path.getFileName().toString().replaceFirst("(?i)\\.toml$", "") + ending);
    }

    public Path journalPath() {
        return sibling(".journal");
    }

    public Path runsPath() {
        return sibling(".runs").toAbsolutePath();
    }
}
