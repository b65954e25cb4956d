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

    /** In deviations. Models that err by more than this are mended by their runs, and not by a margin. */
    private static final double WIDEST_MARGIN = 2;

    /** In deviations: a design that passes with more room than this may be bettered. */
    private static final double WASTED = 0.15;

    /** The interval may allow for this many times the failures that were asked for. */
    private static final double DOUBTED = 2;

    /** Of its deviation: how near the design's own value must be to an equality. */
    private static final double EQUAL = 0.01;

    /** The risk at which parts that break a limit overrule the models. */
    private static final double REFUTED = 0.01;

    private static final int MOST_ATTEMPTS = 8;

    private final Bench bench;
    private final Approach approach;

    /** For each limit, in deviations: the margin that its test has shown to be needed, and by how much that may be off. */
    private final double[] margins;

    private final double[] surprises;
    private @Nullable Confirmed passed;

    CornerCheck(Bench bench, Approach approach) {
        this.bench = bench;
        this.approach = approach;
        margins = Vectors.filled(bench.demands.width(), FIRST_MARGIN);
        surprises = new double[margins.length];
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
            // The last attempts must not fail, unless a design has passed already.
            double caution = passed != null
                    ? 0.5
                    : bench.left() < 3 * cost(design.length) || attempt >= MOST_ATTEMPTS - 2 ? 3 : 1;
            for (Requirement requirement : planner.requirements) {
                int column = requirement.limit.column();
                requirement.offset = requirement.limit.isOnMean() || !requirement.isWithinReach()
                        ? 0
                        : Math.min(WIDEST_MARGIN, margins[column] + caution * surprises[column]);
            }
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
            ToDoubleFunction<QuantileRequirement.Edge> error = edge -> bias(edge) + widening(edge, quantile);
            double value = quantile.probability(error);
            double lower = quantile.probability(edge -> error.applyAsDouble(edge) + doubt(edge));
            double required = quantile.limit.probability();
            double least = 1 - DOUBTED * (1 - required);
            List<Trial> made = parts.stream().filter(trial -> !trial.failed()).toList();
            int holds = (int) made.stream()
                    .filter(trial -> quantile.limit.holdsIn(trial.values()))
                    .count();
            double counted = Odds.highestChance(holds, made.size(), REFUTED);
            if (counted < value) {
                testimony.add(quantile.limit, (double) holds / made.size(), 0, counted, false);
            } else {
                boolean isShown = value >= required && lower >= least && quantile.limit.holdsIn(nominal.values());
                testimony.add(
                        quantile.limit,
                        value,
                        lower,
                        quantile.probability(edge -> error.applyAsDouble(edge) - doubt(edge)),
                        isShown);
            }
            int column = quantile.limit.column();
            double room = Math.min(
                    Odds.quantile(value) - Odds.quantile(required), Odds.quantile(lower) - Odds.quantile(least));
            isWasteful |= room > WASTED && quantile.excess(design) + quantile.offset > -FIRST_MARGIN;
            double[] excesses = quantile.edgeExcesses(design);
            QuantileRequirement.Edge worst = quantile.edges()
                    .get(Vectors.indexOfLargest(Vectors.of(
                            excesses.length,
                            e -> excesses[e]
                                    + bias(quantile.edges().get(e))
                                            / quantile.edges().get(e).unit())));
            double allowed = Odds.quantile(required) - Odds.quantile(least);
            margins[column] = FIRST_MARGIN
                    + widening(worst, quantile) / worst.unit()
                    + Math.max(0, doubt(worst) / worst.unit() - allowed);
            // These runs will mend the models, so only a part of the bias may come again.
            surprises[column] = StrictMath.hypot(roughness(worst), bias(worst) / 3) / worst.unit();
        }

        /**
         * Returns by how much a side's excess is above its model's, at its corner. What roughness explains of the corner's
         * own error is left out. A corner that is better than its model earns nothing, since the worst may lie elsewhere.
         */
        private double bias(QuantileRequirement.Edge edge) {
            double beyond = beyond(edge);
            return Odds.mean(errorsOfParts(edge))
                    + (beyond > roughness(edge) ? beyond - Vectors.square(roughness(edge)) / beyond : 0);
        }

        /** Returns by how much the error at a corner exceeds that of the parts. A corner without a value is not safe. */
        private double beyond(QuantileRequirement.Edge edge) {
            Trial corner = corners.getOrDefault(edge.side(), nominal);
            return corner.failed() ? WASTED * edge.unit() : errorAt(edge, corner) - Odds.mean(errorsOfParts(edge));
        }

        /** Returns what the scatter of the parts about the models adds to the quantile. */
        private double widening(QuantileRequirement.Edge edge, QuantileRequirement quantile) {
            double deviations = Odds.quantile(quantile.limit.probability());
            return deviations * (StrictMath.hypot(edge.unit(), roughness(edge)) - edge.unit());
        }

        private double errorAt(QuantileRequirement.Edge edge, Trial trial) {
            return edge.side().sign()
                    * (trial.values()[edge.side().column()]
                            - models.at(edge.side().column(), trial.x()));
        }

        /** Returns how far the models' error elsewhere may be from that at the corner, with the error of the sample. */
        private double doubt(QuantileRequirement.Edge edge) {
            return Math.max(-beyond(edge), 2 * StrictMath.hypot(roughness(edge), FIRST_MARGIN * edge.unit()));
        }

        /** A few parts may all miss a kink that the search's runs have met, so the larger of their two measures counts. */
        private double roughness(QuantileRequirement.Edge edge) {
            int column = edge.side().column();
            boolean isFitted = !bench.demands.isCheap(column) && models.isWithinReach(column);
            return Math.max(
                    Odds.deviation(errorsOfParts(edge)),
                    isFitted ? models.surface(column).roughness() : 0);
        }

        private double[] errorsOfParts(QuantileRequirement.Edge edge) {
            return parts.stream()
                    .filter(trial -> !trial.failed())
                    .mapToDouble(trial -> errorAt(edge, trial))
                    .toArray();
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
