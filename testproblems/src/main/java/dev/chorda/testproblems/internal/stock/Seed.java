package dev.chorda.testproblems.internal.stock;

import org.hipparchus.optim.OptimizationData;

/** The seed of a stock optimizer's random choices. */
public record Seed(long value) implements OptimizationData {}
