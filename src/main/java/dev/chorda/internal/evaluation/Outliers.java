package dev.chorda.internal.evaluation;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.OutputMap;
import java.util.Arrays;

/**
 * Many functions return a huge number where they have no value, and a method that took it for the function's own would
 * fit its models to that. A number that is too large for any quantity is a failure. A lesser one only looks like such a
 * penalty, so it keeps its value and its rank, and is at most kept from the methods.
 */
public final class Outliers {
    /** What an evaluation's responses seem to be. */
    enum Kind {
        ORDINARY,
        SUSPECT,
        ABSURD
    }

    /** A round number this many times the usual was typed by somebody, unless the function turns out to be that large. */
    private static final double FAR_ABOVE = 1e6;

    /** No quantity is this large. Beside a number this many times the usual, every other is lost in rounding. */
    private static final double NO_QUANTITY = 1e20;

    /** Typed numbers have few digits, or are all nines, and may have had the function's own value added. */
    private static final double ROUNDNESS = 1e-5;

    private final OutputMap outputs;
    private double[] usual = {};
    private double[] lastSuspect = {};
    private double smallestSuspect;
    private boolean beganInWall;

    Outliers(OutputMap outputs) {
        this.outputs = outputs;
    }

    /** The first responses set the usual sizes. A huge value on the allowed side of a limit is no penalty. */
    Kind classify(double[] responses) {
        if (usual.length == 0 || (beganInWall && FAR_ABOVE * Math.abs(responses[0]) < usual[0])) {
            usual = Vectors.of(responses.length, j -> Math.max(1, Math.abs(responses[j])));
            lastSuspect = new double[responses.length];
            beganInWall = isWall(responses[0]);
            smallestSuspect = FAR_ABOVE * Arrays.stream(usual).min().orElseThrow();
        }
        Kind worst = Kind.ORDINARY;
        for (int j = 0; j < responses.length && responses.length == usual.length; j++) {
            if (Math.abs(responses[j]) > smallestSuspect && isOnBadSide(j, responses)) {
                Kind kind = classify(j, Math.abs(responses[j]));
                worst = kind.compareTo(worst) > 0 ? kind : worst;
            }
        }
        return worst;
    }

    private boolean isOnBadSide(int j, double[] responses) {
        int row = j - (responses.length - outputs.constraintCount());
        return row < 0
                ? responses[j] > 0 || outputs.residuals()
                : responses[j] < outputs.lower()[row] || responses[j] > outputs.upper()[row];
    }

    private Kind classify(int j, double size) {
        boolean standsOut = size > FAR_ABOVE * usual[j] && looksTyped(size);
        if (size > NO_QUANTITY * usual[j] || (standsOut && size >= NO_QUANTITY)) {
            return Kind.ABSURD;
        }
        if (!standsOut) {
            return Kind.ORDINARY;
        }
        // A wall has one height, or a few that are decades apart. Round costs of several heights are the function's
        // own.
        double ratio = Math.max(size / lastSuspect[j], lastSuspect[j] / size);
        lastSuspect[j] = size;
        if (1 + 2 * ROUNDNESS < ratio && ratio < 10 * (1 - 2 * ROUNDNESS)) {
            usual[j] = size;
            return Kind.ORDINARY;
        }
        return Kind.SUSPECT;
    }

    /** Returns whether a value looks like a penalty even with no usual one beside it, as at a start within a wall. */
    public static boolean isWall(double value) {
        return value > FAR_ABOVE * FAR_ABOVE && looksTyped(value);
    }

    /** Returns whether a value is large, and round or the largest of its type. */
    public static boolean looksTyped(double value) {
        if (!(value >= FAR_ABOVE)) {
            return false;
        }
        double leading = value / StrictMath.pow(10, Math.floor(StrictMath.log10(value)));
        return Math.abs(leading - Math.rint(leading)) <= ROUNDNESS * leading
                || value == Double.MAX_VALUE
                || value == Float.MAX_VALUE;
    }
}
