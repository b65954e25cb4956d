package dev.chorda.internal.run;

import java.util.List;
import java.util.Map;

/**
 * The answer of a search under chance, with what fresh runs have shown of it.
 *
 * @param runs how many fresh runs it rests on; 0 while it is only the search's guess
 * @param doubt for users, why it is not shown to be feasible; empty if it is
 * @param limits the spread of each limit's worst entry, by the limit's name
 * @param outputs that of each of the function's outputs, in order
 */
public record Confirmed(
        Answer answer,
        int runs,
        String doubt,
        Spread objective,
        Map<String, Spread> limits,
        Map<String, Share> shares,
        List<Spread> outputs) {
    /**
     * How a quantity scatters.
     *
     * @param error the standard error of its mean
     * @param causes the share of its variance that each of the user's variables explains; none without tolerances
     */
    public record Spread(double mean, double error, double deviation, double[] causes) {
        public static final Spread UNKNOWN = new Spread(Double.NaN, Double.NaN, Double.NaN, new double[0]);
    }

    /** The probability that a limit holds, with a 95% interval. The required one is NaN for a limit on the mean. */
    public record Share(double value, double lower, double upper, double required) {}

    /** Returns the same evaluation as a design that nothing has confirmed. */
    public static Confirmed guess(Answer answer, int unmetRow, String doubt) {
        return new Confirmed(
                new Answer(
                        answer.sample(),
                        answer.value(),
                        answer.standardError(),
                        answer.limited(),
                        answer.errors(),
                        unmetRow),
                0,
                unmetRow < 0 ? "" : doubt,
                Spread.UNKNOWN,
                Map.of(),
                Map.of(),
                List.of());
    }
}
