/** Levenberg-Marquardt on finite-difference Jacobians. */
@NullMarked
package dev.chorda.internal.marquardt;

import org.jspecify.annotations.NullMarked;
