package dev.chorda;

import dev.chorda.internal.run.Confirmed;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What fresh runs, which took no part in its choice, have shown of an answer under chance. It is immutable.
 *
 * <pre>{@code
 * Confirmation.Probability holds = result.confirmation().orElseThrow().probability("stress");
 * System.out.println(holds.value() + ", between " + holds.lower() + " and " + holds.upper());
 * }</pre>
 */
public final class Confirmation {
    private final Confirmed confirmed;
    private final Problem problem;

    Confirmation(Confirmed confirmed, Problem problem) {
        this.confirmed = confirmed;
        this.problem = problem;
    }

    /** Returns the number of those runs. For a repeatable function with tolerances, they test a large sample on models. */
    public int runs() {
        return confirmed.runs();
    }

    /** Returns how the objective scatters. */
    public Spread objective() {
        return new Spread(confirmed.objective(), problem.outputs.sign());
    }

    /**
     * Returns how a named limit's formula scatters; of a vector, the entry that is nearest to breaking it.
     *
     * @throws IllegalArgumentException if the problem has no limit of this name
     */
    public Spread limit(String name) {
        return new Spread(
                confirmed.limits().getOrDefault(problem.directory.limit(name).name(), Confirmed.Spread.UNKNOWN), 1);
    }

    /**
     * Returns how each entry of a named output scatters.
     *
     * @throws IllegalArgumentException if the problem has no output of this name
     */
    public List<Spread> output(String name) {
        Directory.Place place = problem.directory.output(name);
        return confirmed.outputs().subList(place.offset(), place.offset() + place.length()).stream()
                .map(spread -> new Spread(spread, 1))
                .toList();
    }

    /**
     * Returns the probability that a named limit holds in one run, or for one part, with all its entries at once.
     *
     * @throws IllegalArgumentException if the problem has no limit of this name
     */
    public Probability probability(String name) {
        return new Probability(confirmed
                .shares()
                .getOrDefault(problem.directory.limit(name).name(), new Confirmed.Share(Double.NaN, 0, 1, Double.NaN)));
    }

    /** How a quantity scatters at the answer. What is not known is NaN. It is immutable. */
    public static final class Spread {
        private final Confirmed.Spread spread;
        private final double sign;

        private Spread(Confirmed.Spread spread, double sign) {
            this.spread = spread;
            this.sign = sign;
        }

        /** Returns its mean. */
        public double mean() {
            return sign * spread.mean();
        }

        /** Returns the standard error of that mean. */
        public double standardError() {
            return spread.error();
        }

        /** Returns its standard deviation from one run, or one part, to the next. */
        public double deviation() {
            return spread.deviation();
        }

        /** Returns the share of its variance that each variable's tolerance causes; nothing if there are no deviations. */
        public double[] causes() {
            return spread.causes().clone();
        }
    }

    /** The probability that a limit holds, with a 95% interval. It is immutable. */
    public static final class Probability {
        private final Confirmed.Share share;

        private Probability(Confirmed.Share share) {
            this.share = share;
        }

        /** Returns the estimate. */
        public double value() {
            return share.value();
        }

        /** Returns the lower end of the interval. */
        public double lower() {
            return share.lower();
        }

        /** Returns its upper end. */
        public double upper() {
            return share.upper();
        }

        /** Returns the probability that was asked for, unless the limit is one on the mean. */
        public OptionalDouble required() {
            return Double.isNaN(share.required()) ? OptionalDouble.empty() : OptionalDouble.of(share.required());
        }
    }
}
