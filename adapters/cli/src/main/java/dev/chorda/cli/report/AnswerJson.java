package dev.chorda.cli.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.chorda.Evaluation;
import dev.chorda.Result;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.study.Quantity;
import dev.chorda.cli.study.Study;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An answer as one JSON object, which has the same keys after any ending. A number that is not known is null. */
public final class AnswerJson {
    /** ASCII reads the same whatever the encoding of standard output. */
    public static final ObjectMapper JSON =
            JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    private AnswerJson() {}

    public static String text(ObjectNode object) throws JsonProcessingException {
        return JSON.writeValueAsString(object) + "\n";
    }

    public static ObjectNode of(Answer answer) {
        Result result = answer.result;
        ObjectNode json = skeleton(answer.study)
                .put("feasible", answer.isFeasible())
                .put("evaluations", result.evaluations())
                .put("failures", result.failures())
                .put(
                        "termination",
                        result.termination().name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .put("message", answer.ending());
        json.setAll(design(answer.study, answer.best));
        json.put("violation", orNull(result.violation()));
        answer.history.start().ifPresent(start -> json.set("start", design(answer.study, start)));
        putPrices(answer, json);
        for (int k = 0; k < answer.quantities.size(); k++) {
            double[] slopes = answer.effects.get(k).stream()
                    .mapToDouble(Dependence.Effect::slope)
                    .toArray();
            json.withObjectProperty("sensitivities")
                    .putIfAbsent(
                            answer.quantities.get(k).name(),
                            byVariable(answer.file, answer.dependence.variables, slopes));
        }
        answer.fitErrors.ifPresent(errors -> {
            json.set("standard_errors", byVariable(answer.file, errors.parameters(), errors.standardErrors()));
            for (int i = 0; i < errors.parameters().length; i++) {
                json.withObjectProperty("correlations")
                        .set(
                                answer.file
                                        .variables
                                        .get(errors.parameters()[i])
                                        .name(),
                                byVariable(answer.file, errors.parameters(), errors.correlations()[i]));
            }
        });
        Determinacy determinacy = Determinacy.of(answer);
        json.putPOJO("undetermined", determinacy.undetermined()).putPOJO("trade_offs", determinacy.tradeOffs());
        result.front().forEach(member -> json.withArrayProperty("front").add(design(answer.study, member)));
        result.minima().forEach(minimum -> json.withArrayProperty("minima").add(design(answer.study, minimum)));
        result.noiseLevel().ifPresent(level -> json.put("noise_level", level));
        result.estimatedValue().ifPresent(value -> json.put("estimated_value", value));
        result.standardError().ifPresent(error -> json.put("standard_error", error));
        Scatter.of(answer).ifPresent(scatter -> scatter.addTo(json));
        return json;
    }

    public static ObjectNode ofFailedStart(Study study, double[] start, long calls, String message) {
        ObjectNode json = skeleton(study)
                .putPOJO("point", study.file.nested(start))
                .put("evaluations", calls)
                .put("failures", calls)
                .put("termination", "start-failed")
                .put("message", message);
        study.file.limits.forEach(
                limit -> json.withObjectProperty("constraints").putNull(limit.name()));
        return json;
    }

    private static ObjectNode skeleton(Study study) {
        ObjectNode json = JSON.createObjectNode();
        Stream.of("point", "value", "violation", "evaluations", "failures", "termination", "message")
                .forEach(json::putNull);
        json.put("feasible", false).putNull("start");
        Stream.of(
                        "objectives",
                        "constraints",
                        "outputs",
                        "multipliers",
                        "sensitivities",
                        "standard_errors",
                        "correlations",
                        "probabilities",
                        "spreads")
                .forEach(json::putObject);
        Stream.of("active", "undetermined", "trade_offs", "front", "minima", "warnings")
                .forEach(json::putArray);
        study.file.vocabulary.missing.forEach(json.putObject("missing_readings")::put);
        study.warnings().forEach(json.withArrayProperty("warnings")::add);
        return json;
    }

    private static void putPrices(Answer answer, ObjectNode json) {
        ObjectNode multipliers = json.withObjectProperty("multipliers");
        ArrayNode active = json.withArrayProperty("active");
        for (Quantity limited : Quantity.limits(answer.file)) {
            multipliers.put(limited.name(), orNull(answer.multiplier(Objects.requireNonNull(limited.limit()))));
            answer.sides(Objects.requireNonNull(limited.limit()))
                    .forEach((side, price) -> multipliers.put(limited.name() + " (" + side + ")", price));
            if (answer.isActive(limited)) {
                active.add(limited.name());
            }
        }
        for (int j = 0; j < answer.file.variables.size(); j++) {
            if (answer.bound(j).isPresent()) {
                String name = answer.file.variables.get(j).name();
                String key = multipliers.has(name) ? name + " (bound)" : name;
                multipliers.put(key, orNull(answer.boundMultiplier(j)));
                active.add(key);
            }
        }
    }

    private static ObjectNode design(Study study, Evaluation evaluation) {
        ObjectNode json = JSON.createObjectNode()
                .putPOJO("point", study.file.nested(evaluation.point()))
                .put("value", orNull(evaluation.value()))
                .put("violation", evaluation.failed() ? null : orNull(evaluation.violation()));
        put(json.putObject("objectives"), Quantity.objectives(study.file), evaluation);
        ObjectNode constraints = json.putObject("constraints");
        for (Quantity limited : Quantity.limits(study.file)) {
            ProblemFile.Limit limit = Objects.requireNonNull(limited.limit());
            if (limit.isEntry()) {
                constraints.withArrayProperty(limit.table().name).add(orNull(limited.value(evaluation)));
            } else {
                put(constraints, List.of(limited), evaluation);
            }
        }
        put(json.putObject("outputs"), Quantity.outputs(study), evaluation);
        return json;
    }

    private static void put(ObjectNode json, List<Quantity> quantities, Evaluation evaluation) {
        for (Quantity quantity : quantities) {
            double[] entries = quantity.entries().apply(evaluation);
            if (entries.length == 1) {
                json.put(quantity.name(), orNull(entries[0]));
            } else {
                ArrayNode array = json.putArray(quantity.name());
                Arrays.stream(entries).forEach(entry -> array.add(orNull(entry)));
            }
        }
    }

    private static ObjectNode byVariable(ProblemFile file, int[] places, double[] values) {
        ObjectNode json = JSON.createObjectNode();
        IntStream.range(0, places.length)
                .forEach(k -> json.put(file.variables.get(places[k]).name(), orNull(values[k])));
        return json;
    }

    static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
