package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Steps among many discrete variables and no others, such as the items of a knapsack. A relaxation of those costs as
 * much as a thousand values of the models. So it changes one variable, or else two, for as long as the models gain.
 */
final class Exchanges {
    private record Change(int variable, double value) {}

    private record Choice(double[] x, double rank) {}

    private final ModelProblem problem;
    private final Region region;
    private final List<Choice> seen = new ArrayList<>();

    private Exchanges(ModelProblem problem, Region region) {
        this.problem = problem;
        this.region = region;
    }

    /** Returns some of the best choices that it comes across in a region, the best first. */
    static List<Forecast> best(ModelProblem problem, Region region, Predicate<double[]> isExcluded, int wanted) {
        Exchanges search = new Exchanges(problem, region);
        double[] centre = problem.locality.centre.x;
        Choice best = search.visit(
                Vectors.of(centre.length, i -> Vectors.clamp(centre[i], region.lower()[i], region.upper()[i])));
        for (int pass = 0; best != null && pass <= centre.length; pass++) {
            best = search.better(best);
        }
        Set<List<Double>> distinct = new HashSet<>();
        return search.seen.stream()
                .sorted(Comparator.comparingDouble(Choice::rank))
                .map(Choice::x)
                .filter(x -> distinct.add(Arrays.stream(x).boxed().toList()) && !isExcluded.test(x))
                .limit(wanted)
                .map(problem::at)
                .toList();
    }

    private Choice visit(double[] x, Change... changes) {
        double[] changed = x.clone();
        for (Change change : changes) {
            changed[change.variable()] = change.value();
        }
        Choice choice = new Choice(changed, problem.rankAt(changed));
        seen.add(choice);
        return choice;
    }

    /** Returns the best neighbour of a choice, or null if none is better. */
    private @Nullable Choice better(Choice from) {
        List<Change> changes = new ArrayList<>();
        for (int i = 0; i < from.x().length; i++) {
            for (double value : problem.locality.cloud.axis(i).variable().neighbours(from.x()[i])) {
                if (region.lower()[i] <= value && value <= region.upper()[i]) {
                    changes.add(new Change(i, value));
                }
            }
        }
        int first = seen.size();
        changes.forEach(change -> visit(from.x(), change));
        if (leastSince(first, from) == null) {
            for (int a = 0; a < changes.size(); a++) {
                for (int b = 0; b < a; b++) {
                    visit(from.x(), changes.get(a), changes.get(b));
                }
            }
        }
        return leastSince(first, from);
    }

    private @Nullable Choice leastSince(int first, Choice bar) {
        return seen.subList(first, seen.size()).stream()
                .filter(choice -> choice.rank() < bar.rank())
                .min(Comparator.comparingDouble(Choice::rank))
                .orElse(null);
    }
}
