package dev.chorda.hipparchus;

import dev.chorda.Constraint;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.linear.LinearConstraintSet;
import org.hipparchus.optim.nonlinear.vector.constrained.EqualityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.InequalityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearBoundedConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearEqualityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearInequalityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.VectorDifferentiableFunction;

/** Turns Hipparchus's constraints into the core's. */
final class Constraints {
    /** Only these very classes are linear: a subclass may override the value, and leave the matrix as a dummy. */
    private static final List<Class<?>> LINEAR =
            List.of(LinearEqualityConstraint.class, LinearInequalityConstraint.class, LinearBoundedConstraint.class);

    private Constraints() {}

    /** Serializable whenever the function is, so that a backend can ship it. */
    @SuppressWarnings("serial")
    record Vector(MultivariateVectorFunction function) implements Function<double[], double[]>, Serializable {
        Vector {
            Objects.requireNonNull(function, "the constraint's function is null");
        }

        @Override
        public double[] apply(double[] x) {
            return function.value(x);
        }
    }

    /** Serializable whenever the function is. */
    @SuppressWarnings("serial")
    record Scalar(MultivariateFunction function) implements MultivariateVectorFunction, Serializable {
        Scalar {
            Objects.requireNonNull(function, "the constraint's function is null");
        }

        @Override
        public double[] value(double[] x) {
            return new double[] {function.value(x)};
        }
    }

    /** The stock classes call this form of {@code value}, so it is the one that a subclass is sure to override. */
    @SuppressWarnings("serial")
    private record Stock(VectorDifferentiableFunction function) implements Function<double[], double[]>, Serializable {
        @Override
        public double[] apply(double[] x) {
            return function.value(new ArrayRealVector(x, false)).toArray();
        }
    }

    /**
     * Returns the constraints among one call's data, and those of the call before that they do not replace. As in the
     * stock classes, each of Hipparchus's kinds replaces only its own.
     */
    static List<OptimizationData> among(OptimizationData[] data, List<OptimizationData> earlier) {
        if (earlier.isEmpty() && !has(data, item -> item instanceof LinearConstraintSet || isConstraint(item))) {
            return earlier;
        }
        if (has(data, LinearConstraintSet.class::isInstance)) {
            throw Errors.invalid("a LinearConstraintSet is for linear programs; use SimpleBounds,"
                    + " LinearInequalityConstraint or LinearEqualityConstraint");
        }
        Stream<OptimizationData> kept = earlier.stream().filter(old -> !has(data, item -> replaces(item, old)));
        return Stream.concat(kept, Arrays.stream(data).filter(Constraints::isConstraint))
                .toList();
    }

    private static boolean has(OptimizationData[] data, Predicate<OptimizationData> kind) {
        for (OptimizationData item : data) {
            if (kind.test(item)) {
                return true;
            }
        }
        return false;
    }

    private static boolean replaces(OptimizationData item, OptimizationData old) {
        if (item instanceof LambdaConstraint || SqpProblems.isOne(item)) {
            return true;
        }
        boolean sameKind = item instanceof EqualityConstraint == old instanceof EqualityConstraint
                && item instanceof InequalityConstraint == old instanceof InequalityConstraint;
        return isConstraint(item) && (sameKind || old instanceof LambdaConstraint);
    }

    /** Hipparchus ignores data that it does not know, but an answer outside the caller's constraints is no answer. */
    static void requireNone(OptimizationData[] data, String cure) {
        if (has(data, Constraints::isConstraint)) {
            throw Errors.invalid("this optimizer takes bounds but no other constraints; " + cure);
        }
    }

    private static boolean isConstraint(OptimizationData item) {
        return item instanceof LambdaConstraint
                || item instanceof org.hipparchus.optim.nonlinear.vector.constrained.Constraint;
    }

    /**
     * Returns the constraints in the order of Hipparchus's multipliers: equalities, then one-sided and then two-sided
     * inequalities, each kind in the order given.
     *
     * @param withJacobians whether to try the Jacobians of nonlinear constraints at the start, and use those that work
     */
    static List<Constraint> translate(List<OptimizationData> items, double[] start, boolean withJacobians) {
        return items.stream()
                .map(item -> item instanceof LambdaConstraint lambda
                        ? lambda.constraint
                        : translate(
                                (org.hipparchus.optim.nonlinear.vector.constrained.Constraint) item,
                                start,
                                withJacobians))
                .sorted(Comparator.comparingInt(Constraints::rank))
                .toList();
    }

    private static int rank(Constraint constraint) {
        if (Arrays.equals(constraint.lower(), constraint.upper())) {
            return 0;
        }
        boolean oneSided = Arrays.stream(constraint.lower()).allMatch(Double::isInfinite)
                || Arrays.stream(constraint.upper()).allMatch(Double::isInfinite);
        return oneSided ? 1 : 2;
    }

    private static Constraint translate(
            org.hipparchus.optim.nonlinear.vector.constrained.Constraint given, double[] start, boolean withJacobians) {
        double[] lower = given.getLowerBound().toArray();
        double[] upper = given.getUpperBound().toArray();
        if (LINEAR.contains(given.getClass())) {
            if (given.dim() != start.length) {
                throw Errors.invalid("the start has " + start.length + " variables but a linear constraint has "
                        + given.dim() + " columns; give one for each variable");
            }
            double[][] rows = given.jacobian(new ArrayRealVector(start)).getData();
            return Errors.checked(() -> Constraint.linear(rows, lower, upper));
        }
        Constraint constraint = Errors.checked(() -> Constraint.between(new Stock(given), lower, upper));
        boolean mayInheritMatrix = LINEAR.stream().anyMatch(type -> type.isInstance(given));
        return withJacobians && !mayInheritMatrix && hasJacobian(given, start)
                ? constraint.withJacobian(
                        x -> given.jacobian(new ArrayRealVector(x)).getData())
                : constraint;
    }

    /** Hipparchus makes {@code jacobian} abstract, so users who have none throw, or return null or zeros. */
    private static boolean hasJacobian(VectorDifferentiableFunction function, double[] start) {
        try {
            RealMatrix jacobian = function.jacobian(new ArrayRealVector(start));
            return jacobian != null && jacobian.getFrobeniusNorm() > 0;
        } catch (RuntimeException stub) {
            return false;
        }
    }
}
