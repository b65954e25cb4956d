package dev.chorda.internal.run;

import dev.chorda.internal.diagnosis.noise.Doubt;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the answer from what the evaluations show. A method only names its leader. The answer is a point that was run,
 * and it is feasible only if its own evaluations show that every limit holds. This evaluates nothing.
 */
public final class Evidence {
    /** Fewer repeats do not show their own standard error. */
    static final int FEWEST_REPEATS = 8;

    /** In standard errors: how far inside a mean must lie. Chance puts it there less than once in a hundred checks. */
    private static final double SHOWN = 2.5;

    /** A standard error that is smaller by this factor has cost ten times the evaluations. */
    private static final double SHARPER = 3;

    private final Course course;
    private final Limits limits;
    private final int simulated;
    private @Nullable Repeats latest;
    private @Nullable Repeats confirmed;

    public Evidence(Course course) {
        this.course = course;
        limits = course.ranking().limits();
        simulated = course.outputs().constraintCount();
    }

    /** Returns the best point that is shown to be feasible, or else the leader. */
    public Answer answer() {
        Confirmed underChance = underChance();
        return underChance == null ? orPooled(plainAnswer()) : underChance.answer();
    }

    /**
     * The stages after a search on pooled means begin with cruder estimates than it ended with. So its answer stands until
     * theirs is clearly lower, or far sharper and not clearly higher.
     */
    private Answer orPooled(Answer later) {
        Claim claim = course.incumbent.pooled();
        Answer pooled = claim == null ? null : judge(claim);
        if (pooled == null || !isClear(pooled, 0)) {
            return later;
        }
        double doubt = SHOWN * StrictMath.hypot(pooled.standardError(), later.standardError());
        boolean isSharper = SHARPER * later.standardError() <= pooled.standardError();
        return later.isFeasible() && later.level() <= pooled.level() + (isSharper ? doubt : -doubt) ? later : pooled;
    }

    /**
     * Returns the answer of a search under chance, if that is what counts. One run shows no mean and no probability, so
     * until that search has confirmed a design, only a problem that does not speak of chance has a feasible one.
     */
    public @Nullable Confirmed underChance() {
        Confirmed given = course.confirmed();
        if (!course.isLeftToChance() || (given != null && given.runs() > 0)) {
            return given;
        }
        Answer plain = plainAnswer();
        if (!course.uncertainty().isStated() && (given == null || plain.isFeasible())) {
            return null;
        }
        boolean isAtRisk = simulated > 0 || (course.uncertainty().hasTolerances() && course.isConstrained());
        Answer guess = given == null ? plain : given.answer();
        return Confirmed.guess(
                guess,
                isAtRisk ? Math.max(0, guess.unmetRow()) : guess.unmetRow(),
                "fresh runs have not yet confirmed that the limits hold");
    }

    private Answer plainAnswer() {
        Answer leader = judge(course.standing());
        if (confirmed == null && !course.isConstrained()) {
            return leader;
        }
        Answer repeated = confirmed == null ? null : judge(confirmed);
        if (repeated != null && isAt(repeated, leader)) {
            return repeated;
        }
        // The noise may differ from place to place, so one evaluation needs twice the usual room to displace repeats.
        if (isClear(leader, repeated == null ? 0 : 2 * Limits.CLEAR)) {
            return leader;
        }
        Answer best = judge(Claim.at(course.archive().best()));
        boolean bestStands = !best.sample().failed() && isClear(best, 0);
        if (repeated != null) {
            return bestStands && best.level() < repeated.level() - course.luck() ? best : repeated;
        }
        return bestStands ? best : withRepeats(leader);
    }

    /** Returns whether an answer is feasible and as good as the leader, so that a test met there holds for it too. */
    public boolean standsForLeader(Answer answer) {
        if (course.isLeftToChance()) {
            return answer.isFeasible();
        }
        Answer leader = judge(course.standing());
        return answer.isFeasible() && (isAt(answer, leader) || answer.level() <= leader.level() + course.luck());
    }

