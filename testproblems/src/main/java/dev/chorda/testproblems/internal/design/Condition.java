package dev.chorda.testproblems.internal.design;

import java.util.Locale;

/** What a simulator does to a design's outputs. All but the first two print seven digits. */
public enum Condition {
    /** Full precision. */
    EXACT,
    /** Five digits. */
    PRINTED,
    /** An error of up to 0.1% in each output, which is the same at each call to a point. */
    MESH,
    /** A failure at a tenth of all points, and wherever a limit is exceeded by 30%. */
    CRASH,
    /** One limit, on the largest of all outputs over their limits. */
    WORST,
    /** Every second variable, up to four, comes in twenty sizes. */
    CATALOGUE;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
