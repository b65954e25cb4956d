package dev.chorda.difference;

/** A derivative of a function of one variable, with its accuracy and its cost. It is immutable. */
public final class Derivative {
    private final Jacobian jacobian;

    Derivative(Jacobian jacobian) {
        this.jacobian = jacobian;
    }

    /** Returns the derivative. */
    public double value() {
        return jacobian.gradient()[0];
    }

    /** Returns an estimate of the largest error that noise and truncation can make together. */
    public double error() {
        return jacobian.errors()[0][0];
    }

    /** Returns the function's own value at the point. */
    public double functionValue() {
        return jacobian.functionValues()[0];
    }

    /** Returns the difference interval. */
    public double interval() {
        return jacobian.intervals()[0];
    }

    /** Returns whether the interval balances noise against truncation; see {@link Jacobian#isBalanced()}. */
    public boolean isBalanced() {
        return jacobian.isBalanced();
    }

    /** Returns the number of calls to the function, those that measured its noise included. */
    public long evaluations() {
        return jacobian.evaluations();
    }

    @Override
    public String toString() {
        return value() + " ± " + error();
    }
}