    /** Takes repeats, and returns what they show. Of two feasible designs it keeps the later, unless that is worse. */
    Answer take(Repeats repeats) {
        Answer later = judge(repeats);
        Answer earlier = confirmed == null ? later : judge(confirmed);
        // The earlier may owe its lead to where it lies within the noise of an equality.
        boolean isWorse = later.value() - earlier.value() > course.luck() / Limits.CLEAR;
        latest = repeats;
        confirmed = later.isFeasible() && !isWorse ? repeats : confirmed;
        return later;
    }

    private boolean isAt(Answer one, Answer other) {
        return Arrays.equals(one.sample().point(), other.sample().point());
    }

    private Answer withRepeats(Answer single) {
        Answer repeated = latest == null ? single : judge(latest);
        return isAt(repeated, single) ? repeated : single;
    }

    /** Returns whether one evaluation is feasible with some deviations to spare, and no repeats say otherwise. */
    private boolean isClear(Answer single, double deviations) {
        IntPredicate hasRoom = row -> deviations * limits.scatter(row) == 0
                || (!limits.isEquality(row)
                        && limits.excess(row, single.limited()[row], deviations * limits.scatter(row)) <= 0);
        return single.isFeasible()
                && withRepeats(single).isFeasible()
                && IntStream.range(0, simulated).allMatch(hasRoom);
    }

    /** Returns the answer that the means of some repeats give. */
    Answer judge(Repeats repeats) {
        Sample sample = repeats.typical(course.space());
        double[] limited = course.ranking().values(sample);
        double[] errors = new double[limited.length];
        int count = repeats.count();
        // Student's quantile, by the first term of its expansion about the normal one.
        double quantile = SHOWN * (1 + (SHOWN * SHOWN + 1) / (4 * (count - 1)));
        int unmet = simulated == 0 ? course.ranking().worstRow(limited) : -1;
        double worst = 0;
        for (int row = 0; row < simulated; row++) {
            limited[row] = repeats.mean(row + 1);
            // More repeats must not ask more of an equality than any method can aim at.
            errors[row] = repeats.deviation(row + 1)
                    / Math.sqrt(limits.isEquality(row) ? Math.min(count, FEWEST_REPEATS) : count);
            double excess = limits.excess(row, limited[row], quantile * errors[row])
                    / course.ranking().size(row);
            unmet = excess > worst ? row : unmet;
            worst = Math.max(worst, excess);
        }
        // A level that the caller gave may be that of roughness, which repeats do not average out.
        double deviation = repeats.deviation(0);
        double error =
                deviation > 0 ? deviation / Math.sqrt(count) : course.doubt().level();
        return new Answer(sample, repeats.mean(0), error > 0 ? error : 0, limited, errors, unmet);
    }

    /** Returns the answer that one evaluation gives, with any estimate that its method has made. */
    private Answer judge(Claim estimate) {
        Sample sample = Incumbent.leaderOf(estimate);
        Doubt doubt = course.doubt();
        double value = estimate.value();
        double error = estimate.standardError();
        if (Double.isNaN(value) && doubt.level() > 0 && course.outputs().objectiveCount() == 1) {
            // The lowest of N random values lies up to √(2 ln N) deviations below its mean. This allows for half of
            // that.
            double count = (double) course.evaluator().count();
            double luck = doubt.isRandom() ? Math.sqrt(StrictMath.log1p(count) / 2) : 0;
            value = sample.value() + luck * doubt.level();
            error = StrictMath.hypot(1, luck) * doubt.level();
        }
        double[] limited = course.ranking().values(sample);
        double[] errors = Vectors.of(limited.length, limits::scatter);
        int unmet = course.ranking().worstRow(limited);
        Claim.Means means = estimate.limited();
        // Pooled means may show what one evaluation cannot, unless that evaluation belies them.
        if (means != null && course.ranking().mayHold(sample) && areShownBy(means)) {
            System.arraycopy(means.values(), 0, limited, 0, simulated);
            System.arraycopy(means.errors(), 0, errors, 0, simulated);
            unmet = course.ranking().meetsCheap(sample.point()) ? -1 : unmet;
        }
        return new Answer(sample, value, Double.isNaN(value) ? value : error, limited, errors, unmet);
    }

    private boolean areShownBy(Claim.Means means) {
        return IntStream.range(0, simulated)
                .allMatch(row -> limits.excess(row, means.values()[row], SHOWN * means.errors()[row]) <= 0);
    }
}
