/** L-BFGS on finite-difference gradients. */
@NullMarked
package dev.chorda.internal.lbfgs;

import org.jspecify.annotations.NullMarked;
