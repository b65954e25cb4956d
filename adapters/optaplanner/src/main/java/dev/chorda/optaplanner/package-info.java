/** Chorda with OptaPlanner, for designs that have both discrete and continuous choices. */
@NullMarked
package dev.chorda.optaplanner;

import org.jspecify.annotations.NullMarked;
