/** Gauss-Newton on interpolated residuals. */
@NullMarked
package dev.chorda.internal.method.gaussnewton;

import org.jspecify.annotations.NullMarked;
