package dev.chorda.hipparchus;

import dev.chorda.Constraint;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.ConstraintOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.hipparchus.optim.nonlinear.vector.constrained.TwiceDifferentiableFunction;
import org.jspecify.annotations.Nullable;

/**
 * Any of Chorda's optimizers that is a {@link ConstraintOptimizer}. The constraints of one call all apply. Each of
 * Hipparchus's three kinds stays until a later call gives that kind, and a call with a {@link LambdaConstraint}
 * replaces all.
 */
public abstract class ConstrainedOptimizer extends ConstraintOptimizer implements ResultProvider {
    private final Bridge bridge = new Bridge();
    private final Solver solver;
    private final boolean simulatesConstraints;
    private @Nullable MultivariateFunction objective;
    private List<OptimizationData> constraintData = List.of();
    private GoalType goal = GoalType.MINIMIZE;
    private int iterationCount;

    /** Takes whether nonlinear constraints are evaluated with the objective, as part of one simulation. */
    ConstrainedOptimizer(Solver solver, boolean simulatesConstraints) {
        this.solver = solver;
        this.simulatesConstraints = simulatesConstraints;
        super.parseOptimizationData(MaxEval.unlimited());
    }

    @Override
    protected void parseOptimizationData(OptimizationData... given) {
        OptimizationData[] data = SqpProblems.expand(given, getStartPoint());
        bridge.parse(data);
        super.parseOptimizationData(data);
        for (OptimizationData item : data) {
            if (item instanceof ObjectiveFunction function) {
                objective = function.getObjectiveFunction();
            } else if (item instanceof GoalType type) {
                goal = type;
            }
        }
        constraintData = Constraints.among(data, constraintData);
    }

    @Override
    protected LagrangeSolution doOptimize() {
        if (objective == null) {
            throw Errors.invalid("there is no objective; pass an ObjectiveFunction");
        }
        double[] start = start(objective);
        Problem.Builder problem = Bridge.problem(start, getLowerBound(), getUpperBound());
        List<Constraint> all = Constraints.translate(constraintData, start, !simulatesConstraints);
        Predicate<Constraint> isSimulated = constraint -> simulatesConstraints && !constraint.isLinear();
        List<Constraint> simulated = all.stream().filter(isSimulated).toList();
        all.stream().filter(isSimulated.negate()).forEach(problem::constraint);
        iterationCount = 0;
        RunOptions.Builder options =
                RunOptions.builder().onIteration(progress -> iterationCount = (int) progress.iterations());
        problem.simulation(
                counted(Simulation.of(objective, simulated), options),
                simulated.stream()
                        .flatMapToDouble(c -> Arrays.stream(c.lower()))
                        .toArray(),
                simulated.stream()
                        .flatMapToDouble(c -> Arrays.stream(c.upper()))
                        .toArray());
        problem.blackBoxNames(
                simulated.stream().flatMap(ConstrainedOptimizer::rowNames).toArray(String[]::new));
        if (goal == GoalType.MAXIMIZE) {
            problem.maximize();
        }
        Result result = bridge.run(solver, problem, options, getMaxEvaluations(), getMaxIterations(), false);
        RealVector multipliers = multipliers(result, all, isSimulated);
        return new LagrangeSolution(
                new ArrayRealVector(result.point()),
                SqpProblems.exist() ? multipliers.append(boundMultipliers(result)) : multipliers,
                result.value());
    }

    /**
     * Returns what the stock class appends from version 5.0: for each variable, the multipliers of x ≥ lower and of -x
     * ≥ -upper, where those are finite. They are NaN where the run has none, as for a fixed variable.
     */
    private RealVector boundMultipliers(Result result) {
        double[] lower = getLowerBound();
        double[] upper = getUpperBound();
        double[] net = result.boundMultipliers().orElse(null);
        DoubleStream.Builder entries = DoubleStream.builder();
        for (int i = 0; lower != null && upper != null && i < lower.length; i++) {
            double price = net == null || lower[i] == upper[i] ? Double.NaN : net[i];
            double pressure = goal == GoalType.MAXIMIZE ? -price : price;
            if (Double.isFinite(lower[i])) {
                entries.add(pressure <= 0 ? 0 : price);
            }
            if (Double.isFinite(upper[i])) {
                entries.add(pressure >= 0 ? 0 : -price);
            }
        }
        return new ArrayRealVector(entries.build().toArray(), false);
    }

