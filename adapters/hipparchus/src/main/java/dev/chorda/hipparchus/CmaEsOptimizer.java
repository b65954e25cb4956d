package dev.chorda.hipparchus;

import dev.chorda.CmaEs;
import dev.chorda.Problem;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.optim.ConvergenceChecker;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.random.RandomGenerator;
import org.hipparchus.util.MathUtils;
import org.jspecify.annotations.Nullable;

/**
 * CMA-ES, in place of Hipparchus's {@link CMAESOptimizer}. It suits functions with kinks, plateaus, many local minima
 * or discrete variables. Bounds, {@link Sigma} and {@link PopulationSize} are optional, and the stock class's two
 * types of those names serve as well. Like the stock class, it returns its best when {@code MaxEval} is spent.
 *
 * <pre>{@code
 * PointValuePair best = new CmaEsOptimizer().optimize(
 *         new ObjectiveFunction(f), new InitialGuess(start), GoalType.MINIMIZE, new MaxEval(50_000));
 * }</pre>
 */
public class CmaEsOptimizer extends ScalarOptimizer {
    /** The stock class records its axis lengths times this. */
    private static final double AXIS_HISTORY_FACTOR = 1e5;

    private final CmaEs solver;
    private final BiConsumer<CmaEs.Builder, RunOptions.Builder> setup;
    private final List<Double> sigmaHistory = new ArrayList<>();
    private final List<RealMatrix> meanHistory = new ArrayList<>();
    private final List<Double> fitnessHistory = new ArrayList<>();
    private final List<RealMatrix> axisHistory = new ArrayList<>();
    private double @Nullable [] sigma;
    private int populationSize;

    /** Takes the recommended defaults: seeded, with restarts until one confirms the best minimum. */
    public CmaEsOptimizer() {
        this(CmaEs.builder().build());
    }

    /** Runs a method with any settings. A {@link Sigma} or a {@link PopulationSize} overrides the method's own. */
    public CmaEsOptimizer(CmaEs solver) {
        this(solver, null);
    }

    /** Runs a method with any settings, and stops early if there is a checker and it says so. */
    public CmaEsOptimizer(CmaEs solver, @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker);
        this.solver = Objects.requireNonNull(solver, "the solver is null");
        setup = (method, options) -> {};
    }

    /**
     * Takes the stock class's arguments. It does not restart, nor refine below the noise unless a {@link RunSetup}
     * asks.
     *
     * @param maxIterations the number of generations after which it returns
     * @param stopFitness it returns at a value at least this good; 0 means none
     * @param isActiveCma whether the worst samples take variance away from a full covariance
     * @param diagonalOnly 1 keeps the covariance diagonal, and a larger number does so for that many generations
     * @param checkFeasibleCount how often to draw a sample again that is outside the bounds; here none ever is
     * @param random gives the seed of each run
     * @param generateStatistics whether to fill the four histories
     * @param checker may be null
     */
    public CmaEsOptimizer(
            int maxIterations,
            double stopFitness,
            boolean isActiveCma,
            int diagonalOnly,
            int checkFeasibleCount,
            RandomGenerator random,
            boolean generateStatistics,
            @Nullable ConvergenceChecker<PointValuePair> checker) {
        super(checker);
        Objects.requireNonNull(random, "the random generator is null");
        solver = CmaEs.builder().build();
        setup = (method, options) -> {
            method.maxRestarts(0)
                    .activeUpdate(isActiveCma || diagonalOnly == 1)
                    .diagonalGenerations(diagonalOnly == 1 ? Integer.MAX_VALUE : Math.max(0, diagonalOnly));
            options.noRefinement().seed(random.nextLong()).stopWhen(progress -> progress.iterations() >= maxIterations);
            if (stopFitness != 0) {
                options.targetValue(stopFitness);
            }
            if (generateStatistics) {
                method.onGeneration(this::record);
            }
        };
    }

    @Override
    protected void parseOptimizationData(OptimizationData... data) {
        super.parseOptimizationData(data);
        for (OptimizationData item : data) {
            if (item instanceof CMAESOptimizer.Sigma given) {
                sigma = given.getSigma();
            } else if (item instanceof CMAESOptimizer.PopulationSize given) {
                populationSize = given.getPopulationSize();
            }
        }
    }

    @Override
    Solver solver(int dimension, RunOptions.Builder options) {
        CmaEs.Builder method = solver.toBuilder();
        if (sigma != null) {
            checkSigma(sigma, dimension);
            method.firstSteps(sigma);
        }
        if (populationSize > 0) {
            method.populationSize(populationSize);
        }
        setup.accept(method, options);
        return method.build();
    }

    /** A variable whose sigma is 0 keeps its start, as in the stock class. */
    @Override
    void constrain(Problem.Builder problem) {
        double[] start = getStartPoint();
        if (sigma == null || sigma.length != start.length) {
            return;
        }
        SimpleBounds none = SimpleBounds.unbounded(start.length);
        double[] lower =
                Objects.requireNonNullElse(getLowerBound(), none.getLower()).clone();
        double[] upper =
                Objects.requireNonNullElse(getUpperBound(), none.getUpper()).clone();
        for (int i = 0; i < start.length; i++) {
            if (sigma[i] == 0) {
                lower[i] = start[i];
                upper[i] = start[i];
            }
        }
        Errors.checked(() -> problem.bounds(lower, upper));
    }

    private void checkSigma(double[] steps, int dimension) {
        MathUtils.checkDimension(steps.length, dimension);
        double[] lower = getLowerBound();
        double[] upper = getUpperBound();
        for (int i = 0; lower != null && upper != null && i < dimension; i++) {
            double width = upper[i] - lower[i];
            if (width > 0 && steps[i] > width) {
                throw new MathIllegalArgumentException(LocalizedCoreFormats.OUT_OF_RANGE_SIMPLE, steps[i], 0, width);
            }
        }
    }

    @Override
    boolean returnsBestOnBudget() {
        return true;
    }

    private void record(CmaEs.Generation generation) {
        sigmaHistory.add(generation.stepSize());
        meanHistory.add(MatrixUtils.createRowRealMatrix(generation.mean()));
        fitnessHistory.add(getGoalType() == GoalType.MAXIMIZE ? -generation.bestValue() : generation.bestValue());
        axisHistory.add(MatrixUtils.createRowRealMatrix(generation.axisLengths())
                .scalarMultiply(AXIS_HISTORY_FACTOR / generation.stepSize()));
    }

    /** Returns the step size of each generation. As in the stock class, the histories grow from run to run. */
    public List<Double> getStatisticsSigmaHistory() {
        return sigmaHistory;
    }

    /** Returns the mean of each generation, as a row. */
    public List<RealMatrix> getStatisticsMeanHistory() {
        return meanHistory;
    }

    /** Returns the best value of each generation; negated when maximizing, as in the stock class. */
    public List<Double> getStatisticsFitnessHistory() {
        return fitnessHistory;
    }

    /** Returns the lengths of each generation's principal axes, over the step size and times 1e5, as a row. */
    public List<RealMatrix> getStatisticsDHistory() {
        return axisHistory;
    }

    /** The first standard deviation of each variable: about a third of the distance at which the optimum may lie. */
    public static final class Sigma extends CMAESOptimizer.Sigma {
        /** Copies the array. */
        public Sigma(double[] standardDeviations) {
            super(standardDeviations);
        }
    }

    /** The number of samples in a generation. More of them see past more local minima, and cost more. */
    public static final class PopulationSize extends CMAESOptimizer.PopulationSize {
        /** Takes a size of at least 2. */
        public PopulationSize(int size) {
            super(size);
        }
    }
}
