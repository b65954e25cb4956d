/** Sequential quadratic programming, for FIBO's subproblems and for black-box constraints. */
@NullMarked
package dev.chorda.internal.nlp;

import org.jspecify.annotations.NullMarked;
