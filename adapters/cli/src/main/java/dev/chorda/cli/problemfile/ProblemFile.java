package dev.chorda.cli.problemfile;

import dev.chorda.Problem;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.simulator.Program;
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
    public record Goal(String name, String formula, boolean maximize, Settings table) {}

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
    private static final Pattern NAMES_OBJECTIVE = Pattern.compile("(?<![\\p{L}\\p{N}_])objective(?![\\p{L}\\p{N}_])");

    /** Stands in as the output of a program that only passes or fails. */
    private static final String STATUS = "exit status";

    public final Path path;
    public final List<Variable> variables;
    public final List<Output> outputs = new ArrayList<>();
    public final List<Goal> goals = new ArrayList<>();
    public final List<Limit> limits = new ArrayList<>();
    public final Program program;
    public final RunTable run;

    private final Settings objective;
    private final Set<String> names = new HashSet<>();

    /** The output of each {@code [objectives.NAME]} table that says how to read one. */
    private final Map<String, String> readObjectives = new HashMap<>();

    /** The output that {@code [objective]} itself describes, if anything uses it. */
    private @Nullable Output objectiveOutput;

    public ProblemFile(Path path) throws IOException {
        this.path = path;
        Settings root =
                Settings.read(path).allowing("objective", "objectives", "variables", "outputs", "constraints", "run");
        objective = root.table("objective")
                .allowing(
                        "command",
                        "timeout",
                        "maximize",
                        "directory",
                        "templates",
                        "files",
                        "stdin",
                        "pattern",
                        "file",
                        "expression",
                        "residuals");
        variables = root.tablesIn("variables").stream().map(Variable::read).toList();
        if (variables.isEmpty()) {
            throw root.error(
                    "variables", "there are no variables; add a table such as [variables.width], with a start");
        }
        variables.forEach(variable -> names.add(variable.name()));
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
        program = new Program(
                objective,
                path.toAbsolutePath().resolveSibling(".").normalize(),
                outputs.stream()
                        .map(Output::file)
                        .filter(file -> !file.isEmpty())
                        .collect(Collectors.toSet()),
                variables.stream().map(Variable::name).toList());
        run = new RunTable(root.table("run"), variables.size());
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
        outputs.add(Output.read(table, name));
        return outputs.get(outputs.size() - 1);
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
        return expression.orElseGet(() -> outputs.stream()
                .filter(output -> !describesOutput && output.key().equals(table.name))
                .findFirst()
                .orElseGet(() -> addOutput(table))
                .name());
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

    /** Whether an array of residuals may come in place of this output, which is then the sum of their squares. */
    public boolean mayBeResiduals(Output output) {
        return output.equals(objectiveOutput) && output.pattern() == null && !hasName(Output.RESIDUALS);
    }

    boolean mayBeFit() {
        return objectiveOutput != null && mayBeResiduals(objectiveOutput) && !goals.get(0).maximize;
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

    public Map<String, Object> named(double[] x) {
        Map<String, Object> point = new LinkedHashMap<>();
        IntStream.range(0, x.length)
                .forEach(
                        j -> point.put(variables.get(j).name(), variables.get(j).typed(x[j])));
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
