package dev.chorda.commonsmath;

import dev.chorda.CmaEs;
import java.util.List;
import java.util.Objects;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.optim.ConvergenceChecker;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.apache.commons.math3.random.RandomGenerator;
import org.hipparchus.random.MersenneTwister;
import org.jspecify.annotations.Nullable;

/** {@link dev.chorda.hipparchus.CmaEsOptimizer}, in place of Commons Math's {@code CMAESOptimizer}. */
public class CmaEsOptimizer extends ScalarOptimizer {
    /** Takes the recommended defaults. */
    public CmaEsOptimizer() {
        super(null, () -> new dev.chorda.hipparchus.CmaEsOptimizer());
    }

    /** Runs a method with any settings, and stops early if there is a checker and it says so. */
    public CmaEsOptimizer(CmaEs solver, @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker, () -> new dev.chorda.hipparchus.CmaEsOptimizer(solver, translate(checker)));
    }

    /** Takes the stock class's arguments. */
    public CmaEsOptimizer(
            int maxIterations,
            double stopFitness,
            boolean isActiveCma,
            int diagonalOnly,
            int checkFeasibleCount,
            RandomGenerator random,
            boolean generateStatistics,
            @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(
                checker,
                () -> new dev.chorda.hipparchus.CmaEsOptimizer(
                        maxIterations,
                        stopFitness,
                        isActiveCma,
                        diagonalOnly,
                        checkFeasibleCount,
                        seeds(random),
                        generateStatistics,
                        translate(checker)));
    }

    /** The delegate asks its generator only for the seed of each run. */
    @SuppressWarnings("serial")
    private static MersenneTwister seeds(RandomGenerator random) {
        Objects.requireNonNull(random, "the random generator is null");
        return new MersenneTwister(0) {
            @Override
            public long nextLong() {
                return random.nextLong();
            }
        };
    }

    private dev.chorda.hipparchus.CmaEsOptimizer strategy() {
        return (dev.chorda.hipparchus.CmaEsOptimizer) delegate;
    }

    /** Returns the step size of each generation so far. */
    public List<Double> getStatisticsSigmaHistory() {
        return strategy().getStatisticsSigmaHistory();
    }

    /** Returns the best value of each generation so far. */
    public List<Double> getStatisticsFitnessHistory() {
        return strategy().getStatisticsFitnessHistory();
    }

    /** Returns the mean of each generation so far. */
    public List<RealMatrix> getStatisticsMeanHistory() {
        return strategy().getStatisticsMeanHistory().stream().map(Fit::matrix).toList();
    }

    /** Returns the scaled axis lengths of each generation so far. */
    public List<RealMatrix> getStatisticsDHistory() {
        return strategy().getStatisticsDHistory().stream().map(Fit::matrix).toList();
    }

    /** The first standard deviation of each variable. The stock type serves as well. */
    public static final class Sigma extends CMAESOptimizer.Sigma {
        /** Copies the array. */
        public Sigma(double[] standardDeviations) {
            super(standardDeviations);
        }
    }

    /** The number of samples in a generation. The stock type serves as well. */
    public static final class PopulationSize extends CMAESOptimizer.PopulationSize {
        /** Takes a size of at least 2. */
        public PopulationSize(int size) {
            super(size);
        }
    }
}
