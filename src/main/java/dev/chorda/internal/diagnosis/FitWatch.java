package dev.chorda.internal.diagnosis;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Ends a fit to many measurements that creeps along a valley which the data do not determine. With s² = χ²/(m - n), a gain
 * of s² is a move of one standard error. When the steps have gained far less for a while, it takes a Jacobian, and ends
 * the fit if Gauss-Newton promises less than that too (Bates and Watts, 1981). A fit that converges quickly is left to
 * reach all its digits, and so is one whose residuals do not look like noise.
 */
public final class FitWatch implements Checkup {
    /** With fewer degrees of freedom, and fewer than two for each parameter, s² says little and may be no noise at all. */
    private static final int LEAST_FREEDOM = 20;

    /** In gradients: the evaluations over which a gain is judged. */
    private static final int STRETCH = 2;

    /** Of s²: a gain over a stretch that is a creep, and one that shows the fit to be ending by itself. */
    private static final double CREEP = 0.1;

    private static final double ENDING = 1e-5;

    /** A fit that converges gains less than this share of what it gained in the stretch before. */
    private static final double CONVERGING = 0.02;

    /** In the parameters' own sizes: how far Gauss-Newton's promise may reach. */
    private static final double REACH = 10;

    /** In standard errors: a correlation between neighbouring residuals that chance does not explain. */
    private static final double CORRELATED = 3;

    private final Context context;
    private final Handover from;
    private long stretch;
    private long mark;
    private double markedValue = Double.NaN;
    private double lastGain = Double.POSITIVE_INFINITY;

    public FitWatch(Context context, Handover from) {
        this.context = context;
        this.from = from;
        stretch = STRETCH * (context.dimension() + 1L);
        mark = context.evaluator().count();
    }

    @Override
    public @Nullable Verdict afterIteration() {
        Sample fit = context.leader();
        int freedom = fit.responses().length - context.dimension();
        if (context.evaluator().count() < mark + stretch
                || freedom < Math.max(LEAST_FREEDOM, 2 * context.dimension())) {
            return null;
        }
        double variance = fit.value() / freedom;
        double gain = markedValue - fit.value();
        boolean creeps = lastGain < CREEP * variance
                && gain < CREEP * variance
                && gain > Math.max(ENDING * variance, CONVERGING * lastGain);
        if (creeps && !from.noise().isPresent() && areUncorrelated(fit.responses())) {
            SecondLook look = new SecondLook(context, from.at(fit));
            if (look.promiseOfFit(variance / (REACH * REACH)) < variance) {
                look.claimDerivatives();
                return new Verdict(from.at(context.leader())
                        .ending(Ending.COMPLETE, "what is left to gain is within the fit's own standard errors"));
            }
            stretch *= 2;
        }
        lastGain = Double.isNaN(gain) ? Double.POSITIVE_INFINITY : gain;
        markedValue = fit.value();
        mark = context.evaluator().count();
        return null;
    }

    /** Where the model still misses the data, neighbouring residuals agree, and s² is no variance (Durbin and Watson, 1950). */
    private static boolean areUncorrelated(double[] residuals) {
        double neighbours =
                Vectors.dot(residuals, Arrays.copyOfRange(residuals, 1, residuals.length), residuals.length - 1);
        return neighbours < CORRELATED * Vectors.dot(residuals, residuals) / Math.sqrt(residuals.length);
    }
}
