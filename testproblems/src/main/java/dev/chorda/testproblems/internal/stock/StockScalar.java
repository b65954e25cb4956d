package dev.chorda.testproblems.internal.stock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.PowellOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.hipparchus.random.MersenneTwister;

/**
 * A stock optimizer with what it needs beyond a function and a start. Fixed variables are taken out, since BOBYQA
 * stops at once on them, and the two methods that refuse bounds see the function at the nearest point of the box.
 * First steps are 1 and tolerances are tight, as for the other published solvers that Chorda is compared with.
 */
final class StockScalar extends MultivariateOptimizer {
    enum Method {
        BOBYQA,
        CMAES,
        POWELL,
        NELDER_MEAD
    }

    private static final double FIRST_STEP = 1;
    private static final double FINAL_RADIUS = 1e-10;
    private static final double RELATIVE_TOLERANCE = 1e-14;
    private static final double ABSOLUTE_TOLERANCE = 1e-20;

    private final Method method;
    private long seed = 1;

    @SuppressWarnings("NullAway") // Hipparchus takes null for no checker.
    StockScalar(Method method) {
        super(null);
        this.method = method;
    }

    @Override
    protected void parseOptimizationData(OptimizationData... data) {
        super.parseOptimizationData(data);
        for (OptimizationData item : data) {
            if (item instanceof Seed given) {
                seed = given.value();
            }
        }
    }

    @Override
    protected PointValuePair doOptimize() {
        double[] start = getStartPoint();
        SimpleBounds box = getLowerBound() == null
                ? SimpleBounds.unbounded(start.length)
                : new SimpleBounds(getLowerBound(), getUpperBound());
        double[] lower = box.getLower();
        double[] upper = box.getUpper();
        int[] free = IntStream.range(0, start.length)
                .filter(j -> lower[j] < upper[j])
                .toArray();
        UnaryOperator<double[]> toUser = z -> {
            double[] x = start.clone();
            for (int k = 0; k < free.length; k++) {
                x[free[k]] = Math.max(lower[free[k]], Math.min(upper[free[k]], z[k]));
            }
            return x;
        };
        List<OptimizationData> data = new ArrayList<>(List.of(
                new ObjectiveFunction(z -> computeObjectiveValue(toUser.apply(z))),
                new InitialGuess(select(start, free)),
                new MaxEval(getMaxEvaluations()),
                getGoalType()));
        MultivariateOptimizer stock = setUp(select(lower, free), select(upper, free), data);
        PointValuePair answer = stock.optimize(data.toArray(new OptimizationData[0]));
        return new PointValuePair(toUser.apply(answer.getPoint()), answer.getValue());
    }

    @SuppressWarnings("NullAway") // Hipparchus takes null for no checker.
    private MultivariateOptimizer setUp(double[] lower, double[] upper, List<OptimizationData> data) {
        int n = lower.length;
        double[] steps = IntStream.range(0, n)
                .mapToDouble(j -> Math.min(FIRST_STEP, (upper[j] - lower[j]) / 3))
                .toArray();
        return switch (method) {
            case BOBYQA -> {
                data.add(new SimpleBounds(lower, upper));
                yield new BOBYQAOptimizer(2 * n + 1, FIRST_STEP, FINAL_RADIUS);
            }
            case CMAES -> {
                data.add(new SimpleBounds(lower, upper));
                data.add(new CMAESOptimizer.Sigma(steps));
                data.add(new CMAESOptimizer.PopulationSize(4 + (int) (3 * StrictMath.log(n))));
                yield new CMAESOptimizer(Integer.MAX_VALUE, 0, true, 0, 0, new MersenneTwister(seed), false, null);
            }
            case POWELL -> new PowellOptimizer(RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE);
            case NELDER_MEAD -> {
                data.add(new NelderMeadSimplex(steps));
                yield new SimplexOptimizer(RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE);
            }
        };
    }

    private static double[] select(double[] values, int[] indices) {
        return Arrays.stream(indices).mapToDouble(j -> values[j]).toArray();
    }
}
