package dev.chorda.internal.difference;

import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;

/**
 * Refinement below the noise, for a method whose iterates scatter about the minimum (Polyak and Juditsky, 1992). It
 * nominates their average, with weights that grow along the run, so that an early drift is forgotten. The gap of the
 * average falls like 1/k even if the method's model of the curvature is poor.
 */
public final class TailAverage {
    /** The k-th iterate has a weight of about k to this power. */
    private static final double RECENCY = 2.0;

    /** Refinement ends once it has cost this many evaluations for each variable. */
    public static final int EVALUATIONS_PER_VARIABLE = 1000;

    private static final int FEWEST_ITERATES = 4;

    private final Evaluator evaluator;
    private final long firstEvaluation;
    private final double[] average;
    private double meanGap;
    private int count;

    /** Times in a row that the average was worse than the iterate. Once may be bad luck. */
    private int setbacks;

    private boolean accurate;

    public TailAverage(Evaluator evaluator) {
        this.evaluator = evaluator;
        firstEvaluation = evaluator.ledger().evaluations();
        average = new double[evaluator.dimension()];
    }

    /** Makes a sample the answer, with its own value as the estimate. */
    public static void nominate(Evaluator evaluator, Sample sample, double noise) {
        evaluator.nominate(sample);
        evaluator.findings().recordEstimate(sample.value(), noise);
    }

    /** Makes the best sample the answer again, since the noise has turned out to be gone. */
    public static void withdraw(Evaluator evaluator) {
        evaluator.nominateBest();
        evaluator.findings().recordNoiseLevel(evaluator.settings().noiseLevel());
        evaluator.findings().recordEstimate(Double.NaN, Double.NaN);
    }

    /** Takes the next iterate, with the gap that the method predicted before stepping to it, and the noise in that. */
    public void add(Sample iterate, double predictedGap, double noise) {
        double weight = (1 + RECENCY) / (++count + RECENCY);
        Vectors.addScaled(weight, Vectors.plus(iterate.point(), -1, average), average);
        meanGap += weight * (predictedGap - meanGap);
        Sample centre = count == 1 ? iterate : evaluator.evaluate(average);
        double level = evaluator.findings().noiseLevel();
        if (centre.value() <= iterate.value() + 6 * noise && evaluator.isFeasible(centre)) {
            nominate(evaluator, centre, level);
            setbacks = 0;
        } else if (++setbacks > 1) { // The iterates are still travelling, or the valley is curved.
            if (evaluator.isFeasible(iterate)) {
                nominate(evaluator, iterate, level);
            }
            count = 0;
        }
        accurate = count >= FEWEST_ITERATES
                && meanGap / count <= evaluator.settings().refinement() * noise;
    }

    public boolean isFinished() {
        long spent = evaluator.ledger().evaluations() - firstEvaluation;
        return accurate || spent >= (long) EVALUATIONS_PER_VARIABLE * average.length;
    }
}
