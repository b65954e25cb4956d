package dev.chorda.internal.method;

import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Ending;

/**
 * The end of a stage. Only the run turns it into a termination.
 *
 * @param end where it ended, with what it learned; its estimate of the value there is with the run
 * @param account for users: the test that was met, or else the cause and what to try
 */
public record Outcome(Handover end, Ending ending, String account) {
    public static final String NOISE_FLOOR = "noise hides what further steps would gain";
    public static final String REFINED = "averaging has taken the answer as far below the noise as it pays to go";
    public static final String WITHIN_TOLERANCE = "further steps gain less than the tolerance";
    public static final String NO_MORE_DIGITS = "the values have no more digits to gain";
    public static final String DESCENT =
            "the function still falls, but the method keeps stopping short; give scales, a log scale or bounds";
    public static final String KINK = "the function has a kink here; state the parts of a maximum as separate outputs";
    public static final String PLATEAU = "the function is flat around this point; try another start, or larger scales";
    public static final String WALL =
            "evaluations fail just where the function still falls; state that limit as a constraint";
    public static final String WALL_BEFORE_FEASIBLE =
            "evaluations fail on the way to a feasible point; try another start, or state that limit as a constraint";
    public static final String INFEASIBLE =
            "the violation has a local minimum here; relax a limit, or try another start";

    /** Returns this as the claim of a stage that goes on, to refine or to look further. */
    public Claim asClaim() {
        return Claim.meeting(new Claim.Test(ending, end.centre(), end.resolution()));
    }
}
