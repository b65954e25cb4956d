/** The planning model of the nested search. It is public only because OptaPlanner instantiates it. */
@NullMarked
package dev.chorda.optaplanner.internal;

import org.jspecify.annotations.NullMarked;
