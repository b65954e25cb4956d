package dev.chorda.internal.strategy.pareto;

import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.surrogate.Modeller;
import dev.chorda.internal.surrogate.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tries one point for each of the largest gaps. A gap that does not yield, as in a broken front, sinks in the order.
 */
final class Filling implements Move {
    /** What is left of a gap's promise after each miss. */
    private static final double DOUBT = 0.3;

    /** A point that leaves less than this share of a gap's width behind it has missed. */
    private static final double SLIVER = 0.1;

    /** Says where to look. */
    interface Aim {
        /** Returns a point for a gap that has been missed this often, or null if it has none. */
        double @Nullable [] at(Staircase.Gap gap, Survey survey, int misses);

        /** Hears how one of its points turned out. */
        default void learn(Site site) {}
    }

    private final Modeller modeller;
    private final Aim aim;

    /** By the samples' numbers. A gap has been missed as often as the least missed of its members. */
    private final Map<Long, Integer> misses = new HashMap<>();

    Filling(Modeller modeller, Aim aim) {
        this.modeller = modeller;
        this.aim = aim;
    }

    @Override
    public void make(Survey survey, int count) {
        List<Staircase.Gap> order = survey.staircase.gaps.stream()
                .sorted(Comparator.comparingDouble(gap -> -gap.volume() * StrictMath.pow(DOUBT, misses(gap))))
                .limit(2L * count)
                .toList();
        List<Staircase.Gap> gaps = new ArrayList<>();
        List<double[]> points = new ArrayList<>();
        for (int k = 0; k < order.size() && points.size() < count; k++) {
            double[] x = aim.at(order.get(k), survey, misses(order.get(k)));
            if (x != null && modeller.isWorthTrying(x) && points.stream().noneMatch(other -> Arrays.equals(x, other))) {
                gaps.add(order.get(k));
                points.add(x);
            } else {
                miss(order.get(k), List.of());
            }
        }
        List<Site> sites = modeller.evaluate(points);
        for (int k = 0; k < sites.size(); k++) {
            aim.learn(sites.get(k));
            if (!fills(gaps.get(k), sites.get(k).sample)) {
                miss(gaps.get(k), List.of(sites.get(k).sample));
            }
        }
    }

    private boolean fills(Staircase.Gap gap, Sample sample) {
        return !sample.failed()
                && modeller.context.shortfall(sample) == 0
                && IntStream.range(0, gap.upper().length)
                        .allMatch(k -> sample.responses()[k] < gap.upper()[k] - SLIVER * gap.width(k));
    }

    private int misses(Staircase.Gap gap) {
        return gap.members().stream()
                .mapToInt(member -> misses.getOrDefault(member.number(), 0))
                .min()
                .orElseThrow();
    }

    private void miss(Staircase.Gap gap, List<Sample> tried) {
        int count = misses(gap) + 1;
        Stream.concat(gap.members().stream(), tried.stream())
                .forEach(sample -> misses.merge(sample.number(), count, Math::max));
    }
}
