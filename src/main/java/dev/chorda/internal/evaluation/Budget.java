package dev.chorda.internal.evaluation;

/**
 * Where the caller ends a run. No method reads it: a limit may cut a method's steps short, but never change them.
 *
 * @param target the value to reach, in the sign of minimization; NaN for none
 */
public record Budget(long evaluations, long iterations, long failuresInARow, long nanoseconds, double target) {}
