/** What every method shares: the map of the variables and the one evaluator. */
@NullMarked
package dev.chorda.internal.run;

import org.jspecify.annotations.NullMarked;
