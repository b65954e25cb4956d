package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.evaluation.Call;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Uncertainty;
import dev.chorda.internal.run.Confirmed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Confirms a design of a random function by runs with fresh seeds. The search has found the direction, but knows the
 * level of each limit only roughly. So the first of these runs settle the margin: the design moves along the search's
 * models until each limit is as far inside as its test will need. The rest are made at the answer, and alone give
 * its estimate and its probabilities. A limit passes if all the runs, carried there by the models, show that it holds,
 * and the answer's own runs do not say otherwise.
 */
final class Replication {
    /** Fewer runs do not show their own standard error. */
    static final int FEWEST_RUNS = 8;

    /**
     * A look at the runs so far. Its cautions are in deviations of what the runs to come may change.
     *
     * @param share of the runs, after which it is taken
     * @param kept the least caution with which the design stays; infinite if it is aimed anew in any case
     * @param aimed the caution with which it is aimed
     */
    private record Look(double share, double kept, double aimed) {}

    private static final double ALWAYS = Double.POSITIVE_INFINITY;

    /** The later a look, the fewer runs are left to mend a miss, so the more cautious it is. */
    private static final List<Look> LOOKS = List.of(
            new Look(0.12, ALWAYS, 0.7),
            new Look(0.35, ALWAYS, 0.7),
            new Look(0.72, ALWAYS, 0.5),
            new Look(0.84, 0.2, 1),
            new Look(0.93, 1.5, 2.4));

    /** The share of the runs that follow the last aim. */
    private static final double AT_THE_ANSWER = 0.28;

    /** The caution where a margin costs nothing that shows. */
    private static final double AMPLE = 3;

    /** A run for a design. Its part was made with these normal numbers, but within the bounds. */
    private record Replicate(double[] design, double[] normals, Trial trial) {}

    private final Bench bench;
    private final Planner planner;
    private final Models models;
    private final List<Replicate> replicates = new ArrayList<>();
    private final Map<List<Double>, Trial> nominal = new HashMap<>();

    /** The columns whose quantiles are limited, and those that count the breaks of a limit. */
    private final BitSet scattered = new BitSet();

    private final BitSet tallied = new BitSet();
    private double[] candidate;

    Replication(Bench bench, Planner planner) {
        this.bench = bench;
        this.planner = planner;
        models = planner.models;
        candidate = models.frame.centre;
        for (Requirement requirement : planner.requirements) {
            if (requirement instanceof QuantileRequirement) {
                requirement
                        .limit
                        .sides()
                        .forEach(side -> scattered.set(side.column(), models.isWithinReach(side.column())));
            } else {
                tallied.set(requirement.limit.column(), !requirement.limit.isOnMean());
            }
        }
    }

    /** Returns the fewest runs that can show the highest probability, if every one of them holds. */
    static long fewestRuns(Uncertainty uncertainty) {
        double highest = uncertainty.probabilities().values().stream()
                .mapToDouble(p -> p)
                .max()
                .orElse(uncertainty.probability(""));
        return Double.isNaN(highest)
                ? FEWEST_RUNS
                : Math.max(FEWEST_RUNS, (long) Math.ceil(StrictMath.log(Requirement.RISK) / StrictMath.log(highest)));
    }

    /** Makes this many runs, and gives the run its answer. Takes whether they are so many that a wider margin is cheap. */
    void run(int runs, boolean isAmple) {
        int end = bench.left() - runs;
        boolean hasLimits = bench.course.outputs().constraintCount() > 0
                || bench.course.uncertainty().hasTolerances();
        for (Look look : hasLimits ? LOOKS : List.<Look>of()) {
            int left = bench.left() - end;
            int size = Math.max(Math.max(FEWEST_RUNS / 2, bench.workers()), left - (int) ((1 - look.share()) * runs));
            if (left - size >= FEWEST_RUNS) {
                replicate(size);
                adjust(look, isAmple ? AMPLE : look.aimed(), left - size, (int) Math.ceil(AT_THE_ANSWER * runs));
                bench.course.finishIteration();
            }
        }
        if (bench.left() > end) {
            replicate(bench.left() - end);
        }
    }

    private void replicate(int count) {
        List<Double> key = Arrays.stream(candidate).boxed().toList();
        boolean isMade = bench.course.uncertainty().hasTolerances();
        int asDrawn = isMade && !nominal.containsKey(key) ? 1 : 0;
        List<double[]> normals = IntStream.range(0, count)
                .mapToObj(k -> isMade && k >= asDrawn ? bench.normals() : new double[candidate.length])
                .toList();
        List<Trial> trials = bench.run(normals.stream()
                .map(each -> new Call(bench.withinBounds(bench.asMade(candidate, each)), bench.freshSeed()))
                .toList());
        if (asDrawn > 0 && !trials.get(0).failed()) {
            nominal.put(key, trials.get(0));
        }
        IntStream.range(asDrawn, count)
                .forEach(k -> replicates.add(new Replicate(candidate, normals.get(k), trials.get(k))));
        testify();
    }

