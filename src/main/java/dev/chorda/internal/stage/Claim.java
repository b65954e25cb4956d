package dev.chorda.internal.stage;

import dev.chorda.internal.problem.Sample;
import org.jspecify.annotations.Nullable;

/**
 * What a stage tells its run. What it leaves out stands as it was. The run decides what becomes of it.
 *
 * @param leader the point that the stage would answer with, which need not be the lowest; null to leave it
 * @param value an estimate of the noise-free value there; NaN if the stage has none that luck has not biased
 * @param multipliers of the black-box constraints, then of the cheap ones; none to disown the earlier ones
 * @param test a stopping test that the stage has met, although it goes on
 * @param limited null if the stage has only the leader's own values
 */
public record Claim(
        @Nullable Sample leader,
        double value,
        double standardError,
        double @Nullable [] multipliers,
        @Nullable Test test,
        @Nullable Means limited) {
    /** Estimates of the black-box constraints at the leader, from the evaluations around it, with their standard errors. */
    public record Means(double[] values, double[] errors) {}

    /**
     * A test that was met at a point. The run takes a second look there if the ending claims a minimum.
     *
     * @param resolution for each coordinate, a move that the caller does not care about; null if they gave none
     */
    public record Test(Ending ending, Sample at, double @Nullable [] resolution) {}

    /** Says that the lowest sample leads, now and as it improves. */
    public static final Claim LOWEST = at(Sample.unevaluated(new double[0]));

    /** Says that the multipliers no longer hold. */
    public static final Claim UNPRICED = pricing(new double[0]);

    public static Claim at(Sample leader) {
        return at(leader, Double.NaN, Double.NaN);
    }

    public static Claim at(Sample leader, double value, double standardError) {
        return new Claim(leader, value, standardError, null, null, null);
    }

    /** It keeps the array. */
    public static Claim pricing(double[] multipliers) {
        return new Claim(null, Double.NaN, Double.NaN, multipliers, null, null);
    }

    public static Claim meeting(Test test) {
        return new Claim(null, Double.NaN, Double.NaN, null, test, null);
    }

    /** Returns this claim with estimates of the limits at its leader. It keeps the arrays. */
    public Claim pooling(double[] means, double[] errors) {
        return new Claim(leader, value, standardError, multipliers, test, new Means(means, errors));
    }

    /** Returns whether it leaves the choice of the leader to the ranking. */
    public boolean isLowest() {
        return leader != null && leader.number() == 0 && leader.point().length == 0;
    }
}
