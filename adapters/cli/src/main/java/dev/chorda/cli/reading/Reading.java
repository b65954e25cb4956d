package dev.chorda.cli.reading;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.cli.problemfile.ProblemFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What one evaluation gave, by name: the outputs that the problem file asks for, and any others that came with them.
 */
public final class Reading {
    /** Enough for any summary of results. More would be a field, which the journal need not keep unasked. */
    private static final int MAX_OTHERS = 200;

    private static final Pattern PLAIN_NAME =
            Pattern.compile("(?!(?:pi|id)$)[\\p{L}_]([\\p{L}\\p{N}_ .-]{0,60}[\\p{L}\\p{N}_])?");

    public final Map<String, double[]> values = new LinkedHashMap<>();

    /** What followed each number that a pattern found. */
    public final Map<String, String> rests = new LinkedHashMap<>();

    private final ProblemFile file;
    private int others;

    public Reading(ProblemFile file) {
        this.file = file;
    }

    /** Takes these outputs from their common source. */
    public void take(List<Output> outputs, Printout printout) throws EvaluationFailure {
        for (Output output : outputs) {
            Optional<JsonNode> residuals = file.mayBeResiduals(output)
                    ? printout.object().map(object -> object.get(Output.RESIDUALS))
                    : Optional.empty();
            if (residuals.isPresent()) {
                takeResiduals(output, printout.numbers(Output.RESIDUALS, residuals.get()));
            } else {
                Output.Value value = output.in(printout);
                values.put(output.name(), value.entries());
                rests.put(output.key(), value.rest());
            }
        }
        if (outputs.stream().anyMatch(output -> output.pattern() == null)) {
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
                file.outputs.stream()
                        .map(output -> file.mayBeResiduals(output) ? output : output.byKey())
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
                && !file.hasName(name)
                && !name.equals(Output.RESIDUALS)
                && PLAIN_NAME.matcher(name).matches()) {
            values.put(name, new double[] {value});
            others++;
        }
    }
}
