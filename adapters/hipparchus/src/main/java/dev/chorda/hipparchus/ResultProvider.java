package dev.chorda.hipparchus;

import dev.chorda.Result;

/** What all of Chorda's optimizers have beyond Hipparchus's interfaces. */
public interface ResultProvider {
    /**
     * Returns the full result of the latest optimization, also after one that threw because a limit was reached.
     *
     * @throws org.hipparchus.exception.MathIllegalStateException if there was none, or it ended without an answer
     */
    Result getResult();
}
