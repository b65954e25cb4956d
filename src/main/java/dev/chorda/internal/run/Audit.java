package dev.chorda.internal.run;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Digits;
import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Buys the {@link Evidence} that the methods do not. It repeats one point to learn whether the function is random. If it
 * is, one evaluation seldom shows that a limit holds, so it repeats the leader from time to time, and has the methods
 * aim as far inside as those repeats need. It goes by the count of evaluations and never by the budget, so a run can be
 * cut short or resumed anywhere.
 */
public final class Audit {
    private static final int FEWEST_REPEATS = Evidence.FEWEST_REPEATS;

    /** The last check may take at least this many, since more repeats cost less than another descent. */
    private static final int LAST_REPEATS = 64;

    /** A check may take one evaluation for this many of the run so far. */
    private static final int EVALUATIONS_PER_REPEAT = 8;

    /** The next check is due when the run has grown by this factor. */
    private static final double GROWTH = 1.5;

    /** In standard errors: how far inside to aim, so that most checks succeed. */
    private static final double AIMED = 4;

    /** A check that fails moves the aim inwards by this factor, and one that succeeds moves it back. */
    private static final double CAUTION = 1.6;

    /** In deviations. A front's members are single evaluations, each of which must be clear of the limits. */
    private static final double FURTHEST_AIM = Limits.CLEAR + 1;

    /** Each return to the methods costs a whole refinement. */
    private static final int MOST_RETURNS = 3;

    private final Course course;
    private final NoiseTracker noise;
    private final Evidence evidence;
    private final Limits limits;
    private final int simulated;
    private final boolean hasFront;
    private boolean isRandom;

    private long nextCheck;
    private int returns;

    public Audit(Course course, Evidence evidence) {
        this.course = course;
        noise = course.noise();
        this.evidence = evidence;
        limits = course.ranking().limits();
        simulated = course.outputs().constraintCount();
        hasFront = course.outputs().objectiveCount() > 1;
        limits.aimInsideBy(hasFront ? FURTHEST_AIM : AIMED / Math.sqrt(FEWEST_REPEATS));
    }

    /** Follows an iteration, and evaluates if a check is due. */
    public void review() {
        if (course.isLeftToChance()
                || !mayHideRandomness()
                || course.evaluator().count() < nextCheck
                || leader().failed()) {
            return;
        }
        boolean isFirst = nextCheck == 0;
        if (!isFirst || course.archive().repeats().stream().noneMatch(Audit::agree)) {
            findsRandomness();
        }
        if (!isFirst && simulated > 0 && isRandom() && course.standing().limited() == null) {
            check(FEWEST_REPEATS);
        }
        nextCheck = (long) (GROWTH * (double) course.evaluator().count()) + 2 * FEWEST_REPEATS;
    }

    /** Takes the end of the stages, and returns whether they must go on from the leader with what has come to light. */
    boolean sendsBack(Ending ending) {
        if (leader().failed()) {
            return false;
        }
        boolean mayReturn = returns++ < MOST_RETURNS && course.dimension() > 0;
        boolean isNews = mayHideRandomness() && findsRandomness();
        if (isNews && mayReturn) {
            return true;
        }
        if (!isRandom() || hasFront) {
            return false;
        }
        if (simulated == 0) {
            estimate();
            return false;
        }
        check(LAST_REPEATS);
        return mayReturn && ending.claimsMinimum() && !evidence.standsForLeader(evidence.answer());
    }

    /** Along continuous variables the methods and the second look find the objective's noise by themselves. */
    private boolean mayHideRandomness() {
        return simulated > 0 || course.space().hasDiscrete();
    }

    private Sample leader() {
        return course.leader();
    }

    private boolean isRandom() {
        isRandom |= noise.isRandom() || course.doubt().isRandom() || limits.scatters();
        return isRandom;
    }

    /** Returns whether one more call shows randomness that was not known. */
    private boolean findsRandomness() {
        boolean isKnown = simulated == 0 ? isRandom() : limits.scatters() || (isRandom() && !hasFront);
        return !isKnown
                && course.archive().repeats().stream().noneMatch(this::agreeTellingly)
                && noise.repeat(leader());
    }

    private static boolean agree(List<Sample> repeats) {
        return repeats.stream()
                .allMatch(sample ->
                        Arrays.equals(sample.responses(), repeats.get(0).responses()));
    }

