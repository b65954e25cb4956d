package dev.chorda.internal.stage;

/** Why a stage ended. The first four claim a minimum, and get a {@link SecondLook}. */
public enum Ending {
    /** A test that takes the function to be smooth was met. */
    RESOLVED,
    /** A test that needs no smoothness was met. */
    SEARCHED,
    /** Noise hides what further steps would gain. */
    NOISE_FLOOR,
    /** Averaging has gone as far below the noise as it should. */
    REFINED,
    /** There is a way down, which the stage had missed. */
    DESCENT,
    /** There is noise, which the stage leaves to another. */
    NOISE,
    /** No polynomial fits where the function shows above the noise. */
    MISFIT,
    KINK,
    PLATEAU,
    /** Evaluations fail just where the function falls. */
    WALL,
    /** A variable changes nothing. */
    NO_EFFECT,
    /** A fit's parameters grow or drift without end. */
    RUN_OFF,
    /** The method's own arithmetic, or its subproblem, failed. */
    BREAKDOWN,
    /** The violation has a local minimum above zero. */
    INFEASIBLE,
    /** The stage has done what it was for, and there is no minimum to look at. */
    COMPLETE;

    public boolean claimsMinimum() {
        return this == RESOLVED || this == SEARCHED || this == NOISE_FLOOR || this == REFINED;
    }
}
