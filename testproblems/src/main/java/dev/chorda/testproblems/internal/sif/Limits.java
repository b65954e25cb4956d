package dev.chorda.testproblems.internal.sif;

/** The limits that keep any file's time and memory bounded. docs/comparing.md states them. */
final class Limits {
    /** Variables, groups, elements or real parameters: each kind is counted apart. */
    static final int ITEMS = 1_000_000;

    /** Cards carried out, with those in a loop counted at every pass. */
    static final int STEPS = 20_000_000;

    /** Linear terms and uses of elements in all groups, or arguments of all elements. */
    static final int TERMS = 10_000_000;

    /** Characters in the expressions of one file, which bound their operations. */
    static final int EXPRESSION_TEXT = 500_000;

    static final int ARGUMENTS = 1_000;
    static final int LOOP_DEPTH = 10;
    static final int EXPRESSION_DEPTH = 200;

    private Limits() {}

    static void require(long count, int limit, String what, Card card) {
        if (count > limit) {
            throw card.error("more than the limit of " + limit + " " + what + "; choose a smaller size");
        }
    }
}