    private static Stream<String> rowNames(Constraint constraint) {
        String name = constraint.name();
        int rows = constraint.lower().length;
        return IntStream.range(0, rows).mapToObj(row -> name.isEmpty() || rows == 1 ? name : name + "[" + row + "]");
    }

    /** Without a guess, the stock classes start from the origin of an objective that knows its dimension. */
    private double[] start(MultivariateFunction function) {
        if (getStartPoint() != null) {
            return getStartPoint();
        }
        if (!(function instanceof TwiceDifferentiableFunction sized)) {
            throw Errors.invalid("there is no start point; pass an InitialGuess");
        }
        double[] origin = new double[sized.dim()];
        double[] lower = getLowerBound();
        double[] upper = getUpperBound();
        boolean bounded = lower != null && lower.length == origin.length && upper.length == origin.length;
        return bounded ? Bridge.clamped(origin, lower, upper) : origin;
    }

    private Function<double[], double[]> counted(Simulation simulation, RunOptions.Builder options) {
        if (bridge.mayEvaluateElsewhere()) { // Hipparchus's counter is not thread-safe.
            options.onEvaluation(evaluation -> Bridge.follow(evaluations, evaluation.number()));
            return simulation;
        }
        return x -> {
            incrementEvaluationCount();
            return simulation.apply(x);
        };
    }

    /** The core lists the simulated constraints' multipliers first. They are NaN if the run ended before it had any. */
    private static ArrayRealVector multipliers(Result result, List<Constraint> all, Predicate<Constraint> isSimulated) {
        double[] ordered = new double[rows(all, constraint -> true)];
        Arrays.fill(ordered, Double.NaN);
        result.multipliers().filter(found -> found.length >= ordered.length).ifPresent(found -> {
            // Any constraints that a ProblemSetup added come last, and are left out.
            int[] next = {0, rows(all, isSimulated)};
            int row = 0;
            for (Constraint constraint : all) {
                for (int k = 0; k < constraint.lower().length; k++) {
                    ordered[row++] = found[next[isSimulated.test(constraint) ? 0 : 1]++];
                }
            }
        });
        return new ArrayRealVector(ordered, false);
    }

    private static int rows(List<Constraint> constraints, Predicate<Constraint> counts) {
        return constraints.stream()
                .filter(counts)
                .mapToInt(c -> c.lower().length)
                .sum();
    }

    @Override
    public int getIterations() {
        return iterationCount;
    }

    @Override
    public final Result getResult() {
        return bridge.result();
    }

    /** The objective, then each constraint, at one point. It is serializable whenever they are. */
    @SuppressWarnings("serial")
    private record Simulation(
            MultivariateFunction objective, List<Function<double[], double[]>> constraints, int[] rows)
            implements Function<double[], double[]>, Serializable {
        static Simulation of(MultivariateFunction objective, List<Constraint> constraints) {
            return new Simulation(
                    objective,
                    new ArrayList<>(
                            constraints.stream().map(Constraint::function).toList()),
                    constraints.stream().mapToInt(c -> c.lower().length).toArray());
        }

        @Override
        public double[] apply(double[] x) {
            double[] outputs = new double[1 + Arrays.stream(rows).sum()];
            outputs[0] = objective.value(rows.length == 0 ? x : x.clone());
            int next = 1;
            for (int block = 0; block < rows.length && Double.isFinite(outputs[0]); block++) {
                double[] values = constraints.get(block).apply(x.clone());
                if (values.length != rows[block]) {
                    throw Errors.invalid("a constraint returned " + values.length + " values, but has " + rows[block]
                            + " pairs of limits");
                }
                System.arraycopy(values, 0, outputs, next, values.length);
                next += values.length;
            }
            return outputs;
        }
    }
}
