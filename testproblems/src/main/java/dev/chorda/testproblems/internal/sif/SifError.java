package dev.chorda.testproblems.internal.sif;

/** Why a file cannot be read, and at which line. */
public final class SifError extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean needsFortran;

    SifError(int line, String cause) {
        this(line, cause, false);
    }

    private SifError(int line, String cause, boolean needsFortran) {
        super("line " + line + ": " + cause);
        this.needsFortran = needsFortran;
    }

    static SifError externalFortran(int line, String name) {
        return new SifError(
                line, "the problem needs external Fortran (for " + name + "), which this reader cannot run", true);
    }

    /** Whether the only fault is a call of external Fortran. */
    public boolean needsFortran() {
        return needsFortran;
    }
}
