package dev.chorda.cli.report;

import dev.chorda.cli.problemfile.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What a fit's standard errors and correlations say about its parameters, by name. */
record Determinacy(List<String> undetermined, List<List<String>> tradeOffs) {
    /** With this correlation, fixing one of two parameters would cut the other's error to a third. */
    private static final double STRONG = 0.95;

    private static final int MOST_NAMED = 8;

    static Determinacy of(Answer answer) {
        List<String> undetermined = new ArrayList<>();
        List<List<String>> tradeOffs = new ArrayList<>();
        answer.fitErrors.ifPresent(errors -> {
            int[] places = errors.parameters();
            for (int i = 0; i < places.length; i++) {
                Variable variable = answer.file.variables.get(places[i]);
                // A parameter near 0 is known well enough if its error is small beside the range that it was given.
                double range = variable.upper() - variable.lower();
                double size = Math.max(
                        Math.abs(answer.best.point()[places[i]]),
                        Double.isFinite(range) && !variable.logarithmic() ? range / 100 : 0);
                if (!(errors.standardErrors()[i] <= size)) {
                    undetermined.add(variable.name());
                }
                for (int j = 0; j < i; j++) {
                    if (Math.abs(errors.correlations()[i][j]) >= STRONG) {
                        tradeOffs.add(
                                List.of(answer.file.variables.get(places[j]).name(), variable.name()));
                    }
                }
            }
        });
        return new Determinacy(undetermined, tradeOffs);
    }

    List<String> sentences() {
        List<String> sentences = new ArrayList<>();
        if (!undetermined.isEmpty()) {
            sentences.add("warning: the data do not determine " + listed(undetermined)
                    + ", since no standard error smaller than the value was found; fix some, or give them a prior");
        }
        if (!tradeOffs.isEmpty()) {
            sentences.add("these parameters trade off, with a correlation of " + STRONG
                    + " or more, so that one can make up for the other: "
                    + listed(tradeOffs.stream()
                            .map(pair -> String.join(" with ", pair))
                            .toList()));
        }
        return sentences;
    }

    private static String listed(List<String> names) {
        return names.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                + (names.size() > MOST_NAMED ? " and others" : "");
    }
}
