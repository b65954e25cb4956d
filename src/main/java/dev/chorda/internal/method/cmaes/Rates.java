package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;

/**
 * The weights and learning rates for a population size. Equation numbers are those of Hansen's tutorial (arXiv
 * 1604.00772); the rates for the covariance are from Akimoto and Hansen (2020), who fit them to its degrees of freedom.
 */
final class Rates {
    /** Over the published rate, which is cautious: this saves 5% of the evaluations and solves as much. */
    private static final double RANK_MU_BOOST = 1.4;

    /** The rates for one part of the covariance: c₁, c_μ, c_c, and the weights by rank, some of them negative. */
    record Learning(double rankOne, double rankMu, double cumulation, double[] weights) {}

    final int population;

    /** Whether the second half of a generation mirrors the first in the mean. */
    final boolean mirrored;

    /** Whether the samples are independent, and the covariance is learned as a whole at the tutorial's rates. */
    final boolean isPublished;

    /** The weights of the better half, which sum to 1. */
    final double[] parents;

    /** μ_eff. */
    final double effectiveParents;

    /** The variance of the mean's step under random selection. Mirror images cancel, so it is below 1/μ_eff. */
    final double stepVariance;

    final double stepCumulation;
    final double stepDamping;

    /** E‖N(0, I)‖. */
    final double expectedLength;

    final Learning correlation;
    final Learning diagonal;

    private final int n;
    private final boolean active;

    Rates(int n, int population, boolean active, boolean mirrored) {
        this(n, population, active, mirrored, false);
    }

    Rates(int n, int population, boolean active, boolean mirrored, boolean isPublished) {
        this.isPublished = isPublished;
        this.n = n;
        this.population = population;
        this.active = active;
        this.mirrored = mirrored;
        double[] raw = new double[population];
        Arrays.setAll(raw, k -> StrictMath.log((population + 1) / (2.0 * (k + 1)))); // (49)
        parents = normalized(Arrays.copyOf(raw, population / 2));
        effectiveParents = 1 / Vectors.dot(parents, parents);
        double chanceOfPair = !mirrored ? 0 : (population - population % 2) / (population * (population - 1.0));
        stepVariance = 1 / effectiveParents - chanceOfPair * (1 - 1 / effectiveParents);
        stepCumulation = (effectiveParents + 2) / (n + effectiveParents + 5); // (55)
        stepDamping = 1 + stepCumulation + 2 * Math.max(0, Math.sqrt((effectiveParents - 1) / (n + 1)) - 1);
        expectedLength = Math.sqrt(n) * (1 - 1 / (4.0 * n) + 1 / (21.0 * n * n));
        double[] worst = normalized(Arrays.copyOfRange(raw, parents.length, population));
        Vectors.scale(active ? 1 : 0, worst);
        correlation = isPublished ? tutorialLearning(worst) : learning((n + 1) / 2.0, worst, true);
        diagonal = isPublished ? new Learning(0, 0, 0, new double[population]) : learning(1, worst, false);
    }

    Rates doubled() {
        return new Rates(n, 2 * population, active, mirrored, isPublished);
    }

    private static double[] normalized(double[] weights) {
        Vectors.scale(1 / Vectors.sum(weights), weights);
        return weights;
    }

    private Learning learning(double freedomsPerVariable, double[] worst, boolean mustStayDefinite) {
        double rankOne = 1 / (2 * (freedomsPerVariable + 1) * StrictMath.pow(n + 1, 0.75) + effectiveParents / 2);
        double samples = effectiveParents + 1 / effectiveParents - 2 + population / (2.0 * (population + 5));
        double rankMu = Math.min(samples * rankOne * RANK_MU_BOOST, 1 - rankOne);
        return weighted(rankOne, rankMu, Math.sqrt(effectiveParents * rankOne) / 2, worst, mustStayDefinite);
    }

    private Learning tutorialLearning(double[] worst) {
        double mu = effectiveParents;
        double rankOne = 2 / (Vectors.square(n + 1.3) + mu); // (57)
        double rankMu = Math.min(1 - rankOne, 2 * (0.25 + mu + 1 / mu - 2) / (Vectors.square(n + 2) + mu)); // (58)
        return weighted(rankOne, rankMu, (4 + mu / n) / (n + 4 + 2 * mu / n), worst, true); // (56)
    }

    private Learning weighted(
            double rankOne, double rankMu, double cumulation, double[] worst, boolean mustStayDefinite) {
        double effectiveWorst = 1 / Vectors.dot(worst, worst);
        double negative = Math.min(1 + rankOne / rankMu, 1 + 2 * effectiveWorst / (effectiveParents + 2)); // (50), (51)
        if (mustStayDefinite) {
            negative = Math.min(negative, (1 - rankOne - rankMu) / (n * rankMu)); // (52)
        }
        double[] weights = Arrays.copyOf(parents, population);
        for (int k = 0; k < worst.length; k++) {
            weights[parents.length + k] = -negative * worst[k];
        }
        return new Learning(rankOne, rankMu, cumulation, weights);
    }
}
