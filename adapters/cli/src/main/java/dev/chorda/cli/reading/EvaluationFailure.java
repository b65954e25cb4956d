package dev.chorda.cli.reading;

/** Why one evaluation gave no result: a crash, a timeout or unreadable output. The run goes on. */
public final class EvaluationFailure extends Exception {
    private static final long serialVersionUID = 1;

    /** The timeout in seconds that it ran past; NaN if it failed in another way. */
    public final double timeout;

    public EvaluationFailure(String reason) {
        this(reason, Double.NaN);
    }

    public EvaluationFailure(String reason, double timeout) {
        super(reason.replaceAll("\\p{Cntrl}", " ")); // It quotes the program, and goes to a terminal.
        this.timeout = timeout;
    }
}
