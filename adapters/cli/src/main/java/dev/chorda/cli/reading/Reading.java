package dev.chorda.cli.reading;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one evaluation gave, by name: the outputs that the problem file asks for, and any others that came with them.
 */
public final class Reading {
    /** Enough for any summary of results. More would be a field, which the journal need not keep unasked. */
    private static final int MAX_OTHERS = 200;

    /** The key, and the heading, under which the reason for a failure stands. */
    public static final String FAILURE = "failure";

    private static final Pattern NO_FAILURE = Pattern.compile("(?i)|0|no|false|none|null|ok|-|n/?a");
    private static final Pattern PLAIN_NAME =
            Pattern.compile("(?!(?:pi|id)$)[\\p{L}_]([\\p{L}\\p{N}_ .-]{0,60}[\\p{L}\\p{N}_])?");

    public final Map<String, double[]> values = new LinkedHashMap<>();

    /** What the numbers of each pattern stood among. */
    private final Map<String, List<Sighting>> sightings = new LinkedHashMap<>();

    private final Outputs declared;
    private int others;

    public Reading(Outputs declared) {
        this.declared = declared;
    }

    /** Whether this is the reason for a failure, and not what stands in its place for a run that worked. */
    public static boolean statesFailure(String stated) {
        return !NO_FAILURE.matcher(stated).matches();
    }

    /** What follows the last number of each pattern on its line. */
    public Map<String, String> rests() {
        Map<String, String> rests = new LinkedHashMap<>();
        sightings.forEach(
                (name, found) -> rests.put(name, found.get(found.size() - 1).rest()));
        return rests;
    }

    /** What stands around the numbers of each pattern, wherever that is beyond doubt. */
    public Map<String, Surroundings> surroundings() {
        Map<String, Surroundings> surroundings = new LinkedHashMap<>();
        sightings.forEach((name, found) -> found.stream()
                .filter(sighting -> !sighting.mayBeGrouped())
                .findFirst()
                .ifPresent(sighting -> surroundings.put(name, sighting.surroundings())));
        return surroundings;
    }

    /** Fails unless each number of a pattern stands as that output's first did. */
    public void requireLike(Map<String, Surroundings> first) throws EvaluationFailure {
        for (Map.Entry<String, List<Sighting>> output : sightings.entrySet()) {
            try {
                for (Sighting sighting : output.getValue()) {
                    sighting.requireLike(first.get(output.getKey()));
                }
            } catch (EvaluationFailure e) {
                throw new EvaluationFailure("for " + output.getKey() + ", " + e.getMessage());
            }
        }
    }

    /** Takes these outputs from their common source. */
    public void take(List<Output> outputs, Printout printout) throws EvaluationFailure {
        boolean readsJson = outputs.stream().anyMatch(Output::isInJson);
        if (readsJson && !declared.taken().contains(FAILURE)) {
            String stated = printout.object()
                    .map(object -> object.path(FAILURE).asText())
                    .orElse("");
            if (statesFailure(stated) && Numbers.parse(stated).isEmpty()) {
                throw new EvaluationFailure("the program says that it failed: " + Printout.excerpt(stated));
            }
        }
        printout.expectColumns(outputs.stream()
                .map(Output::column)
                .filter(column -> !column.isEmpty())
                .toList());
        printout.index(outputs.stream()
                .flatMap(output -> Stream.ofNullable(output.pattern()))
                .map(pattern -> pattern.label)
                .filter(label -> !label.isEmpty())
                .collect(Collectors.toSet()));
        for (Output output : outputs) {
            Optional<JsonNode> residuals = declared.mayBeResiduals(output)
                    ? printout.object().map(object -> object.get(Output.RESIDUALS))
                    : Optional.empty();
            if (residuals.isPresent()) {
                takeResiduals(output, printout.numbers(Output.RESIDUALS, residuals.get()));
            } else {
                Output.Value value = output.in(printout);
                values.put(output.name(), value.entries());
                if (!value.sightings().isEmpty()) {
                    sightings.put(output.name(), value.sightings());
                }
            }
        }
        if (readsJson) {
            printout.object()
                    .ifPresent(object -> object.properties()
                            .forEach(entry -> takeOther(
                                    entry.getKey(),
                                    Numbers.parse(entry.getValue().asText()).orElse(Double.NaN))));
        }
    }

    /** Takes every output under its key in a JSON object, wherever a simulator would have put it. */
    public void takeByKey(Printout printout) throws EvaluationFailure {
        take(
                declared.all().stream()
                        .map(output -> declared.mayBeResiduals(output) ? output : output.byKey())
                        .toList(),
                printout);
    }

    public void takeResiduals(Output objective, double[] residuals) {
        double sum = 0;
        for (double residual : residuals) {
            sum += residual * residual;
        }
        values.put(objective.name(), new double[] {sum});
        values.put(Output.RESIDUALS, residuals);
    }

    /** Keeps a number that nobody has asked for, so that a later limit or objective on it has its data. */
    private void takeOther(String name, double value) {
        if (Double.isFinite(value)
                && others < MAX_OTHERS
                && !declared.taken().contains(name)
                && !name.equals(Output.RESIDUALS)
                && PLAIN_NAME.matcher(name).matches()) {
            values.put(name, new double[] {value});
            others++;
        }
    }
}
