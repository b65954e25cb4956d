package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.evaluation.Call;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.run.Confirmed;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.stage.Claim;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The search on pooled models. Each round runs some seeds, each at the centre and at the corners of a simplex around it,
 * refits, and moves to the models' best design. The seeds stay the same while the gain stands clear of its standard
 * error. Once that hides it, each round brings new ones, and the rounds grow.
 */
final class Approach {
    /** Of each variable's span: the first radius under noise, the widest, and the first for an exact function. */
    private static final double FIRST_RADIUS = 0.07;

    private static final double WIDEST_RADIUS = 0.14;
    private static final double EXACT_RADIUS = 0.01;

    /** In radii: the longest and the shortest limit on a step. */
    private static final double LONGEST_REACH = 2;

    private static final double SHORTEST_REACH = 0.5;

    /** A round with new seeds adds this share to the runs so far. */
    private static final double GROWTH = 0.12;

    /** The share of a design's points that try another category. */
    private static final double OTHER_CATEGORY = 0.3;

    /** Of the objective's scatter: a gain that is lost in it. */
    private static final double UNNOTICED = 0.01;

    private static final int QUIET_ROUNDS = 3;

    private final Bench bench;
    private final Course course;
    private final boolean isRandom;
    private final Draws draws;
    private final List<Integer> seeds = new ArrayList<>();
    private Frame frame;
    private Planner planner;
    private double[] prices;
    private double[] lastMove = {};
    private double reach = LONGEST_REACH;
    private boolean isGainClear;
    private boolean keepsSeeds;
    private int quietRounds;
    private double shortfall;

    Approach(Bench bench, double[] start, boolean isRandom) {
        this.bench = bench;
        this.isRandom = isRandom;
        course = bench.course;
        draws = new Draws(course);
        frame = Frame.around(course, start, isRandom ? FIRST_RADIUS : EXACT_RADIUS);
        prices = Vectors.of(bench.demands.width(), column -> column == 0 ? 1 : 0);
        planner = new Planner(new Models(bench, frame, isRandom, new HashMap<>()), draws, prices);
    }

    /** Goes on until no more is to be gained, or only this many runs are left. */
    void run(int reserve) {
        while (!hasArrived() && bench.left() - reserve > frame.radii.length) {
            List<Trial> arrived = bench.start(round(bench.left() - reserve));
            if (2 * arrived.stream().filter(Trial::failed).count() > arrived.size()) {
                retreat();
            } else {
                Planner.Proposal proposal = refit(frame.centre).propose(reach);
                judge(proposal);
                frame = frame.movedTo(proposal.design(), radiiAfter());
            }
            course.finishIteration();
        }
    }

    void reopen() {
        quietRounds = 0;
    }

    /** Returns whether the last rounds found nothing more to gain. */
    boolean hasArrived() {
        return quietRounds >= QUIET_ROUNDS;
    }

    /** Returns whether the search has come to rest where its models see no way to meet the limits. */
    boolean seesNoWay() {
        return shortfall > 1 && !isGainClear;
    }

    /** Returns whether the last step left the limits unmet on the models, if only just. */
    boolean fallsShort() {
        return shortfall > 1e-3;
    }

    double[] centre() {
        return frame.centre;
    }

    /** Does the same within a narrower frame, for an exact function whose steps have become short. */
    Planner closeIn(double[] centre) {
        frame = frame.movedTo(centre, Vectors.of(frame.radii.length, i -> frame.radii[i] / 2));
        return refit(centre);
    }

    /** Fits all the runs so far around a design, which becomes the centre. */
    Planner refit(double[] centre) {
        frame = frame.movedTo(centre, frame.radii);
        planner = new Planner(planner.models.refitted(frame), draws, prices);
        return planner;
    }

    /** Returns the deviation of one run's Lagrangian. */
    double noise() {
        return isRandom ? planner.inLagrangian(prices, Surface::noise) : 0;
    }

