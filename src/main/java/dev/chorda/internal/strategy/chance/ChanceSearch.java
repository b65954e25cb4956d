package dev.chorda.internal.strategy.chance;

import dev.chorda.Termination;
import dev.chorda.internal.Checks;
import dev.chorda.internal.evaluation.Ledger;
import dev.chorda.internal.evaluation.Seeds;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.method.StartSearch;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Uncertainty;
import dev.chorda.internal.run.Confirmed;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Part;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The search for a design that holds under chance. The usual methods first solve one repeatable instance roughly: one
 * seed, with every part exact. The {@link Approach} goes on from there on models of the means and the scatter, and fresh
 * runs confirm its design.
 *
 * <p>Unlike any other stage it reads the budget, since a share of that must be kept for the confirmation.
 *
 * @param certain the plan for a problem in which nothing is left to chance
 */
public record ChanceSearch(Plan certain) implements Stage<Course> {
    /** A round of fits takes seconds beyond these sizes. */
    private static final int MOST_VARIABLES = 100;

    private static final int MOST_ROWS = 2000;

    /** Without a seed, noise is averaged in every slope, which pays up to this size and from this budget for each variable. */
    private static final int MOST_UNSEEDED = 30;

    private static final int LEAST_UNSEEDED_EFFORT = 30;

    /** Of a limit's size: less noise than this leaves the usual methods' steps clear, and costs little as a margin. */
    private static final double LARGE_NOISE = 0.005;

    /** For each variable, and of the budget: the most that the repeatable instance may take, without and with a seed. */
    private static final int[] INSTANCE_EFFORT = {14, 7};

    private static final double[] INSTANCE_SHARE = {0.45, 0.1};

    /** Of the budget: the confirmation's share under limits, with and without a seed, and without limits. */
    private static final double SEEDED_SHARE = 0.6;

    private static final double UNSEEDED_SHARE = 0.45;
    private static final double FREE_SHARE = 0.15;

    /** Of the objective: a margin that costs less than this is not worth more runs. */
    private static final double PRECISION = 1e-3;

    /** However little the runs scatter, the confirmation takes this many if the budget has them. */
    private static final int FEWEST_IF_AMPLE = 100;

    /** Returns whether a whole run is one for this stage. Unless the problem says so, that shows only as it goes. */
    public static boolean applies(Course course) {
        if (course.uncertainty().isStated()) {
            return true;
        }
        Ranking ranking = course.ranking();
        int simulated = course.outputs().constraintCount();
        return simulated > 0
                && ranking.limits().scatters()
                && course.outputs().objectiveCount() == 1
                && course.dimension() > 0
                && course.dimension() <= MOST_UNSEEDED
                && ranking.count() <= MOST_ROWS
                && course.settings().refinement() != Double.POSITIVE_INFINITY
                && Bench.effort(course) >= LEAST_UNSEEDED_EFFORT * (course.dimension() + 1)
                && IntStream.range(0, simulated).noneMatch(ranking.limits()::isEquality)
                && IntStream.range(0, simulated)
                        .anyMatch(row -> ranking.limits().scatter(row) > LARGE_NOISE * ranking.size(row));
    }

    @Override
    public String name() {
        return "chance";
    }

    @Override
    public boolean readsArchive() {
        return true;
    }

    @Override
    public void check(String name, Course course) {
        Checks.require(
                course.outputs().objectiveCount() == 1,
                "seeds, deviations and probabilities take one objective; make limits of the others");
        int variables =
                Frame.around(course, course.space().toUser(course.space().start()), 0).size;
        Checks.require(
                variables <= MOST_VARIABLES && course.ranking().count() <= MOST_ROWS,
                "seeds, deviations and probabilities take up to %d variables and %d limits, and there are %d and %d; fix some variables, or drop some limits",
                MOST_VARIABLES,
                MOST_ROWS,
                variables,
                course.ranking().count());
        if (course.uncertainty().isSeeded() || !course.uncertainty().hasTolerances()) {
            requireBudget(course);
        }
    }

