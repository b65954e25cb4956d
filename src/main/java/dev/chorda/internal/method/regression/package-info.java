/** Refinement below the noise level, by regression along the axes of an ellipsoid that fits the function. */
@NullMarked
package dev.chorda.internal.method.regression;

import org.jspecify.annotations.NullMarked;
