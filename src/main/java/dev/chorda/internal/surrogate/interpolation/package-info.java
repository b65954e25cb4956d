/** The sample set, Lagrange basis and quadratic model that the interpolation methods share, and NEWUOA's loop. */
@NullMarked
package dev.chorda.internal.surrogate.interpolation;

import org.jspecify.annotations.NullMarked;