    /** Counting is the only way to show a random function's probability. */
    private static void requireBudget(Course course) {
        Uncertainty uncertainty = course.uncertainty();
        long needed = 2 * Replication.fewestRuns(uncertainty);
        long budget =
                Math.min(Bench.MOST_EFFORT, course.evaluator().ledger().budget().evaluations());
        Optional<Demands.Limit> highest = new Demands(course)
                .limits.stream()
                        .filter(limit -> !limit.isOnMean())
                        .max(Comparator.comparingDouble(Demands.Limit::probability));
        if (highest.isPresent() && budget < needed) {
            throw Checks.invalid(
                    "the probability of %s is %s, which takes a budget of at least %d runs to show, and %s; %sask for a lower probability",
                    highest.get().label(),
                    highest.get().probability(),
                    needed,
                    needed > Bench.MOST_EFFORT
                            ? "a search makes at most " + Bench.MOST_EFFORT
                            : "the budget is " + budget,
                    needed > Bench.MOST_EFFORT ? "" : "raise that, or ");
        }
    }

    @Override
    public Outcome run(Course course, Handover from) {
        course.archive().keepAll(true);
        Bench bench = new Bench(course);
        int effort = bench.left();
        bench.catchUp();
        Trial start = latestAnswer(bench).orElseGet(() -> bench.demands.trialOf(start(course, from)));
        bench.catchUp();
        boolean isRandom = !course.uncertainty().isStated();
        if (!isRandom) {
            Randomness randomness = new Randomness(bench);
            isRandom = (start.sample().number() < 0 && isRandomIn(course)) || randomness.showsAt(start);
            boolean hasPast = bench.trials.size() > INSTANCE_EFFORT[0] * (course.dimension() + 1);
            if (course.dimension() > 0 && (!isRandom || (course.uncertainty().isSeeded() && !hasPast))) {
                start = solveInstance(bench, start, effort);
            }
            isRandom = isRandom || randomness.showsNear(start);
        }
        if (isRandom) {
            requireBudget(course);
        }
        Approach approach = new Approach(bench, start.x(), isRandom);
        confirm(bench, approach, isRandom, effort);
        // A search that ended early on too few seeds learns from the confirmation that has refuted it.
        while (isRandom && !isConfirmed(course) && !approach.seesNoWay() && bench.left() > effort / 4) {
            approach.reopen();
            confirm(bench, approach, true, bench.left());
        }
        return ending(bench, approach, from.at(course.leader()));
    }

    private static Sample start(Course course, Handover from) {
        Sample centre = FeasibleStart.repaired(course, from.centre());
        try {
            return course.start(centre);
        } catch (Stop stop) {
            if (stop.termination() != Termination.TOO_MANY_FAILURES
                    || StartSearch.around(course, centre.point()) == null) {
                throw stop;
            }
            return course.archive().best();
        }
    }

    /** A changed study goes on from the design that its last confirmation ran, and not from its luckiest run. */
    private static Optional<Trial> latestAnswer(Bench bench) {
        return bench.course.archive().repeats().stream()
                .filter(group -> group.size() >= Replication.FEWEST_RUNS
                        && group.get(0).number() < 0
                        && bench.course.space().contains(group.get(0).point()))
                .reduce((earlier, later) -> later)
                .map(group -> bench.demands.trialOf(group.get(0)));
    }

    /** Earlier runs that differ at one design need no further test. */
    private static boolean isRandomIn(Course course) {
        return course.archive().repeats().stream()
                .anyMatch(group -> group.size() >= Replication.FEWEST_RUNS
                        && !Arrays.equals(group.get(0).responses(), group.get(1).responses()));
    }

