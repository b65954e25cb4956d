package dev.chorda.internal.subproblem;

/** The steps s with normalᵀs ≤ offset, where offset ≥ 0. */
public record HalfSpace(double[] normal, double offset) {}
