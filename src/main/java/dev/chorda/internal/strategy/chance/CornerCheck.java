package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.evaluation.Call;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.run.Confirmed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Confirms a design of a repeatable function under tolerances. Showing 0.99 by counting would take hundreds of runs. So
 * the probabilities come from a large sample on the models, and fresh runs test those models where it matters: at the
 * design, at the worst corner of each limit that is near, and at some parts drawn at random. The errors that they find
 * correct each probability, and give its interval.
 */
final class CornerCheck {
    /** In deviations: the first margin, and how near its limit a side must be to have its corner run. */
    private static final double FIRST_MARGIN = 0.03;

    private static final double NEAR = 1.5;

    /** In deviations: a design that passes with more room than this may be bettered. */
    private static final double WASTED = 0.15;

    /** The interval may allow for this many times the failures that were asked for. */
    private static final double DOUBTED = 2;

    /** Of its deviation: how near the design's own value must be to an equality. */
    private static final double EQUAL = 0.01;

    private static final int MOST_ATTEMPTS = 8;

    private final Bench bench;
    private final Approach approach;
    private final double[] margins;
    private @Nullable Confirmed passed;

    CornerCheck(Bench bench, Approach approach) {
        this.bench = bench;
        this.approach = approach;
        margins = Vectors.filled(bench.demands.width(), FIRST_MARGIN);
    }

    /** Returns about how many runs one attempt takes, for this many variables. */
    static int cost(int variables) {
        return 2 * variables + 4;
    }

    /** Tries designs until one passes with little to spare, or the runs are spent, and gives the run its answer. */
    void run() {
        double[] design = approach.centre();
        for (int attempt = 0; attempt < MOST_ATTEMPTS && bench.left() > Replication.FEWEST_RUNS / 2; attempt++) {
            Planner planner = attempt == 0 ? approach.refit(design) : approach.closeIn(design);
            planner.requirements.forEach(
                    requirement -> requirement.offset = requirement.limit.isOnMean() || !requirement.isWithinReach()
                            ? 0
                            : margins[requirement.limit.column()]);
            design = planner.proposeFeasible().design();
            boolean isDone = new Attempt(planner, design).settles();
            bench.course.finishIteration();
            if (isDone) {
                return;
            }
        }
    }

    private final class Attempt {
        private final Planner planner;
        private final Models models;
        private final double[] design;
        private final Map<Demands.Side, Trial> corners = new HashMap<>();
        private final Trial nominal;
        private final List<Trial> parts;
        private final int runs;
        private boolean isWasteful;

        Attempt(Planner planner, double[] design) {
            this.planner = planner;
            this.design = design;
            models = planner.models;
            int drawn = Math.min(bench.left() - 1, models.frame.radii.length / 2 + 4);
            Map<Demands.Side, double[]> worst = worstCorners(bench.left() - 1 - drawn);
            List<double[]> points = new ArrayList<>(List.of(design));
            points.addAll(worst.values());
            IntStream.range(0, drawn).forEach(k -> points.add(bench.asMade(design, bench.normals())));
            List<Trial> trials = bench.run(
                    points.stream().map(x -> new Call(bench.withinBounds(x), 0)).toList());
            runs = trials.size();
            nominal = trials.get(0);
            worst.keySet().forEach(side -> corners.put(side, trials.get(1 + corners.size())));
            parts = trials.subList(1 + worst.size(), runs);
        }

        private Map<Demands.Side, double[]> worstCorners(int most) {
            Map<Demands.Side, double[]> points = new LinkedHashMap<>();
            Map<Demands.Side, Double> nearness = new HashMap<>();
            for (Requirement requirement : planner.requirements) {
                if (requirement instanceof QuantileRequirement quantile) {
                    quantile.anchorAt(design);
                    double[] excesses = quantile.edgeExcesses(design);
                    for (int e = 0; e < excesses.length; e++) {
                        QuantileRequirement.Edge edge = quantile.edges().get(e);
                        if (excesses[e] > -NEAR
                                && !bench.demands.isCheap(edge.side().column())) {
                            points.put(edge.side(), quantile.asMade(design, edge.corner()));
                            nearness.put(edge.side(), -excesses[e]);
                        }
                    }
                }
            }
            int count = Math.min(most, cost(design.length));
            points.keySet()
                    .retainAll(points.keySet().stream()
                            .sorted(Comparator.comparingDouble(side -> nearness.getOrDefault(side, 0.0)))
                            .limit(count)
                            .toList());
            return points;
        }

