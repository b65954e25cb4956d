package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.surrogate.Cloud;
import dev.chorda.internal.surrogate.Forecast;
import dev.chorda.internal.surrogate.LatticeSteps;
import dev.chorda.internal.surrogate.Locality;
import dev.chorda.internal.surrogate.ModelProblem;
import dev.chorda.internal.surrogate.Modeller;
import dev.chorda.internal.surrogate.Region;
import dev.chorda.internal.surrogate.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Looks at the discrete choices that the models cannot rule out. A descent ends at a small radius, from which other
 * sizes and categories are out of reach. So this returns to a wide one, and challenges the leader in two ways: with
 * each variable in turn held at a neighbouring value while the others make up for it, and with the untried choices that
 * the models rank best. The models may be wrong, so last it tries each plain neighbour that is left. Each challenger has a descent of its own, which ends as soon as it cannot win.
 */
final class Rivals {
    /** In misfits: a choice that the models put less far behind may yet win. */
    private static final double DOUBT = 2;

    /** In gaps between sizes: a radius that leaves the other variables room to make up for a step. */
    private static final double WIDE = 1.5;

    /** In radii: how far the other variables may go in a challenger's first step. */
    private static final double REACH = 2;

    /** Of a range: no model is worth following further. */
    private static final double FURTHEST = 0.5;

    /** For each continuous variable: the rounds that a challenger has to bring the limits within a step. */
    private static final int ATTEMPTS = 2;

    /** More failing values in a row than this are a wall. */
    private static final int MAX_SKIPPED = 2;

    /** Of a range: a move that changes no design. */
    private static final double BESIDE = 1e-4;

    /** Where the models put a challenger, and which of its discrete variables may still change. */
    private record Challenger(Forecast forecast, IntPredicate free) {}

    private final Modeller modeller;
    private final Cloud cloud;
    private final DoubleUnaryOperator tolerance;
    private final int[] discrete;
    private final Set<List<Double>> tried = new HashSet<>();
    private final Set<List<Double>> evaluated = new HashSet<>();
    private final Set<List<Double>> retried = new HashSet<>();
    private final BooleanSupplier isSlow;
    private final int width;
    private Descent leader;

    Rivals(Modeller modeller, DoubleUnaryOperator tolerance, Descent leader, BooleanSupplier isSlow) {
        this.modeller = modeller;
        this.isSlow = isSlow;
        this.tolerance = tolerance;
        this.leader = leader;
        cloud = modeller.cloud;
        width = modeller.width();
        discrete = IntStream.range(0, cloud.dimension())
                .filter(i -> cloud.axis(i).variable().isDiscrete())
                .toArray();
        tried.add(choice(leader.centre().x));
        evaluated.addAll(tried);
    }

    /** Returns the descent that no challenger beats. */
    Descent winner() {
        boolean changed = true;
        while (changed && !isSlow.getAsBoolean()) {
            changed = challengeByNeighbours(true) || challengeByRank() || challengeByNeighbours(false);
        }
        return leader;
    }

    /** Takes whether the other discrete variables may make up for a step. If not, it tries only what is still untried. */
    private boolean challengeByNeighbours(boolean exchanges) {
        double[] x = leader.centre().x;
        ModelProblem problem = wideProblem();

        List<Challenger> challengers = new ArrayList<>();
        for (int i : discrete) {
            IntPredicate others = j -> exchanges && j != i;
            for (double value : cloud.axis(i).variable().neighbours(x[i])) {
                heldAt(problem, i, pastFailures(x, i, value), others).stream()
                        .filter(forecast -> exchanges || !evaluated.contains(choice(forecast.x())))
                        .forEach(forecast -> challengers.add(new Challenger(forecast, others)));
            }
        }
        challengers.sort(
                Comparator.comparingDouble(challenger -> challenger.forecast().rank()));
        for (int k = 0; k < challengers.size() && !isSlow.getAsBoolean(); k += width) {
            if (anyWins(
                    challengers.subList(k, Math.min(challengers.size(), k + width)),
                    problem.locality.radius,
                    !exchanges,
                    width)) {
                return true;
            }
        }
        return false;
    }