    /** Returns the gain that is not worth more runs. */
    double negligible() {
        Models models = planner.models;
        Confirmed.Spread spread = models.spreadAt(0, frame.centre);

        double madeScatter = Vectors.norm(Vectors.of(
                1 + bench.demands.rows,
                c -> prices[c] == 0
                        ? 0
                        : prices[c] * models.spreadAt(c, frame.centre).deviation()));
        return Math.max(
                Math.max(course.settings().negligible(spread.mean()), 1e-7 * Math.abs(spread.mean())),
                UNNOTICED * StrictMath.hypot(noise(), madeScatter));
    }

    private List<Call> round(int most) {
        int each = frame.radii.length + 2 + frame.categories.size();
        int wanted = Math.max(
                bench.workers(),
                isRandom && !isGainClear ? (int) (GROWTH * planner.models.near().size()) : 0);
        int groups = Math.max(1, (int) Math.ceil((double) wanted / each));
        while (seeds.size() < groups) {
            seeds.add(0);
        }
        List<Call> calls = new ArrayList<>();
        for (int g = 0; g < groups; g++) {
            seeds.set(g, keepsSeeds && seeds.get(g) != 0 ? seeds.get(g) : bench.freshSeed());
            for (double[] x : design(isRandom || g == 0)) {
                calls.add(new Call(x, seeds.get(g)));
            }
        }
        return calls.subList(0, Math.min(most, calls.size()));
    }

    /** Returns the corners of a regular simplex, turned at random, each of whose coordinates is about a radius. */
    private List<double[]> design(boolean withCentre) {
        List<double[]> points = new ArrayList<>(withCentre ? List.of(frame.centre) : List.<double[]>of());
        int n = frame.radii.length;
        List<double[]> axes = new ArrayList<>(List.of(Vectors.filled(n + 1, 1 / Math.sqrt(n + 1.0))));
        while (axes.size() <= n) {
            double[] axis = course.random().direction(n + 1);
            axes.forEach(earlier -> Vectors.addScaled(-Vectors.dot(earlier, axis), earlier, axis));
            Vectors.scale(1 / Vectors.norm(axis), axis);
            axes.add(axis);
        }
        for (int k = 0; k <= n + frame.categories.size(); k++) {
            double[] x = frame.centre.clone();
            for (int i = 0; i < n && k <= n; i++) {
                Ruler ruler = frame.rulers.get(i);
                double value = frame.at(i, axes.get(1 + i)[k] * Math.sqrt(n + 1.0));
                x[ruler.index()] = ruler.deviation() > 0 ? value : ruler.nearest(value);
            }
            for (int c = 0; c < frame.categories.size(); c++) {
                Variable category = frame.categories.get(c);
                double[] others = category.neighbours(x[category.index()]);
                boolean changes = k == n + 1 + c
                        || (isRandom && course.random().uniform() * frame.categories.size() < OTHER_CATEGORY);
                x[category.index()] = changes ? others[course.random().below(others.length)] : x[category.index()];
            }
            points.add(withinCheapLimits(bench.withinBounds(x)));
        }
        return points;
    }

    /** Parts as made break cheap limits too. Otherwise the function is spared such points. */
    private double[] withinCheapLimits(double[] wish) {
        double[] x = course.space().completed(wish);
        double[] z = course.constraints().count() == 0 || course.uncertainty().hasTolerances()
                ? null
                : course.space().fromUser(x);
        if (z == null || course.ranking().meetsCheap(z)) {
            return x;
        }
        double[] repaired =
                FeasibleStart.repaired(course, Sample.unevaluated(z)).point();
        return course.ranking().meetsCheap(repaired) ? course.space().toUser(repaired) : frame.centre;
    }

    /** Goes back to the last centre that had values, with a smaller design. */
    private void retreat() {
        reach = Math.max(SHORTEST_REACH, reach / 2);
        frame = frame.movedTo(planner.models.frame.centre, Vectors.of(frame.radii.length, i -> 0.6 * frame.radii[i]));
    }

