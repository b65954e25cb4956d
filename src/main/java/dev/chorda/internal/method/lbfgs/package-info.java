/** L-BFGS on finite-difference gradients. */
@NullMarked
package dev.chorda.internal.method.lbfgs;

import org.jspecify.annotations.NullMarked;
