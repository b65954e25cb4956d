package dev.chorda.cli.reading;

import org.jspecify.annotations.Nullable;

/**
 * A number that a pattern has found in a text.
 *
 * @param mayBeGrouped whether a blank beside it may part groups of its digits, as in 1 234.5, and not two columns
 * @param isFollowed whether the pattern says what follows the number
 */
record Sighting(String text, int start, int end, boolean mayBeGrouped, boolean isFollowed) {
    /** How much of a line is shown on each side of a number. */
    private static final int CONTEXT = 40;

    String number() {
        return text.substring(start, end);
    }

    /** What follows it on its line. */
    String rest() {
        return restOfLine(text, end);
    }

    /** The same, with all that could be misread taken as it stands. */
    Surroundings surroundings() {
        Surroundings found = Surroundings.of(text, start, end);
        return new Surroundings(unit(), found.columns());
    }

    /** A lone capital that the pattern asks for, after a blank, is a column such as a grade. */
    private String unit() {
        String unit = Units.after(text, end);
        return isFollowed && rest().matches("\\h++[A-Z]\\b.*") && unit.length() == 1 ? "" : unit;
    }

    /** Fails unless it stands as the output's first number did, if there has been one. */
    void requireLike(@Nullable Surroundings first) throws EvaluationFailure {
        String unit = unit();
        if (!isFollowed && Units.isFactor(unit)) {
            throw failure("the '" + unit + "' after it changes the number; have the program print it plainly or, if"
                    + " every value has that, put it in the pattern");
        }
        if (first != null && !unit.equals(first.unit())) {
            throw failure("it has " + describe(unit) + ", and the first value had " + describe(first.unit())
                    + "; have the program print one unit");
        }
        if (mayBeGrouped && (first == null || first.columns() != surroundings().columns())) {
            throw failure("that may be one number with a blank in it; have the program print it without or, if these"
                    + " are two columns, put the blank in the pattern, as in '{number} '");
        }
    }

    private static String describe(String unit) {
        return unit.isEmpty() ? "no unit" : "the unit '" + unit + "'";
    }

    EvaluationFailure failure(String cure) {
        return new EvaluationFailure("the pattern finds '" + number() + "' in '" + around(text, start) + "'; " + cure);
    }

    static String around(String text, int at) {
        String before = text.substring(Math.max(0, at - CONTEXT), at);
        return (before.substring(before.lastIndexOf('\n') + 1) + restOfLine(text, at)).strip();
    }

    private static String restOfLine(String text, int at) {
        return text.substring(at, Math.min(text.length(), at + CONTEXT))
                .lines()
                .findFirst()
                .orElse("");
    }
}
