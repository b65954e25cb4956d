package dev.chorda.internal.diagnosis;

import dev.chorda.internal.method.Outcome;

/**
 * What a look has found.
 *
 * @param sizes a new typical change of each coordinate; one that is not positive keeps its scale
 */
public record Verdict(Outcome outcome, double[] sizes) {
    public Verdict(Outcome outcome) {
        this(outcome, new double[0]);
    }
}
