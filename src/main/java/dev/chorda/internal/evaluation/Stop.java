package dev.chorda.internal.evaluation;

import dev.chorda.Termination;

/** Unwinds a method when its stage or its run must end. It must not cross a native callback. */
public final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Termination termination;

    public Stop(Termination termination) {
        super(termination.name(), null, false, false);
        this.termination = termination;
    }

    public Termination termination() {
        return termination;
    }
}
