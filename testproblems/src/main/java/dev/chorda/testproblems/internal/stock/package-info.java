/** Hipparchus's own optimizers, set up as a careful user would, for comparison. Not for users. */
@NullMarked
package dev.chorda.testproblems.internal.stock;

import org.jspecify.annotations.NullMarked;
