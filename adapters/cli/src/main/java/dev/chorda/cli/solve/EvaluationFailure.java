package dev.chorda.cli.solve;

/** Why one evaluation gave no result: a crash, a timeout or unreadable output. The run goes on. */
final class EvaluationFailure extends Exception {
    private static final long serialVersionUID = 1;

    EvaluationFailure(String reason) {
        super(reason.replaceAll("\\p{Cntrl}", " ")); // It quotes the program, and goes to a terminal.
    }
}
