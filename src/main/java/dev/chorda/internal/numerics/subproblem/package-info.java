/** Smooth problems with known derivatives: the QP, Lanczos, SQP and the trust region. */
@NullMarked
package dev.chorda.internal.numerics.subproblem;

import org.jspecify.annotations.NullMarked;