    private void adjust(Look look, double caution, int left, int last) {
        if (replicates.stream().allMatch(each -> each.trial().failed())) {
            return;
        }
        Requirement.Tally staying = tally(candidate, true, left, left);
        if (look.kept() < ALWAYS && passes(staying, look.kept())) {
            return;
        }
        Requirement.Tally moving = tally(candidate, false, left, Math.min(left, last));
        for (Requirement requirement : planner.requirements) {
            double need = requirement.need(moving, caution);
            if (requirement.isWithinReach() || need > 0) {
                requirement.anchorAt(candidate);
                requirement.offset = need - requirement.excess(candidate);
            }
        }
        double[] next = planner.proposeFeasible().design();
        boolean isSameChoice = isSameChoice(next, candidate);
        boolean wasLeft = !isSameChoice && replicates.stream().anyMatch(each -> isSameChoice(each.design(), next));

        // Another discrete choice begins its evidence anew, which only the first runs can afford without need.
        boolean stays = !isSameChoice && (wasLeft || left <= last) && passes(staying, look.aimed());
        if (!stays
                && Math.sqrt(Vectors.squaredDistance(models.frame.offset(next), models.frame.offset(candidate)))
                        > 1e-6) {
            candidate = next;
        }
    }

    private boolean passes(Requirement.Tally tally, double caution) {
        return planner.requirements.stream().allMatch(requirement -> requirement.need(tally, caution) <= 0);
    }

    private boolean isSameChoice(double[] one, double[] other) {
        return bench.course.space().variables().stream()
                .noneMatch(v -> v.isDiscrete() && one[v.index()] != other[v.index()]);
    }

    private List<Replicate> own(double[] design) {
        return replicates.stream()
                .filter(each -> Arrays.equals(each.design(), design))
                .toList();
    }

    /** Carries the runs of the same discrete choice to the design, but for those that would bring more error than they remove. */
    private Requirement.Tally tally(double[] design, boolean stays, int left, int rest) {
        List<Replicate> own = own(design);
        double[] terms = models.frame.termsAt(design);
        Map<double[], List<Replicate>> byDesign = replicates.stream()
                .collect(Collectors.groupingBy(Replicate::design, LinkedHashMap::new, Collectors.toList()));
        List<Replicate> counted = new ArrayList<>();
        double[] carried = new double[terms.length];
        byDesign.forEach((other, runs) -> {
            double[] change = Vectors.plus(terms, -1, models.frame.termsAt(other));
            if (!Arrays.equals(other, design) && isSameChoice(other, design) && carriesWell(change, runs.size())) {
                counted.addAll(runs);
                Vectors.addScaled(runs.size(), change, carried);
            }
        });
        counted.addAll(own);
        Vectors.scale(1.0 / Math.max(1, counted.size() + left), carried);
        return new Requirement.Tally(
                counted.stream().map(each -> carried(each, design)).toList(),
                stays ? own.size() : 0,
                counted.size() + left,
                rest,
                carried);
    }

    private boolean carriesWell(double[] change, int runs) {
        return planner.requirements.stream()
                .filter(Requirement::isWithinReach)
                .allMatch(requirement -> requirement.errorOf(change) <= requirement.errorOfRuns(runs));
    }

    /** Returns what a run would have given at the design, with the same seed and the same errors of making. */
    private double[] carried(Replicate replicate, double[] design) {
        Trial trial = replicate.trial();
        double[] x = bench.asMade(design, replicate.normals());
        if (trial.failed() || Arrays.equals(x, trial.x())) {
            return trial.values();
        }
        double[] there = models.frame.termsAt(x);
        double[] here = models.frame.termsAt(trial.x());
        double[] values = Vectors.of(
                trial.values().length,
                c -> trial.values()[c]
                        + (bench.demands.isCheap(c)
                                        || (models.isWithinReach(c) && (c <= bench.demands.rows || tallied.get(c)))
                                ? models.at(c, x, there) - models.at(c, trial.x(), here)
                                : 0));
        // A quantile also moves with the size of the noise.
        scattered.stream().forEach(c -> {
            double before = models.noiseAt(c, here);
            values[c] += before > 0
                    ? (models.noiseAt(c, there) / before - 1) * (trial.values()[c] - models.at(c, trial.x(), here))
                    : 0;
        });
        return values;
    }

