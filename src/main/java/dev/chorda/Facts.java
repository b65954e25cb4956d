package dev.chorda;

import dev.chorda.internal.journal.Header;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a journal is told of a problem, in the user's names. */
final class Facts {
    private static final String RELEASE = "0.3.0";

    private Facts() {}

    static Header header(Journal journal, Problem problem, String method, int revision) {
        OutputMap outputs = problem.outputs;
        List<String> lines = new ArrayList<>(List.of(Header.REVISION + " " + revision));
        BiConsumer<String, String> add = (word, rest) -> lines.add(word + " " + rest);
        lines.addAll(journal.lines());
        problem.names.forEach(name -> add.accept(Header.VARIABLE, name));
        if (problem.uncertainty.isSeeded()) {
            add.accept(Header.VARIABLE, Header.SEED);
        }
        outputs.outputs().forEach(output -> add.accept(Header.OUTPUT, output.length() + " " + output.name()));
        if (outputs.isShorthand()) {
            add.accept(
                    Header.LAYOUT,
                    Header.layout(outputs.residuals(), outputs.objectiveCount(), outputs.constraintCount()));
        }
        add.accept(Header.PROBLEM, "the goal: " + goal(outputs));
        for (Variable variable : problem.variables) {
            String name = problem.names.isEmpty()
                    ? "variable " + variable.index()
                    : "'" + problem.names.get(variable.index()) + "'";
            String kind = variable.kind() == Variable.Kind.LINEAR ? "" : kind(variable) + " and ";
            add.accept(Header.PROBLEM, name + ": " + kind + Header.range(variable.lower(), variable.upper()));
            double deviation = problem.uncertainty.deviation(variable.index());
            if (deviation > 0) {
                add.accept(Header.PROBLEM, "the deviation of " + name + ": " + deviation);
            }
            if (problem.hasOwnStart) {
                add.accept(Header.PROBLEM, Header.startOf(name) + ": " + variable.start());
            }
        }
        List<Formula> limits = Stream.concat(outputs.limits().stream(), problem.cheapLimits.stream())
                .toList();
        for (int k = 0; k < limits.size(); k++) {
            Formula limit = limits.get(k);
            String name = limit.name().isEmpty() ? "black-box constraint " + k : "'" + limit.name() + "'";
            String formula = limit.text().isEmpty() || limit.text().equals(limit.name()) ? "" : limit.text() + " ";
            add.accept(
                    Header.PROBLEM,
                    "the limit on " + name + ": " + formula + Header.range(limit.lower(), limit.upper()));
        }
        problem.uncertainty
                .probabilities()
                .forEach((name, probability) ->
                        add.accept(Header.PROBLEM, "the probability of '" + name + "': " + probability));
        CheapConstraints given = new CheapConstraints(problem.constraints, List.of(), new Space(problem.variables));
        for (int row = 0; row < given.count(); row++) {
            add.accept(Header.PROBLEM, given.name(row) + ": " + Header.range(given.lower()[row], given.upper()[row]));
        }
        return new Header(RELEASE, method, lines, problem.withAnySeed(problem.start()));
    }

    static boolean hasResiduals(Header header) {
        return header.all(Header.PROBLEM).stream().anyMatch(fact -> fact.startsWith("the goal: fit"));
    }

    private static String goal(OutputMap outputs) {
        if (outputs.residuals()) {
            return ("fit " + outputs.goals().stream().map(Formula::text).collect(Collectors.joining(", "))).strip();
        }
        return IntStream.range(0, outputs.objectiveCount())
                .mapToObj(k -> (outputs.sign(k) < 0 ? "maximize" : "minimize")
                        + (outputs.isShorthand()
                                ? ""
                                : " " + outputs.goals().get(k).text()))
                .collect(Collectors.joining(", "));
    }

    private static String kind(Variable variable) {
        return variable.kind().name().toLowerCase(Locale.ROOT);
    }

    /** Returns the first change in what is asked. */
    static Optional<String> changeSince(Header last, Header now) {
        // Other steps are never replayed, so for them it does not matter how the outputs are laid out.
        boolean mayReplay = last.stepsAs(now);
        return (mayReplay ? Stream.of(Header.PROBLEM, Header.OUTPUT, Header.READING) : Stream.of(Header.PROBLEM))
                .flatMap(word -> Header.change(last.all(word), now.all(word)).stream())
                .findFirst();
    }
}
