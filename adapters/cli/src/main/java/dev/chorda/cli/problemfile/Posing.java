package dev.chorda.cli.problemfile;

import dev.chorda.Problem;
import dev.chorda.cli.reading.Output;
import dev.chorda.support.internal.Suggestions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** States a problem file to the core, and gives each complaint about a formula its line. */
final class Posing {
    /** Stands in as the output of a program that only passes or fails. */
    private static final String STATUS = "exit status";

    private static final Pattern UNKNOWN_NAME =
            Pattern.compile("the formula names '([^']*)', which is no variable and no output");

    /** The core's complaints that other lengths of the outputs could remove. */
    private static final Pattern ABOUT_LENGTHS = Pattern.compile("(?<!has \\d{1,9}) entries|is for \\d+ entries");

    private final ProblemFile file;
    private final Shape shape;
    private final Problem.Builder problem;
    private final Map<String, Integer> lengths;

    Posing(ProblemFile file, Shape shape) {
        this.file = file;
        this.shape = shape;
        lengths = shape.lengths().isEmpty() ? Map.of(STATUS, 1) : shape.lengths();
        problem = withNames();
    }

    private Problem.Builder withNames() {
        Problem.Builder named = Problem.builder()
                .names(file.variables.stream().map(Variable::name).toArray(String[]::new));
        lengths.forEach((name, length) -> named.output(name, length));
        return named;
    }

    Problem problem(Function<double[], double[]> function, boolean hasProbabilities) {
        List<Variable> variables = file.variables;
        problem.bounds(each(Variable::lower), each(Variable::upper))
                .outputs(function)
                .formulas(file.vocabulary.formulas);
        if (file.chance.isSeeded) {
            problem.seededOutputs((x, seed) -> function.apply(Chance.call(x, seed)));
        }
        if (variables.stream().anyMatch(variable -> !Double.isNaN(variable.start()))) {
            problem.start(each(Variable::start));
        }
        if (variables.stream().anyMatch(variable -> !Double.isNaN(variable.scale()))) {
            problem.scales(each(Variable::scale));
        }
        IntStream.range(0, variables.size()).forEach(j -> variables.get(j).restrict(problem, j));
        checkNamedFormulas();
        file.goals.forEach(this::state);
        file.limits.stream()
                .collect(Collectors.groupingBy(ProblemFile.Limit::table, LinkedHashMap::new, Collectors.toList()))
                .forEach(this::state);
        if (hasProbabilities) {
            file.chance.stateTo(problem);
        }
        try {
            return problem.build();
        } catch (IllegalArgumentException e) {
            throw file.chance.withLine(e);
        }
    }

    private double[] each(ToDoubleFunction<Variable> property) {
        return file.variables.stream().mapToDouble(property).toArray();
    }

    /** Also those that nothing uses yet, and those that fill placeholders, which can have only the variables. */
    private void checkNamedFormulas() {
        if (file.vocabulary.names().isEmpty() && file.simulator.derived.isEmpty()) {
            return;
        }
        Problem.Builder trial = withNames().formulas(file.vocabulary.formulas);
        for (String name : file.vocabulary.names()) {
            if (file.namesIn(name).stream().noneMatch(shape.series().names::contains)) {
                attempt(file.goals.get(0).table(), () -> trial.limit(name, name, 0, 1));
            }
        }
        for (String name : file.simulator.derived) {
            Set<String> read = file.namesIn(name);
            file.declared.all().stream()
                    .map(Output::name)
                    .filter(read::contains)
                    .findFirst()
                    .ifPresent(output -> {
                        throw file.simulator.error("{" + name
                                + "} cannot be filled in before the program runs, since it reads the output " + output);
                    });
            try {
                trial.limit("{" + name + "}", name, new double[] {0}, new double[] {1});
            } catch (IllegalArgumentException e) {
                throw file.simulator.error(
                        "{" + name + "} is not one number; name one of a vector's entries, counting from 1");
            }
        }
    }

    private void state(ProblemFile.Goal goal) {
        Consumer<String> statement =
                shape.isFit() || goal.isFit() ? problem::fit : goal.maximize() ? problem::maximize : problem::minimize;
        String formula = shape.isFit() ? Output.RESIDUALS : shape.series().formulaFor(goal.table(), goal.formula());
        if (!attempt(goal.table(), () -> statement.accept(formula))) {
            statement.accept(anyOutput());
        }
    }

    private void state(Settings table, List<ProblemFile.Limit> entries) {
        ProblemFile.Limit first = entries.get(0);
        String formula = shape.series().formulaFor(table, first.formula());
        boolean isStated = attempt(table, () -> {
            if (first.isEntry()) {
                problem.limit(
                        table.name,
                        formula,
                        entries.stream().mapToDouble(ProblemFile.Limit::lower).toArray(),
                        entries.stream().mapToDouble(ProblemFile.Limit::upper).toArray());
            } else {
                problem.limit(first.name(), formula, first.lower(), first.upper());
            }
        });
        for (ProblemFile.Limit limit : entries) {
            if (!isStated) {
                problem.limit(limit.name(), anyOutput(), limit.lower(), limit.upper());
            }
            if (!Double.isNaN(limit.ownTolerance())) {
                problem.tolerance(limit.name(), limit.ownTolerance());
            }
        }
    }

    /** Stands in for a formula until the first reading has shown the lengths, and the run begins again. */
    private String anyOutput() {
        return lengths.entrySet().stream()
                .filter(output -> output.getValue() == 1)
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow();
    }

    /** Returns false if a formula does not suit lengths that are only guessed. */
    private boolean attempt(Settings table, Runnable statement) {
        return file.vocabulary.blaming(table, table.has("residuals") ? "residuals" : "expression", () -> {
            try {
                statement.run();
                return true;
            } catch (IllegalArgumentException e) {
                String fault = String.valueOf(e.getMessage());
                if (isGuessed() && ABOUT_LENGTHS.matcher(fault).find()) {
                    return false;
                }
                throw new IllegalArgumentException(
                        UNKNOWN_NAME
                                .matcher(fault)
                                .replaceFirst(unknown -> Matcher.quoteReplacement("the formula names '"
                                        + unknown.group(1) + "', which is no variable and no [outputs] entry; "
                                        + Suggestions.among(unknown.group(1), file.allNames()))),
                        e);
            }
        });
    }

    private boolean isGuessed() {
        return !shape.isKnown()
                && file.declared.all().stream().anyMatch(output -> output.length() == 0)
                && lengths.containsValue(1);
    }
}