    /** Gives the run the figures of the latest design that passes by all the runs so far, or else those of the last. */
    private void testify() {
        List<double[]> designs = new ArrayList<>(
                replicates.stream().map(Replicate::design).distinct().toList());
        Collections.reverse(designs);
        List<Confirmed> all =
                designs.stream().map(this::testimonyOf).filter(Objects::nonNull).toList();
        all.stream()
                .filter(each -> each.answer().isFeasible())
                .findFirst()
                .or(() -> all.stream().findFirst())
                .ifPresent(bench.course::answer);
    }

    /** Returns null if too few of a design's runs have a value. */
    private @Nullable Confirmed testimonyOf(double[] design) {
        List<Replicate> own = own(design);
        List<Trial> trials = own.stream()
                .map(Replicate::trial)
                .filter(trial -> !trial.failed())
                .toList();
        List<double[]> values = own.stream()
                .map(each -> carried(each, design))
                .filter(row -> row.length > 0)
                .toList();
        Trial shown = bench.course.uncertainty().hasTolerances()
                ? nominal.get(Arrays.stream(design).boxed().toList())
                : typical(trials);
        if (shown == null || values.size() < FEWEST_RUNS / 2 || 2 * values.size() <= own.size()) {
            return null;
        }
        Requirement.Tally tally = tally(design, true, 0, 0);
        List<double[]> all =
                tally.values().stream().filter(row -> row.length > 0).toList();
        Testimony testimony = new Testimony(models, c -> {
            Confirmed.Spread alone =
                    spread(values.stream().mapToDouble(row -> row[c]).toArray(), () -> models.spreadAt(c, design));
            if (c == 0 || bench.demands.isCheap(c) || !models.isWithinReach(c)) {
                return alone;
            }
            Confirmed.Spread pooled =
                    spread(all.stream().mapToDouble(row -> row[c]).toArray(), () -> models.spreadAt(c, design));
            return Math.abs(pooled.mean() - alone.mean()) > MeanRequirement.CONTRADICTS * alone.error()
                    ? alone
                    : new Confirmed.Spread(
                            pooled.mean(),
                            StrictMath.hypot(pooled.error(), models.surface(c).errorOf(tally.carried())),
                            alone.deviation(),
                            alone.causes());
        });
        for (Demands.Limit limit : bench.demands.limits) {
            int holds = (int) values.stream().filter(limit::holdsIn).count();
            testimony.add(
                    limit,
                    (double) holds / own.size(),
                    1 - Odds.highestChance(own.size() - holds, own.size(), 0.025),
                    Odds.highestChance(holds, own.size(), 0.025),
                    planner.requirements.stream()
                            .filter(requirement -> requirement.limit.column() == limit.column())
                            .allMatch(requirement -> requirement.need(tally, 0) <= 0));
        }
        return testimony.of(
                shown,
                own.size(),
                j -> spread(
                        trials.stream()
                                .mapToDouble(trial -> trial.sample().outputs()[j])
                                .toArray(),
                        () -> Testimony.ofOutput(models, j, design)));
    }

    /** Takes what the tolerances alone would cause. */
    private Confirmed.Spread spread(double[] values, Supplier<Confirmed.Spread> byTolerances) {
        double deviation = Odds.deviation(values);
        Confirmed.Spread made =
                bench.course.uncertainty().hasTolerances() ? byTolerances.get() : Confirmed.Spread.UNKNOWN;
        double explained = deviation > 0 ? Math.min(1, Vectors.square(made.deviation() / deviation)) : 0;
        return new Confirmed.Spread(
                Odds.mean(values),
                Odds.student(2, values.length) / 2 * deviation / Math.sqrt(values.length),
                deviation,
                Vectors.of(made.causes().length, j -> explained * made.causes()[j]));
    }

    /** Returns the run that is nearest to the means. */
    private @Nullable Trial typical(List<Trial> trials) {
        double[] distances = new double[trials.size()];
        for (int c = 0; c <= bench.demands.rows; c++) {
            int column = c;
            double[] values =
                    trials.stream().mapToDouble(trial -> trial.values()[column]).toArray();
            double mean = Odds.mean(values);
            double deviation = Odds.deviation(values);
            Arrays.setAll(
                    distances,
                    k -> distances[k] - (deviation > 0 ? Vectors.square((values[k] - mean) / deviation) : 0));
        }
        return trials.isEmpty() ? null : trials.get(Vectors.indexOfLargest(distances));
    }
}
