/** Levenberg-Marquardt on finite-difference Jacobians. */
@NullMarked
package dev.chorda.internal.method.marquardt;

import org.jspecify.annotations.NullMarked;
