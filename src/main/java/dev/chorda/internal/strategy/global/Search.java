package dev.chorda.internal.strategy.global;

import java.util.function.BooleanSupplier;

/** One way to look for lower minima. It belongs to one run, and goes on at each turn where it left off. */
interface Search {
    /** Returns its name, as users see it. */
    String name();

    /** Returns whether it has anything to do now. */
    default boolean isReady() {
        return true;
    }

    /** Does a short piece of work. */
    void takeTurn();

    /** Returns the search whose turns are these descents. */
    static Search of(String name, BooleanSupplier ready, Runnable descent) {
        return new Search() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public boolean isReady() {
                return ready.getAsBoolean();
            }

            @Override
            public void takeTurn() {
                descent.run();
            }
        };
    }
}
