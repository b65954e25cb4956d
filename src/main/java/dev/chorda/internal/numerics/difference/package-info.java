/** Noise estimates, difference intervals and derivatives, for every method that needs them. */
@NullMarked
package dev.chorda.internal.numerics.difference;

import org.jspecify.annotations.NullMarked;
