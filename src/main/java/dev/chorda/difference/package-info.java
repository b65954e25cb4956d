/** Noise estimates and derivatives of functions that are known only by their values. */
@NullMarked
package dev.chorda.difference;

import org.jspecify.annotations.NullMarked;
