/** Runs Hipparchus optimizers side by side on test problems; see {@link dev.chorda.testproblems.compare.Comparison}. */
@NullMarked
package dev.chorda.testproblems.compare;

import org.jspecify.annotations.NullMarked;
