package dev.chorda.cli.problemfile;

import dev.chorda.Problem;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Outputs;
import dev.chorda.cli.simulator.Format;
import dev.chorda.cli.simulator.Placeholders;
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

    /**
     * A constraint, on every entry of its formula, or on one.
     *
     * @param ownTolerance NaN for that of the run
     */
    public record Limit(String name, String formula, double lower, double upper, double ownTolerance, Settings table) {
        /** Whether its table gives each entry a limit of its own, of which this is one. */
        public boolean isEntry() {
            return !name.equals(table.name);
        }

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
            double given = Double.isNaN(ownTolerance) ? run.feasibilityTolerance : ownTolerance;
            return size > 0 && given <= RunTable.USUAL_FEASIBILITY_TOLERANCE ? Math.min(given, size / 1000) : given;
        }
    }

    private static final Pattern NAMES_OBJECTIVE = Pattern.compile("(?<![\\p{L}\\p{N}_])objective(?![\\p{L}\\p{N}_])");

    public final Path path;
    public final List<Variable> variables;
    private final List<Output> outputs = new ArrayList<>();
    public final List<Goal> goals = new ArrayList<>();
    public final List<Limit> limits = new ArrayList<>();
    public final ProgramTable simulator;
    public final Outputs declared;
    public final Vocabulary vocabulary;
    public final RunTable run;
    public final Chance chance;

    private final Settings objective;
    private final Set<String> names = new HashSet<>();
    /** The variables of each array. */
    private final Map<String, List<String>> arrays = new HashMap<>();

    private final Map<String, Output> byKey = new HashMap<>();

    /** The objectives and limits that are more than the output of their name. */
    private final Set<String> formulaNames = new HashSet<>();

    /** The output of each {@code [objectives.NAME]} table that says how to read one. */
    private final Map<String, String> readObjectives = new HashMap<>();

    /** The output that {@code [objective]} itself describes, if anything uses it. */
    private @Nullable Output objectiveOutput;

    public ProblemFile(Path path) throws IOException {
        this.path = path;
        Settings root = Settings.read(path)
                .allowing("objective", "objectives", "variables", "outputs", "constraints", "formulas", "data", "run");
        Path home = path.toAbsolutePath().resolveSibling(".").normalize();
        vocabulary = new Vocabulary(root, home);
        objective = root.table("objective")
                .allowing(Stream.concat(
                                ProgramTable.KEYS.stream(),
                                Stream.of("maximize", "pattern", "file", "column", "key", "expression", "residuals"))
                        .toArray(String[]::new));
        List<Settings> variableTables = new ArrayList<>();
        for (Settings table : root.tablesIn("variables")) {
            List<Settings> entries =
                    Entries.of(table, List.of("start", "lower", "upper", "scale", "deviation"), vocabulary);
            variableTables.addAll(entries);
            names.add(table.name);
            if (!entries.get(0).name.equals(table.name)) {
                arrays.put(table.name, entries.stream().map(entry -> entry.name).toList());
            }
        }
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
            addOutput(Tables.allowing(table));
        }
        List<Settings> objectives = root.tablesIn("objectives");
        for (Settings table : objectives) { // Before the limits, since one of the same name means this output.
            if (Tables.describesOutput(Tables.allowing(table, "maximize", "expression"))) {
                readObjectives.put(table.name, formula(table));
            }
        }
        root.tablesIn("constraints").forEach(this::addLimits);
        readGoals(objectives);
        for (String name : vocabulary.names()) {
            if (names.contains(name)) {
                throw vocabulary.error(name, name + " is a variable or an output already; rename one");
            }
        }
        simulator = new ProgramTable(
                objective,
                home,
                outputs.stream()
                        .map(Output::file)
                        .filter(file -> !file.isEmpty())
                        .collect(Collectors.toSet()),
                stated.stream().map(Variable::name).toList(),
                this::namesIn,
                vocabulary::has);
        run = new RunTable(root.table("run"), stated.size());
        boolean mayBeFit = objectiveOutput != null
                && objectiveOutput.isInJson()
                && !objectiveOutput.isByPath()
                && !hasName(Output.RESIDUALS);
        declared = new Outputs(outputs, names, mayBeFit ? objectiveOutput : null);
        variables = onTheirGrids(stated, variableTables);
        chance = new Chance(
                stated,
                variableTables,
                limits,
                simulator,
                stated.stream().anyMatch(variable -> variable.name().equals(Chance.SEED))
                        || vocabulary.has(Chance.SEED)
                        || arrays.containsKey(Chance.SEED));
        chance.requireVisible(variables, variableTables);
        goals.stream().filter(goal -> !goal.name.equals(goal.formula)).forEach(goal -> formulaNames.add(goal.name));
        limits.stream()
                .filter(limit -> !limit.table.name.equals(limit.formula))
                .forEach(limit -> formulaNames.add(limit.table.name));
    }

    /** Those of the objectives and the limits. */
    private Stream<String> formulas() {
        return Stream.concat(goals.stream().map(Goal::formula), limits.stream().map(Limit::formula));
    }

    /** Every name that a formula reads, also through named formulas and arrays. */
    Set<String> namesIn(String formula) {
        Set<String> read =
                new HashSet<>(names.contains(formula) ? Set.of(formula) : vocabulary.formulas.namesIn(formula));
        List.copyOf(read).forEach(name -> read.addAll(arrays.getOrDefault(name, List.of())));
        return read;
    }

    /** The outputs that may have another length in each evaluation: columns, keys, and whatever goes with interp. */
    public List<String> mayVary() {
        Set<String> interpolated = formulas()
                .distinct()
                .map(this::namesIn)
                .filter(read -> read.contains("interp"))
                .flatMap(Set::stream)
                .collect(Collectors.toSet());
        return outputs.stream()
                .filter(output -> output.length() == 0 && !output.equals(objectiveOutput))
                .filter(output ->
                        !output.column().isEmpty() || output.isByPath() || interpolated.contains(output.name()))
                .map(Output::name)
                .toList();
    }

    private List<Variable> onTheirGrids(List<Variable> stated, List<Settings> tables) {
        Map<String, Set<Format>> formats = Placeholders.formats(simulator.program.texts());
        Set<String> inFormulas = Stream.concat(formulas(), simulator.derived.stream())
                .distinct()
                .flatMap(formula -> namesIn(formula).stream())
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

    private Output addOutput(Settings table) {
        String name = table.name;
        while (!names.add(name)) {
            name += " (output)";
        }
        Output output = Tables.output(table, name);
        outputs.add(output);
        byKey.putIfAbsent(table.name, output);
        return output;
    }

    /** A table's expression, or else the name of the output that it describes, or that shares its name. */
    private String formula(Settings table) {
        boolean describesOutput = Tables.describesOutput(table);
        Optional<String> expression = table.text("expression");
        if (expression.isPresent() && describesOutput) {
            throw table.error(
                    "expression",
                    table.name
                            + " is either a formula or read by pattern or file; move those to an [outputs.NAME] table");
        }
        if (expression.isEmpty() && !describesOutput && vocabulary.has(table.name)) {
            return table.name;
        }
        Output known = describesOutput ? null : byKey.get(table.name);
        return expression.orElseGet(() -> (known == null ? addOutput(table) : known).name());
    }

    private void addLimits(Settings table) {
        Tables.allowing(table, "lower", "upper", "equal", "tolerance", "expression", "probability");
        List<Settings> entries = Entries.of(table, List.of("lower", "upper", "equal", "tolerance"), vocabulary);
        String formula = formula(table);
        entries.forEach(entry -> limits.add(Tables.limit(entry, formula, table)));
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
            for (String key : List.of("expression", "maximize", "pattern", "file", "column", "key")) {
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
            if (Tables.describesOutput(objective) || (named && !names.contains(Output.OBJECTIVE))) {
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
        boolean isSeed = chance.isSeeded && output.equals(ownHeading(Chance.SEED));
        return formulaNames.contains(output) || isSeed ? output + " (output)" : output;
    }

    boolean mayBeFit() {
        return declared.sumOfSquares() != null && !goals.get(0).maximize;
    }

    /** The problem for the core, whose function gives outputs of this shape. */
    public Problem problem(Shape shape, Function<double[], double[]> function) {
        return new Posing(this, shape).problem(function, true);
    }

    /** The same without deviations and probabilities, for a look at the start alone. */
    public Problem nominalProblem(Shape shape, Function<double[], double[]> function) {
        return new Posing(this, shape).problem(function, false);
    }

    /** Every name of a variable or an output, for suggestions. */
    List<String> allNames() {
        return Stream.concat(names.stream(), vocabulary.names().stream())
                .sorted()
                .toList();
    }

    /** A point as the values of formulas' names. */
    Map<String, double[]> valuesAt(double[] x) {
        Map<String, double[]> values = new HashMap<>();
        IntStream.range(0, variables.size())
                .forEach(j -> values.put(
                        variables.get(j).name(), new double[] {variables.get(j).seen(x[j])}));
        return values;
    }

    /** A point as JSON has it, with each array as a list. */
    public Map<String, Object> nested(double[] x) {
        Map<String, Object> flat = named(x);
        Map<String, Object> point = new LinkedHashMap<>();
        flat.forEach((name, value) -> {
            String array = name.replaceFirst("\\[\\d+]$", "");
            List<String> entries = arrays.get(array);
            point.computeIfAbsent(
                    entries == null ? name : array,
                    any -> entries == null
                            ? value
                            : entries.stream().map(flat::get).toList());
        });
        return point;
    }

    /** A point by name, as the program sees it, with the seed if one follows it. */
    public Map<String, Object> named(double[] x) {
        Map<String, Object> point = new LinkedHashMap<>();
        IntStream.range(0, variables.size())
                .forEach(j -> point.put(
                        variables.get(j).name(),
                        variables.get(j).typed(variables.get(j).seen(x[j]))));
        if (x.length > variables.size()) {
            point.put(Chance.SEED, (long) x[variables.size()]);
        }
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
