package dev.chorda.cli.report;

import dev.chorda.Evaluation;
import dev.chorda.Problem;
import dev.chorda.Sensitivity;
import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.study.History;
import dev.chorda.cli.study.Quantity;
import dev.chorda.cli.study.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What the page shows of each quantity's variation over the whole box, where the evaluations support that. */
final class Influences {
    /** Each takes up to a second. The objectives and the limits come first. */
    private static final int MOST_QUANTITIES = 12;

    private Influences() {}

    /** Takes the page's variables and quantities, whose places among its columns the entries name. */
    static List<Map<String, Object>> of(
            Study study, History history, List<Variable> variables, List<Quantity> quantities) {
        List<Evaluation> evaluations =
                history.rows().stream().map(History.Row::evaluation).toList();
        List<Map<String, Object>> found = new ArrayList<>();
        if (history.first().isPresent()) {
            Problem problem = study.problem();
            for (int k = 0; k < Math.min(MOST_QUANTITIES, quantities.size()); k++) {
                int column = variables.size() + k;
                Sensitivity.of(problem, evaluations, quantities.get(k)::value)
                        .ifPresent(sensitivity -> found.add(Map.of(
                                "column",
                                column,
                                "explained",
                                sensitivity.explained(),
                                "effects",
                                effects(sensitivity, variables))));
            }
        }
        return found;
    }

    private static List<Map<String, Object>> effects(Sensitivity sensitivity, List<Variable> variables) {
        return IntStream.range(0, variables.size())
                .filter(j -> sensitivity.levels(j).length > 0)
                .mapToObj(j -> Map.<String, Object>of(
                        "column", j,
                        "share", sensitivity.share(j),
                        "total", sensitivity.totalShare(j),
                        "at",
                                Arrays.stream(sensitivity.levels(j))
                                        .map(variables.get(j)::seen)
                                        .toArray(),
                        "mean", sensitivity.mainEffect(j),
                        "error", sensitivity.mainEffectErrors(j)))
                .toList();
    }
}
