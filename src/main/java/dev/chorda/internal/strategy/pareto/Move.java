package dev.chorda.internal.strategy.pareto;

/** One way of looking for new members of a front. */
@FunctionalInterface
interface Move {
    /** Makes about this many evaluations, or as many as one search of its kind takes. */
    void make(Survey survey, int count);
}