    /** Weighs a step's gain against its standard error, and shortens the steps once they turn back (Kesten, 1958). */
    private void judge(Planner.Proposal proposal) {
        Models models = planner.models;
        double[] x = proposal.design();
        double[] move = frame.offset(x);
        double[] change = Vectors.plus(frame.terms(move), -1, frame.termsAt(frame.centre));
        shortfall = proposal.shortfall();
        double[] weights = proposal.prices();
        double gain = Math.abs(models.at(0, x) - models.at(0, frame.centre));
        double alongLimits = 0;
        for (int c = 0; c < weights.length; c++) {
            alongLimits += weights[c] == 0 ? 0 : weights[c] * (models.at(c, frame.centre) - models.at(c, x));
        }
        double error = planner.inLagrangian(weights, surface -> surface.errorOf(change));
        boolean isHeldBack = Vectors.maxNorm(move) > 0.99 * reach;
        // The spread of the runs, on which a probability rests, shows only among many seeds.
        boolean lacksSeeds = isRandom && planner.requirements.stream().anyMatch(QuantileRequirement.class::isInstance);
        isGainClear = isHeldBack && Math.max(gain, alongLimits) > 2 * error;
        keepsSeeds = isGainClear && !lacksSeeds;
        prices = weights;
        // One round changes the models by a share of their error, so what it finds is that share of what is left.
        double left = isRandom
                ? (Math.abs(alongLimits) + error) / GROWTH
                : Math.max(gain, Math.abs(alongLimits)) - planner.inLagrangian(weights, Surface::noise);
        quietRounds = left <= negligible()
                        && (!isHeldBack || !isRandom)
                        && (!isRandom || planner.models.near().size() > 10 * (frame.size + 1))
                ? quietRounds + (isRandom ? 1 : 2)
                : 0;
        boolean turnsBack = lastMove.length > 0 && Vectors.dot(move, lastMove, frame.radii.length) < 0;
        reach = Vectors.clamp(reach * (turnsBack ? 0.6 : isHeldBack ? 1.5 : 1), SHORTEST_REACH, LONGEST_REACH);
        lastMove = move;
        course.claim(Claim.pricing(Vectors.of(bench.demands.rows, row -> -weights[1 + row])));
        models.near().stream()
                .filter(trial -> Arrays.equals(trial.x(), frame.centre))
                .findFirst()
                .ifPresent(trial -> course.answer(Testimony.guess(models, trial)));
    }

    /**
     * Under noise a wider design measures slopes better, until curvature shows above the noise. So each radius moves
     * towards the length at which the two are alike. An exact function's design follows the length of the steps.
     */
    private double[] radiiAfter() {
        Models models = planner.models;
        double step = Vectors.maxNorm(lastMove);
        double noise = planner.inLagrangian(prices, Surface::uncancelled);
        boolean isTooWide = planner.inLagrangian(prices, Surface::misfit)
                > Math.max(noise, isRandom ? 0 : 0.1 * planner.inLagrangian(prices, Surface::slope));
        boolean straddles = planner.requirements.stream().anyMatch(Requirement::isStraddled);
        // The confirmation moves along these models by about the error of a limit's level.
        boolean mayShrink = IntStream.range(1, prices.length)
                .noneMatch(c -> prices[c] != 0
                        && !bench.demands.isCheap(c)
                        && models.surface(c).slope() < models.surface(c).noise() / 2);
        return Vectors.of(frame.radii.length, i -> {
            double bend = Vectors.sum(Vectors.of(
                    prices.length,
                    c -> prices[c] == 0 || bench.demands.isCheap(c)
                            ? 0
                            : Math.abs(prices[c] * models.surface(c).bend(i))));
            double factor = isRandom
                    ? Vectors.clamp(
                            Math.sqrt(Math.sqrt((noise + Double.MIN_NORMAL) / (frame.radii.length * bend))),
                            isGainClear || !mayShrink ? 1 : 0.7,
                            1.25)
                    : step >= 0.99 * LONGEST_REACH ? 1.6 : Vectors.clamp(step, 0.4, 1);
            return Math.min(
                    WIDEST_RADIUS * frame.rulers.get(i).span(),
                    frame.radii[i] * (straddles || (isTooWide && mayShrink) ? Math.min(factor, 0.8) : factor));
        });
    }
}
