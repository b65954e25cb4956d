/** Gauss-Newton on interpolated residuals. */
@NullMarked
package dev.chorda.internal.gaussnewton;

import org.jspecify.annotations.NullMarked;
