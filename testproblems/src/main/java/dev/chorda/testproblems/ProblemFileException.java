package dev.chorda.testproblems;

import java.io.IOException;

/** A SIF file that cannot be used. The message gives the file, the line and the cause. */
public final class ProblemFileException extends IOException {
    private static final long serialVersionUID = 1;

    private final boolean needsFortran;

    ProblemFileException(String message, boolean needsFortran) {
        super(message);
        this.needsFortran = needsFortran;
    }

    /** Whether the file is well formed, but calls Fortran code of its own, which the reader cannot run. */
    public boolean needsFortran() {
        return needsFortran;
    }
}
