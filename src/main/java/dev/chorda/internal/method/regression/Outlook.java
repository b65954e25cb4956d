package dev.chorda.internal.method.regression;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Tells when regression is the wrong tool. It needs lines that are long enough to rise clearly above the noise, and
 * short enough for a polynomial to fit. A function that is flat beside its noise and then steep has no such length: its
 * lines keep misfitting, the estimated gap stays, and the values no longer fall.
 */
final class Outlook {
    /** The last rounds are compared with as many before them. */
    private static final int ROUNDS = 3;

    /** A line with a larger misfit says next to nothing about the slope. */
    private static final double USELESS_MISFIT = 10;

    /** Lines that are still finding their length overshoot less often than this. */
    private static final double USELESS_SHARE = 0.25;

    /** In deviations of the noise. A method that only ranks values does not get much below this gap. */
    private static final double RANKING_GAP = 0.03;

    private record Round(double value, double logGap, double uselessShare) {}

    private final List<Round> rounds = new ArrayList<>();

    /** Notes a round: the value at its centre, its estimate of the gap, and its lines. */
    void add(double value, double gap, LineFit[] lines) {
        long useless = Arrays.stream(lines)
                .filter(line -> !(line.misfit() < USELESS_MISFIT))
                .count();
        rounds.add(new Round(value, StrictMath.log(gap + Double.MIN_NORMAL), (double) useless / lines.length));
    }

    boolean isHopeless(double noise) {
        return rounds.size() > 2 * ROUNDS
                && mean(0, Round::uselessShare) > USELESS_SHARE
                && mean(0, Round::logGap) > StrictMath.log(RANKING_GAP * noise)
                && mean(ROUNDS, Round::value) - mean(0, Round::value) < noise;
    }

    private double mean(int roundsAgo, ToDoubleFunction<Round> of) {
        int end = rounds.size() - roundsAgo;
        return Vectors.mean(
                rounds.subList(end - ROUNDS, end).stream().mapToDouble(of).toArray());
    }
}
