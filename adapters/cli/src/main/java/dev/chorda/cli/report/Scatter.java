package dev.chorda.cli.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.chorda.Confirmation;
import dev.chorda.cli.reading.Numbers;
import dev.chorda.cli.study.Quantity;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** What fresh runs have shown of an answer under chance, as a table and as JSON. */
record Scatter(Answer answer, Confirmation confirmation) {
    /** A tolerance that causes less of the variance than this is not worth naming. */
    private static final double NOTABLE = 0.05;

    static Optional<Scatter> of(Answer answer) {
        return answer.result.confirmation().map(confirmation -> new Scatter(answer, confirmation));
    }

    Confirmation.Spread spreadOf(Quantity quantity) {
        if (quantity.limit() != null) {
            return confirmation.limit(quantity.name());
        }
        return quantity.name().equals(answer.file.goals.get(0).name())
                ? confirmation.objective()
                : confirmation.output(quantity.name()).get(0);
    }

    Sheet sheet(int mostRows) {
        boolean hasCauses = answer.file.chance.hasDeviations();
        List<List<String>> rows = new ArrayList<>();
        for (Quantity quantity : answer.quantities.stream().limit(mostRows).toList()) {
            Confirmation.Spread spread = spreadOf(quantity);
            List<String> row = new ArrayList<>(List.of(
                    "  " + quantity.name(),
                    Listing.brief(spread.mean()),
                    rough(spread.standardError()),
                    rough(spread.deviation())));
            if (hasCauses) {
                row.add(mainCause(spread));
            }
            row.add(quantity.limit() == null ? "" : holds(confirmation.probability(quantity.name())));
            rows.add(row);
        }
        List<String> headings = new ArrayList<>(List.of("", "mean", "standard error", "deviation"));
        if (hasCauses) {
            headings.add("mostly from");
        }
        headings.add(answer.file.limits.isEmpty() ? "" : "holds with probability (95% interval)");
        return new Sheet(
                "scatter at the " + answer.title() + ", by " + confirmation.runs() + " fresh runs"
                        + (answer.quantities.size() > mostRows ? "; --json has more" : ""),
                headings,
                rows);
    }

    private static String rough(double value) {
        return Double.isNaN(value) ? "-" : Numbers.brief(value, 2);
    }

    private String mainCause(Confirmation.Spread spread) {
        double[] causes = spread.causes();
        return IntStream.range(0, causes.length)
                .boxed()
                .max(Comparator.comparingDouble(j -> causes[j]))
                .filter(j -> causes[j] >= NOTABLE)
                .map(j -> String.format(
                        Locale.ROOT, "%s (%.0f%%)", answer.file.variables.get(j).name(), 100 * causes[j]))
                .orElse("-");
    }

    private static String holds(Confirmation.Probability probability) {
        if (Double.isNaN(probability.value())) {
            return "-";
        }
        int decimals =
                (int) Math.ceil(1 - StrictMath.log10(1 - probability.required().orElse(0.9)) - 1e-9);
        return rounded(probability.value(), decimals, RoundingMode.DOWN) + " ("
                + rounded(probability.lower(), decimals, RoundingMode.DOWN) + " to "
                + rounded(probability.upper(), decimals, RoundingMode.UP) + ")"
                + (probability.required().isPresent()
                        ? ", asked " + probability.required().getAsDouble()
                        : "; the limit is on the mean");
    }

    /** No rounding may promise more than was found. */
    private static String rounded(double share, int decimals, RoundingMode mode) {
        return BigDecimal.valueOf(share).setScale(decimals, mode).toPlainString();
    }

    void addTo(ObjectNode json) {
        json.put("confirming_runs", confirmation.runs());
        for (Quantity limited : Quantity.limits(answer.file)) {
            Confirmation.Probability probability = confirmation.probability(limited.name());
            json.withObjectProperty("probabilities")
                    .putObject(limited.name())
                    .put("value", AnswerJson.orNull(probability.value()))
                    .put("lower", probability.lower())
                    .put("upper", probability.upper())
                    .put("required", AnswerJson.orNull(probability.required().orElse(Double.NaN)));
        }
        answer.quantities.forEach(
                quantity -> put(json.withObjectProperty("spreads").putObject(quantity.name()), spreadOf(quantity)));
    }

    private void put(ObjectNode json, Confirmation.Spread spread) {
        json.put("mean", AnswerJson.orNull(spread.mean()))
                .put("standard_error", AnswerJson.orNull(spread.standardError()))
                .put("deviation", AnswerJson.orNull(spread.deviation()));
        double[] causes = spread.causes();
        ObjectNode byName = json.putObject("causes");
        IntStream.range(0, causes.length)
                .filter(answer.file.chance::scatters)
                .forEach(j -> byName.put(answer.file.variables.get(j).name(), causes[j]));
    }
}
