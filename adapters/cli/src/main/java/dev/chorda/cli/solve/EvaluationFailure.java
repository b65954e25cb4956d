package dev.chorda.cli.solve;

/** Why one evaluation gave no result: a crash, a timeout or unreadable output. The run goes on. */
final class EvaluationFailure extends Exception {
    private static final long serialVersionUID = 1;

    /** The timeout in seconds that it ran past; NaN if it failed in another way. */
    final double timeout;

    EvaluationFailure(String reason) {
        this(reason, Double.NaN);
    }

    EvaluationFailure(String reason, double timeout) {
        super(reason.replaceAll("\\p{Cntrl}", " ")); // It quotes the program, and goes to a terminal.
        this.timeout = timeout;
    }
}
