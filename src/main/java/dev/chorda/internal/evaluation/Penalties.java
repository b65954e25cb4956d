package dev.chorda.internal.evaluation;

import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.problem.OutputMap;
import java.util.Arrays;

/**
 * Knows a penalty from a value. Many functions return a huge number where they have none, and a method that took it for
 * the function's own would fit its models to that. So it counts as a failure, as an infinity does.
 */
public final class Penalties {
    /** A round number this many times the first evaluation's was typed by somebody. */
    private static final double SUSPECT = 1e6;

    /** Beside a number this many times the first evaluation's, every other is lost in rounding. */
    private static final double ABSURD = 1e20;

    /** Typed numbers have few digits, or are all nines, and may have had the function's own value added. */
    private static final double ROUNDNESS = 1e-5;

    private final OutputMap outputs;
    private double[] usual = {};
    private double smallestSuspect;
    private boolean beganInWall;

    Penalties(OutputMap outputs) {
        this.outputs = outputs;
    }

    /** The first responses set the usual sizes. A huge value on the allowed side of a limit is no penalty. */
    boolean areIn(double[] responses) {
        if (responses.length != usual.length) {
            if (usual.length == 0) {
                usual = Vectors.of(responses.length, j -> Math.max(1, Math.abs(responses[j])));
                beganInWall = isWall(responses[0]);
                smallestSuspect = SUSPECT * Arrays.stream(usual).min().orElseThrow();
            }
            return false;
        }
        if (beganInWall && SUSPECT * Math.abs(responses[0]) < usual[0]) {
            usual = new double[0];
            return areIn(responses);
        }
        int goals = responses.length - outputs.constraintCount();
        for (int j = 0; j < responses.length; j++) {
            double response = responses[j];
            if (Math.abs(response) > smallestSuspect && isPenalty(Math.abs(response), usual[j])) {
                boolean bad = j < goals
                        ? response > 0 || outputs.residuals()
                        : response < outputs.lower()[j - goals] || response > outputs.upper()[j - goals];
                if (bad) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean isPenalty(double size, double usual) {
        return size > ABSURD * usual || (size > SUSPECT * usual && looksTyped(size));
    }

    /** Returns whether a value is a penalty even with no usual one to compare it with, as at a start within a wall. */
    public static boolean isWall(double value) {
        return value > SUSPECT * SUSPECT && looksTyped(value);
    }

    /** Returns whether a value is large, and round or the largest of its type. */
    public static boolean looksTyped(double value) {
        if (!(value >= SUSPECT)) {
            return false;
        }
        double leading = value / StrictMath.pow(10, Math.floor(StrictMath.log10(value)));
        return Math.abs(leading - Math.rint(leading)) <= ROUNDNESS * leading
                || value == Double.MAX_VALUE
                || value == Float.MAX_VALUE;
    }
}
