package dev.chorda.hipparchus;

import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.ConstraintOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.TwiceDifferentiableFunction;
import org.jspecify.annotations.Nullable;

/** Takes Hipparchus 5.0's {@code SQPProblem} apart, by reflection, since earlier versions do not have it. */
final class SqpProblems {
    private static final @Nullable Class<?> TYPE = find("SQPProblem");

    private SqpProblems() {}

    private static @Nullable Class<?> find(String name) {
        Class<?> neighbour = ConstraintOptimizer.class;
        try {
            return Class.forName(neighbour.getPackageName() + "." + name, false, neighbour.getClassLoader());
        } catch (ClassNotFoundException earlierVersion) {
            return null;
        }
    }

    /** Returns whether the Hipparchus at hand has them, which is so from version 5.0. */
    static boolean exist() {
        return TYPE != null;
    }

    static boolean isOne(@Nullable OptimizationData item) {
        return TYPE != null && TYPE.isInstance(item);
    }

    /**
     * Returns the data with each such problem followed by its objective and its constraints. Its bounds yield to any
     * that the call gives later. The stock class takes a start outside them, so one is moved inside.
     */
    static OptimizationData[] expand(OptimizationData[] data, double @Nullable [] earlierStart) {
        List<OptimizationData> expanded = new ArrayList<>();
        double[] start = earlierStart;
        SimpleBounds own = null;
        for (OptimizationData item : data) {
            expanded.add(item);
            if (TYPE != null && isOne(item)) {
                own = addParts(TYPE, item, expanded);
            } else if (item instanceof InitialGuess guess) {
                start = guess.getInitialGuess();
            } else if (item instanceof SimpleBounds) {
                own = null;
            }
        }
        if (own != null && start != null && start.length == own.getLower().length) {
            expanded.add(new InitialGuess(Bridge.clamped(start, own.getLower(), own.getUpper())));
        }
        return expanded.toArray(OptimizationData[]::new);
    }

    /** Returns the problem's bounds, or null if it has none. */
    private static @Nullable SimpleBounds addParts(Class<?> type, Object problem, List<OptimizationData> data) {
        try {
            var objective = (TwiceDifferentiableFunction) part("SQPObj", type, problem);
            data.add(new ObjectiveFunction(objective));
            if ((Boolean) type.getMethod("hasEquality").invoke(problem)) {
                data.add((OptimizationData) part("SQPEq", type, problem));
            }
            if ((Boolean) type.getMethod("hasInequality").invoke(problem)) {
                data.add((OptimizationData) part("SQPIneq", type, problem));
            }
            SimpleBounds none = SimpleBounds.unbounded(objective.dim());
            if (!(Boolean) type.getMethod("hasBounds").invoke(problem)) {
                data.add(0, none); // It lifts those of earlier calls only.
                return null;
            }
            var lower = (double[]) type.getMethod("getBoundsLB").invoke(problem);
            var upper = (double[]) type.getMethod("getBoundsUB").invoke(problem);
            var bounds =
                    new SimpleBounds(lower == null ? none.getLower() : lower, upper == null ? none.getUpper() : upper);
            data.add(bounds);
            return bounds;
        } catch (ReflectiveOperationException e) {
            if (e instanceof InvocationTargetException && e.getCause() instanceof RuntimeException own) {
                throw own;
            }
            throw Errors.invalid("this version's SQPProblem cannot be read (" + e + "); pass its parts one by one");
        }
    }

    private static Object part(String name, Class<?> type, Object problem) throws ReflectiveOperationException {
        return Class.forName(type.getPackageName() + "." + name, true, type.getClassLoader())
                .getConstructor(type)
                .newInstance(problem);
    }
}
