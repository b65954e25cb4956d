package dev.chorda.cli.solve;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.chorda.Result;
import dev.chorda.StartFailedException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a run ended, as text for people or as one JSON object, which has the same keys after any ending. */
record Answer(ProblemFile file, Simulator simulator) {
    /** ASCII reads the same whatever the encoding of standard output. */
    private static final ObjectMapper JSON =
            JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    String asJson(Result result) throws JsonProcessingException {
        ObjectNode answer = evaluated(result.point(), result.value(), result.violation())
                .put("evaluations", result.evaluations())
                .put("failures", result.failures())
                .put(
                        "termination",
                        result.termination().name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .put("message", result.message());
        putConstraints(answer, result.point(), result.outputs());
        result.noiseLevel().ifPresent(level -> answer.put("noise_level", level));
        result.estimatedValue().ifPresent(value -> answer.put("estimated_value", value));
        return JSON.writeValueAsString(answer) + "\n";
    }

    String asJson(StartFailedException failure) throws JsonProcessingException {
        ObjectNode answer = evaluated(file.start(), Double.NaN, Double.NaN)
                .put("evaluations", simulator.calls())
                .put("failures", simulator.calls())
                .put("termination", "start-failed")
                .put("message", failure.getMessage());
        putConstraints(answer, file.start(), new double[0]);
        return JSON.writeValueAsString(answer) + "\n";
    }

    private ObjectNode evaluated(double[] x, double value, double violation) {
        return JSON.createObjectNode()
                .putPOJO("point", file.named(x))
                .put("value", finiteOrNull(value))
                .put("violation", finiteOrNull(violation));
    }

    private void putConstraints(ObjectNode answer, double[] x, double[] outputs) {
        ObjectNode constraints = answer.putObject("constraints");
        double[] values = file.constraintValues(x, outputs);
        for (int i = 0; i < values.length; i++) {
            constraints.put(file.limits.get(i).name(), finiteOrNull(values[i]));
        }
    }

    private static @Nullable Double finiteOrNull(double value) {
        return Double.isFinite(value) ? value : null;
    }

    String asText(Result result) {
        StringBuilder text = new StringBuilder(result.message() + "\n" + result.evaluations() + " evaluations ("
                + result.failures() + " failed, " + Math.max(0, result.evaluations() - simulator.calls())
                + " from the journal)\n");
        if (file.run.solver.name().equals("auto")) {
            result.stages().forEach(stage -> text.append("  ").append(stage).append('\n'));
        }
        text.append(Listing.of(file, result.point(), result.value(), result.outputs()));
        result.noiseLevel().ifPresent(level -> text.append("noise level " + Numbers.brief(level) + "\n"));
        result.estimatedValue()
                .ifPresent(value ->
                        text.append("without the noise, the objective is about " + Numbers.brief(value) + "\n"));
        return text.toString();
    }
}