    /** Returns the best that the usual methods make of one seed, with every part exact. */
    private Trial solveInstance(Bench bench, Trial start, int effort) {
        Course course = bench.course;
        int kind = course.uncertainty().isSeeded() ? 1 : 0;
        long end = course.evaluator().count()
                + Math.min(
                        (long) INSTANCE_EFFORT[kind] * (course.dimension() + 1) * Math.max(1, bench.workers() / 4),
                        (long) (INSTANCE_SHARE[kind] * effort));
        Seeds seeds = course.evaluator().ledger().seeds();
        if (seeds != null) {
            seeds.hold(start.sample().seed());
        }
        Part part = new Part(
                course,
                course.space().around(start.sample().point(), Vectors.filled(course.dimension(), Double.NaN)),
                course.settings().rough(0).tolerating(1e-3, 0),
                leader -> course.evaluator().count() >= end);
        part.course().archive().keepAll(true);
        bench.trials.stream()
                .filter(trial -> trial.sample().seed() == start.sample().seed()
                        && course.space().fromUser(trial.x()) != null)
                .forEach(trial -> part.adopt(trial.sample()));
        part.run(() ->
                certain.withoutSecondLook().run(part.course(), part.course().beginning(true)));
        // A design that is just outside a limit is a better start than a safe one from far away.
        Sample own = part.course().archive().mostPromising(part.course().space());
        Sample best = course.evaluator()
                .task()
                .translated(own, part.course().evaluator().task());
        course.evaluator().dropSpares();
        bench.catchUp();
        return best.failed() ? start : bench.demands.trialOf(best);
    }

    private static void confirm(Bench bench, Approach approach, boolean isRandom, int effort) {
        Course course = bench.course;
        if (!isRandom) {
            int cost = CornerCheck.cost(course.dimension());
            CornerCheck check = new CornerCheck(bench, approach);
            approach.run(Math.min(bench.left() / 2, 4 * cost));
            check.run();
            if (!approach.hasArrived() && bench.left() > 2 * cost) {
                approach.run(cost);
                check.run();
            }
            return;
        }
        double share = course.outputs().constraintCount() == 0
                ? FREE_SHARE
                : course.uncertainty().isSeeded() ? SEEDED_SHARE : UNSEEDED_SHARE;
        long fewest = course.isConstrained() ? Replication.fewestRuns(course.uncertainty()) : Replication.FEWEST_RUNS;
        int reserve = (int) Math.max(share * effort, Math.min(0.75 * effort, 2.0 * fewest));
        if (course.dimension() > 0) {
            approach.run(reserve);
        }
        Planner planner = approach.refit(approach.centre());
        // A margin of about two standard errors has its price, which need not fall below what nobody notices.
        double unnoticed =
                Math.max(approach.negligible(), PRECISION * Math.abs(planner.models.at(0, approach.centre())));
        double enough = Math.max(
                Math.max(FEWEST_IF_AMPLE, 10.0 * fewest),
                Vectors.square(2 * approach.noise() / (unnoticed + Double.MIN_NORMAL)));
        int runs = (int) Math.min(bench.left(), Math.ceil(enough));
        new Replication(bench, planner)
                .run(runs, runs >= enough && bench.demands.limits.stream().allMatch(Demands.Limit::isOnMean));
    }

    private static boolean isConfirmed(Course course) {
        Confirmed confirmed = course.confirmed();
        return confirmed != null && confirmed.runs() > 0 && confirmed.answer().isFeasible();
    }

    private static Outcome ending(Bench bench, Approach approach, Handover end) {
        Course course = bench.course;
        Confirmed confirmed = course.confirmed();

        Ledger ledger = course.evaluator().ledger();
        if (confirmed != null && isConfirmed(course)) {
            if (confirmed.answer().value() <= ledger.budget().target()) {
                throw new Stop(Termination.TARGET_REACHED);
            }
            if (approach.hasArrived() && ledger.evaluations() < ledger.budget().evaluations()) {
                return end.ending(
                        Ending.COMPLETE,
                        "the models promise no gain that shows beside the scatter, and " + confirmed.runs()
                                + " fresh runs confirm the answer");
            }
        }
        if (ledger.budget().evaluations() - ledger.evaluations() <= 2L * CornerCheck.cost(course.dimension())) {
            throw new Stop(Termination.BUDGET_SPENT);
        }
        if (approach.seesNoWay() || (approach.hasArrived() && approach.fallsShort())) {
            return end.ending(Ending.INFEASIBLE, Outcome.INFEASIBLE);
        }
        return end.ending(
                Ending.NOISE,
                ledger.budget().evaluations() == Long.MAX_VALUE
                        ? "the scatter hides what is left to gain; give a budget for more runs"
                        : "the scatter hides what is left to gain");
    }
}