        /** Judges the design, and returns whether no further attempt is needed. */
        boolean settles() {
            if (nominal.failed() || 2 * parts.stream().filter(Trial::failed).count() >= parts.size()) {
                Arrays.setAll(margins, column -> margins[column] + WASTED);
                return false;
            }
            Testimony testimony = new Testimony(
                    models,
                    c -> spread(models.spreadAt(c, design), trial -> trial.values()[c] - models.at(c, trial.x())));
            for (Demands.Limit limit : bench.demands.limits) {
                List<Requirement> own = planner.requirements.stream()
                        .filter(requirement -> requirement.limit.column() == limit.column())
                        .toList();
                if (!own.isEmpty() && own.get(0) instanceof QuantileRequirement quantile) {
                    judge(quantile, testimony);
                } else {
                    boolean holds = limit.sides().stream()
                            .allMatch(side -> side.excess(nominal.values()[side.column()])
                                    <= EQUAL
                                            * models.spreadAt(side.column(), design)
                                                    .deviation());
                    testimony.add(limit, Double.NaN, 0, 1, holds);
                }
            }
            Confirmed now = testimony.of(nominal, runs, this::ofOutput);
            boolean passes = now.answer().isFeasible();
            passed = passes
                            && (passed == null
                                    || now.answer().value() < passed.answer().value())
                    ? now
                    : passed;
            bench.course.answer(passed == null ? now : passed);
            return passes && !isWasteful;
        }

        private void judge(QuantileRequirement quantile, Testimony testimony) {
            double value = quantile.probability(edge -> error(edge));
            double lower = quantile.probability(edge -> error(edge) + doubt(edge));
            double required = quantile.limit.probability();
            double least = 1 - DOUBTED * (1 - required);
            testimony.add(
                    quantile.limit,
                    value,
                    lower,
                    quantile.probability(edge -> error(edge) - doubt(edge)),
                    value >= required && lower >= least);
            int column = quantile.limit.column();
            double room = Math.min(
                    Odds.quantile(value) - Odds.quantile(required), Odds.quantile(lower) - Odds.quantile(least));
            isWasteful |= room > WASTED && quantile.excess(design) + quantile.offset > -FIRST_MARGIN;
            // These runs will mend the models, so the margin takes only a part of what was missed.
            margins[column] = room < 0
                    ? margins[column] + Math.min(1, -room / 3) + FIRST_MARGIN
                    : Math.max(FIRST_MARGIN, margins[column] - room / 2);
        }

        /** Returns by how much a side's excess is above its model's, at its corner. A corner without a value is not safe. */
        private double error(QuantileRequirement.Edge edge) {
            Trial trial = corners.getOrDefault(edge.side(), nominal);
            return trial.failed() ? WASTED * edge.unit() + doubtOfParts(edge) : errorAt(edge, trial);
        }

        private double errorAt(QuantileRequirement.Edge edge, Trial trial) {
            return edge.side().sign()
                    * (trial.values()[edge.side().column()]
                            - models.at(edge.side().column(), trial.x()));
        }

        /** Returns how far the models' error elsewhere may be from that at the corner, with the error of the sample. */
        private double doubt(QuantileRequirement.Edge edge) {
            return StrictMath.hypot(doubtOfParts(edge), 2 * FIRST_MARGIN * edge.unit());
        }

        private double doubtOfParts(QuantileRequirement.Edge edge) {
            double[] errors = Stream.concat(parts.stream(), Stream.ofNullable(corners.get(edge.side())))
                    .filter(trial -> !trial.failed())
                    .mapToDouble(trial -> errorAt(edge, trial))
                    .toArray();
            return 2 * Odds.deviation(errors);
        }

        private Confirmed.Spread ofOutput(int output) {
            Confirmed.Spread modelled = Testimony.ofOutput(models, output, design);
            return Double.isNaN(modelled.mean())
                    ? modelled
                    : spread(
                            modelled,
                            trial -> trial.sample().outputs()[output]
                                    - models.ofOutput(output).of(models.frame.termsAt(trial.x())));
        }

        /** The models are a control variate: their mean error over random parts corrects their own mean. */
        private Confirmed.Spread spread(Confirmed.Spread modelled, ToDoubleFunction<Trial> error) {
            double[] errors = parts.stream()
                    .filter(trial -> !trial.failed())
                    .mapToDouble(error)
                    .toArray();
            return new Confirmed.Spread(
                    modelled.mean() + Odds.mean(errors),
                    Odds.student(2, errors.length) / 2 * Odds.deviation(errors) / Math.sqrt(errors.length),
                    StrictMath.hypot(modelled.deviation(), Odds.deviation(errors)),
                    modelled.causes());
        }
    }
}
