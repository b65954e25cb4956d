package dev.chorda.internal.surrogate.interpolation;

/** How much of Chorda's own additions an interpolation method has. */
public enum Form {
    /** A set that grows, a metric that is learned, and a watch for noise and valleys. */
    IMPROVED,
    /** Powell's set and region, with the watches. */
    CLASSIC,
    /** As in Xuan (2023): Powell's choices, down to the final radius whatever the noise is. */
    PUBLISHED,
    /** The same, begun again from its answer with the first radius (section 6.3). */
    RESTARTED,
    /** The same, with the ratio relaxed by the noise (6.3.3). */
    RELAXED;

    /** For each variable: the evaluations within which the last two forms, which have no end of their own, were run. */
    static final int PUBLISHED_BUDGET = 500;

    /** Returns whether it takes the function to be smooth and exact, and never checks that. */
    public boolean isPublished() {
        return this != IMPROVED && this != CLASSIC;
    }
}
