package dev.chorda.internal.problem.formula;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** What a {@link Node} does with the values of its arguments. */
interface Operator {
    double apply(double[] arguments);

    /** Returns the derivative with respect to each argument. */
    double[] partials(double[] arguments);

    /** Returns 1 if it never falls as an argument rises, -1 if it never rises, and otherwise 0. */
    default int trend() {
        return 0;
    }

    /** A function of one argument, with its derivative. */
    record Unary(DoubleUnaryOperator function, DoubleUnaryOperator slope, int trend) implements Operator {
        @Override
        public double apply(double[] arguments) {
            return function.applyAsDouble(arguments[0]);
        }

        @Override
        public double[] partials(double[] arguments) {
            return new double[] {slope.applyAsDouble(arguments[0])};
        }
    }

    /** A function of two arguments, with its derivative by each. */
    record Binary(DoubleBinaryOperator function, DoubleBinaryOperator byFirst, DoubleBinaryOperator bySecond)
            implements Operator {
        @Override
        public double apply(double[] arguments) {
            return function.applyAsDouble(arguments[0], arguments[1]);
        }

        @Override
        public double[] partials(double[] arguments) {
            return new double[] {
                byFirst.applyAsDouble(arguments[0], arguments[1]), bySecond.applyAsDouble(arguments[0], arguments[1])
            };
        }

        /** Returns the function of one argument that is left when the other is a constant. */
        Unary holding(boolean first, double constant, int trend) {
            return first
                    ? new Unary(
                            b -> function.applyAsDouble(constant, b), b -> bySecond.applyAsDouble(constant, b), trend)
                    : new Unary(
                            a -> function.applyAsDouble(a, constant), a -> byFirst.applyAsDouble(a, constant), trend);
        }
    }

    /** The sum, from left to right. */
    record Sum() implements Operator {
        @Override
        public double apply(double[] arguments) {
            return Vectors.sum(arguments);
        }

        @Override
        public double[] partials(double[] arguments) {
            return Vectors.filled(arguments.length, 1);
        }

        @Override
        public int trend() {
            return 1;
        }
    }

    /** The mean product of the deviations of two vectors, whose entries come one vector after the other. */
    record Covariance() implements Operator {
        @Override
        public double apply(double[] arguments) {
            double[] deviations = deviations(arguments);
            int n = arguments.length / 2;
            return Vectors.sum(Vectors.of(n, k -> deviations[k] * deviations[n + k])) / n;
        }

        @Override
        public double[] partials(double[] arguments) {
            double[] deviations = deviations(arguments);
            int n = arguments.length / 2;
            return Vectors.of(2 * n, k -> deviations[(k + n) % (2 * n)] / n);
        }

        private static double[] deviations(double[] both) {
            int n = both.length / 2;
            double first = Vectors.sum(Arrays.copyOfRange(both, 0, n)) / n;
            double second = Vectors.sum(Arrays.copyOfRange(both, n, 2 * n)) / n;
            return Vectors.of(2 * n, k -> both[k] - (k < n ? first : second));
        }
    }

    /** The maximum, which is the only kink: min and abs are written with it. */
    record Largest() implements Operator {
        @Override
        public double apply(double[] arguments) {
            return Arrays.stream(arguments).reduce(Double.NEGATIVE_INFINITY, Math::max);
        }

        @Override
        public double[] partials(double[] arguments) {
            double[] partials = new double[arguments.length];
            partials[Vectors.indexOfLargest(arguments)] = 1;
            return partials;
        }
    }
}
