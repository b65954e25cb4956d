/** FIBO: interpolation of the objective, with cheap constraints kept whole in the trust-region subproblem. */
@NullMarked
package dev.chorda.internal.method.fibo;

import org.jspecify.annotations.NullMarked;
