/** Noise estimates, difference intervals and derivatives, for every method that needs them. */
@NullMarked
package dev.chorda.internal.difference;

import org.jspecify.annotations.NullMarked;
