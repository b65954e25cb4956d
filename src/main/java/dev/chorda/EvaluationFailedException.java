package dev.chorda;

/**
 * Thrown by a function to say that one evaluation failed, and why. The run goes on, as after NaN, and a {@link Journal}
 * keeps the reason.
 */
public final class EvaluationFailedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final double timeout;

    /** Takes the reason, in one line. */
    public EvaluationFailedException(String reason) {
        this(reason, Double.NaN);
    }

    /** Takes the reason, and the timeout in seconds that the evaluation ran past; see {@link Journal#withTimeout}. */
    public EvaluationFailedException(String reason, double timeout) {
        super(reason);
        this.timeout = timeout;
    }

    /** Returns the timeout in seconds that the evaluation ran past, or NaN if it failed in another way. */
    public double timeout() {
        return timeout;
    }
}