    private boolean agreeTellingly(List<Sample> repeats) {
        int first = repeats.get(0).responses().length - simulated;
        List<Sample> all = course.archive().since(0).stream()
                .filter(sample -> !sample.failed())
                .toList();
        return agree(repeats)
                && IntStream.range(first, first + simulated)
                        .allMatch(j -> isTelling(
                                repeats.get(0).responses()[j],
                                all.stream()
                                        .mapToDouble(sample -> sample.responses()[j])
                                        .toArray()));
    }

    /** A random output may repeat by chance if it has few digits, or is at its end, as a share of late jobs is at 0. */
    private static boolean isTelling(double value, double[] seen) {
        boolean isInside = Arrays.stream(seen).anyMatch(other -> other < value)
                && Arrays.stream(seen).anyMatch(other -> other > value);
        return Digits.areTellingIn(value)
                || Arrays.stream(seen).allMatch(other -> other == value)
                || (isInside && Arrays.stream(seen).anyMatch(Digits::areTellingIn));
    }

    /** A leader that was chosen for its own value owes that partly to luck. */
    private void estimate() {
        Repeats repeats = Double.isNaN(course.standing().value()) ? repeat(leader().point(), FEWEST_REPEATS) : null;
        if (repeats != null) {
            evidence.take(repeats);
        }
    }

    /** Repeats the leader. If that does not show it feasible, it tries a point on the way to one that is. */
    private void check(int allowed) {
        int most = hasFront
                ? FEWEST_REPEATS
                : (int) Math.max(allowed, course.evaluator().count() / EVALUATIONS_PER_REPEAT);
        Repeats repeats = course.ranking().mayHold(leader()) ? repeat(leader().point(), most) : null;
        if (repeats != null && hasFront && !evidence.judge(repeats).isFeasible()) {
            course.archive().bar(repeats.pointIn(course.space()));
        }
        if (repeats == null || hasFront) { // A front's other members stand on their own evaluations.
            return;
        }
        Answer there = evidence.take(repeats);
        double needed = AIMED / Math.sqrt(most);
        boolean fallsShort = !there.isFeasible() && !limits.isEquality(there.unmetRow());
        limits.aimInsideBy(Vectors.clamp(limits.aim() * (fallsShort ? CAUTION : 1 / CAUTION), needed, FURTHEST_AIM));
        double[] point = fallsShort ? between(there, evidence.answer(), needed) : null;
        Repeats further = point != null && course.ranking().meetsCheap(point) ? repeat(point, most) : null;
        if (further != null) {
            evidence.take(further);
        }
    }

    /** Returns where the chord from a miss to a safe design is inside by some deviations, if that is short of its end. */
    private double @Nullable [] between(Answer miss, Answer safe, double deviations) {
        double share = safe.isFeasible() && miss.level() < safe.level() ? 0 : 1;
        for (int row = 0; row < simulated; row++) {
            double doubt = deviations * limits.scatter(row);
            double here = limits.excess(row, miss.limited()[row], doubt);
            double there = limits.excess(row, safe.limited()[row], doubt);
            share = here > 0 ? Math.max(share, there < 0 ? here / (here - there) : 1) : share;
        }
        double[] from = miss.sample().point();
        return share < 1 ? Vectors.plus(from, share, Vectors.plus(safe.sample().point(), -1, from)) : null;
    }

    /** Doubles the repeats at a point until they decide, or are as many as it may take. Returns null if most fail. */
    private @Nullable Repeats repeat(double[] point, int most) {
        Repeats repeats = new Repeats(course, point);
        do {
            repeats.extend(course, Math.min(Math.max(FEWEST_REPEATS, repeats.tries()), most - repeats.tries()));
            if (2 * repeats.count() < FEWEST_REPEATS) {
                return null;
            }
        } while (repeats.tries() < most && isUndecided(evidence.judge(repeats)));
        limits.scatterBy(Vectors.of(simulated, row -> repeats.deviation(row + 1)));
        return repeats;
    }

    private boolean isUndecided(Answer answer) {
        int row = answer.unmetRow();
        return row >= 0 && limits.violation(row, answer.limited()[row]) < answer.errors()[row];
    }
}