    /** A choice that fails says nothing of those behind it, so this returns the first value on that side that has not. */
    private double pastFailures(double[] x, int variable, double neighbour) {
        double[] other = x.clone();
        other[variable] = neighbour;
        for (int k = 0; k < MAX_SKIPPED && cloud.axis(variable).isStepped() && hasFailed(other); k++) {
            other[variable] =
                    cloud.axis(variable).variable().neighbour(other[variable], neighbour > x[variable] ? 1 : -1);
        }
        return other[variable];
    }

    private boolean hasFailed(double[] x) {
        return retried.contains(choice(x)) && !evaluated.contains(choice(x));
    }

    /** Returns the best step with one variable held. Where the others cannot make up for it nearby, they go further. */
    private List<Forecast> heldAt(ModelProblem problem, int variable, double value, IntPredicate others) {
        double radius = problem.locality.radius;
        for (double reach = REACH; ; reach *= 2) {
            Region region = Region.around(problem.locality, reach).with(variable, value, value);
            List<Forecast> best =
                    LatticeSteps.best(problem, region, others, reach * radius, WIDE * radius, x -> false, 1);
            if (reach * radius > FURTHEST || best.stream().allMatch(forecast -> forecast.shortfall() == 0)) {
                return best;
            }
        }
    }

    private boolean challengeByRank() {
        for (int round = 0; round < 2 * discrete.length + 2; round += (width + 1) / 2) {
            ModelProblem problem = wideProblem();
            Locality here = problem.locality;
            List<Forecast> ranked = LatticeSteps.best(
                    problem,
                    Region.around(here, REACH),
                    i -> true,
                    here.radius,
                    Double.MAX_VALUE,
                    x -> tried.contains(choice(x)),
                    width);
            if (ranked.stream()
                    .allMatch(forecast -> isHopeless(
                            forecast,
                            DOUBT * here.misfit(here.sensitivities(modeller.program, forecast.multipliers()))))) {
                return false;
            }
            if (anyWins(
                    ranked.stream()
                            .map(forecast -> new Challenger(forecast, i -> false))
                            .toList(),
                    here.radius,
                    false,
                    1)) {
                return true;
            }
        }
        return false;
    }

    private ModelProblem wideProblem() {
        double[] x = leader.centre().x;
        double[] gaps = Arrays.stream(discrete)
                .mapToDouble(i -> cloud.axis(i).isCategorical()
                        ? Cloud.CATEGORY_GAP
                        : cloud.axis(i).gap(x[i]))
                .toArray();
        double radius = Math.min(WIDE * Vectors.maxNorm(gaps), Cloud.CATEGORY_GAP);
        return modeller.pose(
                modeller.around(leader.centre(), radius),
                modeller.program,
                REACH * radius * Math.sqrt(x.length),
                row -> 0,
                1);
    }

    private boolean isHopeless(Forecast forecast, double doubt) {
        return shortfall(leader.centre()) == 0
                && forecast.goal() - doubt > leader.centre().sample.value();
    }

