package dev.chorda.internal.method;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;

/**
 * Refinement below the noise, for a method whose iterates scatter about the minimum (Polyak and Juditsky, 1992). It
 * proposes their average, with weights that grow along the run, so that an early drift is forgotten. The gap of the
 * average falls like 1/k even if the method's model of the curvature is poor.
 */
public final class TailAverage {
    /** The k-th iterate has a weight of about k to this power. */
    private static final double RECENCY = 2.0;

    /** The gap of an average of fewer is itself too uncertain to end on. */
    private static final int FEWEST_ITERATES = 4;

    /** In deviations: a difference of two noisy values that chance hardly ever explains. */
    private static final double CLEARLY_WORSE = 6;

    private final Context context;
    private final NoiseTracker tracker;
    private final long lastEvaluation;
    private final double[] average;
    private double meanGap;
    private int count;

    /** Times in a row that the average was worse than the iterate. Once may be bad luck. */
    private int setbacks;

    private boolean accurate;

    public TailAverage(Context context, NoiseTracker noise) {
        this.context = context;
        tracker = noise;
        lastEvaluation = context.evaluator().count() + noise.allowance();
        average = new double[context.dimension()];
    }

    /** Takes the next iterate, with the gap that the method predicted before stepping to it, and the noise in that. */
    public void add(Sample iterate, double predictedGap, double noise) {
        double weight = (1 + RECENCY) / (++count + RECENCY);
        Vectors.addScaled(weight, Vectors.plus(iterate.point(), -1, average), average);
        meanGap += weight * (predictedGap - meanGap);
        Sample centre = count == 1 ? iterate : context.evaluator().evaluate(average);

        if (centre.value() <= iterate.value() + CLEARLY_WORSE * noise
                && context.ranking().mayHold(centre)) {
            context.claim(Claim.at(centre, count == 1 ? Double.NaN : centre.value(), noise));
            setbacks = 0;
        } else if (++setbacks > 1) { // The iterates are still travelling, or the valley is curved.
            if (context.ranking().mayHold(iterate)) {
                context.claim(Claim.at(iterate));
            }
            count = 0;
        }
        accurate = count >= FEWEST_ITERATES && meanGap / count <= tracker.wantedGap(noise, iterate.value());
    }

    public boolean isFinished() {
        return accurate || context.evaluator().count() >= lastEvaluation;
    }
}
