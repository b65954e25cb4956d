package dev.chorda.cli.solve;

import dev.chorda.Constraint;
import dev.chorda.Journal;
import dev.chorda.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A problem file, read and checked. Formulas see one array of values: the variables, then the simulator's outputs.
 */
final class ProblemFile {
    /** A constraint: its value as a function of all the values, and its limits. */
    record Limit(String name, ToDoubleFunction<double[]> function, double lower, double upper, boolean cheap) {
        double violation(double value) {
            return Double.isNaN(value) ? Double.POSITIVE_INFINITY : Math.max(0, Math.max(lower - value, value - upper));
        }
    }

    final Path path;
    final List<Variable> variables;
    final List<Output> outputs = new ArrayList<>();
    final List<Limit> limits = new ArrayList<>();
    final boolean maximize;
    final Program program;
    final RunTable run;

    /** The objective is this formula if there is one, and otherwise this output. */
    final @Nullable Formula objectiveFormula;

    final Output objectiveOutput;
    private final List<String> facts = new ArrayList<>();

    ProblemFile(Path path) throws IOException {
        this.path = path;
        Settings root = Settings.read(path).allowing("objective", "variables", "outputs", "constraints", "run");
        Settings objective = root.table("objective")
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
                        "expression");
        variables = root.tablesIn("variables").stream().map(Variable::read).toList();
        if (variables.isEmpty()) {
            throw root.error(
                    "variables", "there are no variables; add a table such as [variables.width], with a start");
        }
        List<String> names =
                new ArrayList<>(variables.stream().map(Variable::name).toList());
        for (Settings table : root.tablesIn("outputs")) {
            if (names.contains(table.name)) {
                throw table.error("", table.name + " is both a variable and an output; rename one");
            }
            addOutput(table.allowing("pattern", "file"), names);
        }
        List<Settings> constraints = root.tablesIn("constraints");
        for (Settings table : constraints) {
            table.allowing("lower", "upper", "equal", "expression", "pattern", "file");
            boolean declared = names.lastIndexOf(table.name) >= variables.size();
            if (!table.has("expression") && (!declared || table.has("pattern") || table.has("file"))) {
                addOutput(table, names);
            }
        }
        constraints.forEach(table -> limits.add(limit(table, names)));
        maximize = objective.flag("maximize");
        objectiveFormula = formula(objective, names);
        objectiveOutput = Output.read(objective);
        Set<String> files = Stream.concat(outputs.stream(), Stream.of(objectiveOutput))
                .map(Output::file)
                .filter(file -> !file.isEmpty())
                .collect(Collectors.toSet());
        program = new Program(
                objective,
                path.toAbsolutePath().resolveSibling(".").normalize(),
                files,
                names.subList(0, variables.size()));
        run = new RunTable(root.table("run"), variables.size());
        facts.addAll(program.facts());
        facts.add(objectiveOutput.fact());
        variables.forEach(variable -> facts.add(variable.fact()));
        if (!limits(false).isEmpty()) { // The journal holds their values in this order.
            facts.add("constraints " + String.join(" ", blackBoxNames()));
        }
        facts.replaceAll(fact -> fact.replaceAll("\\p{Cntrl}", " "));
    }

    private void addOutput(Settings table, List<String> names) {
        Output output = Output.read(table);
        outputs.add(output);
        names.add(table.name);
        facts.add(output.fact());
    }

    private Limit limit(Settings table, List<String> names) {
        double equal = table.number("equal", Double.NaN);
        double lower = table.number("lower", table.has("equal") ? equal : Double.NEGATIVE_INFINITY);
        double upper = table.number("upper", table.has("equal") ? equal : Double.POSITIVE_INFINITY);
        if (table.has("equal") == (table.has("lower") || table.has("upper"))) {
            throw table.error("equal", "the constraint " + table.name + " needs lower, upper or both, or else equal");
        }
        if (lower > upper || lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY) {
            throw table.error("lower", "no value lies between the limits of " + table.name + "; swap them");
        }
        Formula formula = formula(table, names);
        int index = names.lastIndexOf(table.name);
        return formula == null
                ? new Limit(table.name, values -> values[index], lower, upper, false)
                : new Limit(table.name, formula::value, lower, upper, formula.usesOnlyFirst(variables.size()));
    }

    private @Nullable Formula formula(Settings table, List<String> names) {
        if (table.has("expression") && (table.has("pattern") || table.has("file"))) {
            throw table.error(
                    "expression",
                    table.name
                            + " is either a formula or read by pattern or file; move those to an [outputs.NAME] table");
        }
        Optional<Formula> formula =
                table.text("expression").map(text -> table.blaming("expression", () -> new Formula(text, names)));
        formula.ifPresent(parsed -> facts.add("formula " + table.name + " " + parsed));
        return formula.orElse(null);
    }

    List<Limit> limits(boolean cheap) {
        return limits.stream().filter(limit -> limit.cheap == cheap).toList();
    }

    private String[] blackBoxNames() {
        return limits(false).stream().map(Limit::name).toArray(String[]::new);
    }

    double[] start() {
        return variables.stream().mapToDouble(Variable::start).toArray();
    }

    /** The problem for the core. The function gives the residuals, or the objective and the black-box constraints. */
    Problem problem(Function<double[], double[]> function, boolean residuals) {
        Problem.Builder problem = Problem.builder()
                .start(start())
                .bounds(
                        variables.stream().mapToDouble(Variable::lower).toArray(),
                        variables.stream().mapToDouble(Variable::upper).toArray());
        if (residuals) {
            problem.residuals(function);
        } else {
            problem.simulation(
                            function,
                            limits(false).stream().mapToDouble(Limit::lower).toArray(),
                            limits(false).stream().mapToDouble(Limit::upper).toArray())
                    .blackBoxNames(blackBoxNames());
        }
        if (maximize) {
            problem.maximize();
        }
        IntStream.range(0, variables.size()).forEach(j -> variables.get(j).restrict(problem, j));
        limits(true)
                .forEach(limit -> problem.constraint(Constraint.between(limit.function, limit.lower, limit.upper)
                        .named(limit.name)));
        return problem.build();
    }

    /** Refuses a problem that the file's method cannot take. */
    void checkMethod() {
        run.check(problem(x -> x, run.needsResiduals() && mayBeLeastSquares()));
    }

    /** Whether residuals, if the simulator prints them, can go to a least-squares method as they are. */
    boolean mayBeLeastSquares() {
        return limits.isEmpty()
                && !maximize
                && objectiveFormula == null
                && objectiveOutput.pattern() == null
                && variables.stream().noneMatch(Variable::isDiscrete);
    }

    /** The value of every constraint, in the file's order, given what the function gave at a point. */
    double[] constraintValues(double[] x, double[] results) {
        double[] values = new double[limits.size()];
        int next = 1;
        for (int i = 0; i < values.length; i++) {
            values[i] = limits.get(i).cheap
                    ? limits.get(i).function.applyAsDouble(x)
                    : next < results.length ? results[next++] : Double.NaN;
        }
        return values;
    }

    Map<String, Object> named(double[] x) {
        Map<String, Object> point = new LinkedHashMap<>();
        IntStream.range(0, x.length)
                .forEach(
                        j -> point.put(variables.get(j).name(), variables.get(j).typed(x[j])));
        return point;
    }

    /** The file beside this one that has its stem and this ending. */
    Path sibling(String ending) {
        return path.resolveSibling(path.getFileName().toString().replaceFirst("(?i)\\.toml$", "") + ending);
    }

    Path journalPath() {
        return sibling(".journal");
    }

    Path runsPath() {
        return sibling(".runs").toAbsolutePath();
    }

    Journal journal() {
        Journal journal = Journal.at(journalPath());
        for (String fact : facts) {
            journal = journal.describing(fact);
        }
        return journal;
    }

    /** Whether a journal's entry comes from the problem as this file now states it, bounds and limits aside. */
    boolean owns(Journal.Entry entry) {
        return entry.description().equals(facts);
    }
}