    /**
     * Evaluates challengers together, and lets the best of them descend in turn.
     *
     * @param isLenient whether one may start outside the cheap limits, where its models have failed to meet them
     * @param most how many may descend
     */
    private boolean anyWins(List<Challenger> challengers, double radius, boolean isLenient, int most) {
        visit(
                challengers.stream()
                        .map(challenger -> challenger.forecast().x())
                        .toList(),
                isLenient && modeller.context.space().hasContinuous());
        List<Descent> rivals = new ArrayList<>();
        for (Challenger challenger : inOrderOfResults(challengers)) {
            Site first = cloud.at(challenger.forecast().x());
            Site start = first != null && first.sample.failed() ? cloud.at(beside(first.x)) : first;
            if (start != null && !start.sample.failed()) {
                evaluated.add(choice(start.x));
                rivals.add(new Descent(modeller, modeller.program, start, radius, challenger.free()));
            }
        }
        rivals = rivals.subList(0, Math.min(most, rivals.size()));

        for (Descent rival : rivals) {
            long begun = modeller.rounds();
            rival.run(tolerance, (own, proposal) -> mayStillWin(own, proposal, modeller.rounds() - begun));
            tried.add(choice(rival.centre().x));
            if (isClearlyAhead(rival.centre())) {
                boolean isOther = !choice(rival.centre().x).equals(choice(leader.centre().x));
                leader = rival;
                if (isOther) {
                    return true;
                }
            }
        }
        return false;
    }

    private List<Challenger> inOrderOfResults(List<Challenger> challengers) {
        ToDoubleFunction<Challenger> merit = challenger -> {
            Site site = cloud.at(challenger.forecast().x());
            return site == null || site.sample.failed()
                    ? Double.POSITIVE_INFINITY
                    : site.sample.value() + Math.abs(site.sample.value()) * shortfall(site);
        };
        return challengers.stream().sorted(Comparator.comparingDouble(merit)).toList();
    }

    /** Evaluates those points that are new and allowed. One that fails may have been unlucky, and gets a second try. */
    private void visit(List<double[]> points, boolean isLenient) {
        CheapConstraints cheap = modeller.context.constraints();
        Map<List<Double>, double[]> fresh = new LinkedHashMap<>();
        for (double[] x : points) {
            double[] z = cloud.inSpace(x);
            Site known = cloud.at(x);
            tried.add(choice(x));
            if ((known == null || (known.sample.failed() && retried.add(choice(x))))
                    && cheap.admits(z)
                    && (isLenient || modeller.context.ranking().meetsCheap(z))) {
                fresh.put(choice(x), x);
            }
        }
        modeller.evaluate(modeller.evaluate(List.copyOf(fresh.values())).stream()
                .filter(site -> site.sample.failed() && retried.add(choice(site.x)))
                .map(site -> beside(site.x))
                .filter(x -> cheap.admits(cloud.inSpace(x)))
                .toList());
    }

    /** A simulator may fail at one point every time, and yet work next to it. */
    private double[] beside(double[] x) {
        return Vectors.of(
                x.length,
                i -> cloud.axis(i).variable().isDiscrete()
                        ? x[i]
                        : cloud.axis(i)
                                .moved(x[i], x[i] < cloud.axis(i).variable().upper() ? BESIDE : -BESIDE));
    }

    private boolean mayStillWin(Descent rival, Proposal proposal, long rounds) {
        Forecast step = proposal.step;
        boolean atItsBest = !step.confined() && choice(step.x()).equals(choice(rival.centre().x));
        // The models come from other choices, so only evaluations can rule out one that they find just infeasible.
        boolean cannotMeetLimits = shortfall(leader.centre()) == 0
                && ((atItsBest && step.shortfall() > rival.radius())
                        || (step.shortfall() > 0 && rounds > ATTEMPTS * (cloud.dimension() - discrete.length + 1L)));
        return !isSlow.getAsBoolean() && !cannotMeetLimits && !(atItsBest && isHopeless(step, proposal.misfit / 2));
    }

    private boolean isClearlyAhead(Site site) {
        double value = leader.centre().sample.value();
        return Ranking.isAhead(
                shortfall(site), site.sample.value(), shortfall(leader.centre()), value - modeller.context.luck() / 4);
    }

    private double shortfall(Site site) {
        return modeller.context.ranking().mayHold(site.sample) ? 0 : modeller.context.shortfall(site.sample);
    }

    private List<Double> choice(double[] x) {
        return Arrays.stream(discrete).mapToObj(i -> x[i] + 0.0).toList();
    }
}
