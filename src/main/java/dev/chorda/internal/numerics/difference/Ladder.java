package dev.chorda.internal.numerics.difference;

import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.evaluation.Dispatch;
import dev.chorda.internal.stage.Context;

/**
 * The differences of one run. They begin with a cheap scheme and the textbook intervals. When progress stops they climb
 * to a more accurate one, from forward to central to four-point, and fit their intervals to the noise.
 */
public final class Ladder {
    /** Fitting the intervals doubles the cost of a gradient, so under noise it is done once in this many. */
    private static final int ADAPTATION_PERIOD = 4;

    private final Differences differences;
    private final boolean refitsToRoughness;
    private long untilAdaptation = Long.MAX_VALUE;

    public Ladder(Differences differences) {
        this(differences, true);
    }

    /** Takes whether intervals are fitted again and again to noise that repeats, as they are to random noise. */
    public Ladder(Differences differences, boolean refitsToRoughness) {
        this.refitsToRoughness = refitsToRoughness;
        this.differences = differences;
    }

    public Stencil stencil() {
        return differences.stencil();
    }

    /** Moves to the next more accurate scheme, and returns false if there is none. */
    public boolean climb(double[] point) {
        Stencil next = stencil().refined();
        boolean moves = next != stencil();
        differences.use(next, point);
        readapt();
        return moves;
    }

    /** Moves on from a one-sided scheme, whose bias hides short steps and which noise soon swamps. */
    public void climbToCentral(double[] point) {
        if (!stencil().isCentred()) {
            climb(point);
        }
        readapt();
    }

    /** Has the next derivatives fit their intervals. */
    public void readapt() {
        untilAdaptation = 0;
    }

    public boolean isAdaptationDue() {
        return untilAdaptation <= 0;
    }

    /** Counts one set of derivatives, and returns whether its intervals are to be fitted. */
    public boolean takeAdaptation(boolean refits) {
        if (untilAdaptation-- > 0) {
            return false;
        }
        untilAdaptation = refits ? ADAPTATION_PERIOD - 1 : Long.MAX_VALUE;
        return true;
    }

    /** Has free workers begin the differences at a trial point, while its own value is still out. */
    public void anticipate(Context context, double[] trial) {
        Dispatch busy = context.evaluator().dispatch();
        if (busy != null) {
            double[] point = trial.clone();
            context.space().clamp(point);
            busy.fillFrom(differences.pointsAt(point));
        }
    }

    /** Differentiates at a point where the function has these values and this noise. */
    public Partial[] at(double[] point, double[] values, Noise noise) {
        return takeAdaptation(noise.isReal() && (refitsToRoughness || noise.kind() == Noise.Kind.RANDOM))
                ? differences.adaptAt(point, values, noise)
                : differences.at(point, values);
    }
}
