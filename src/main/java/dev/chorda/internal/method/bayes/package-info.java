/** Bayesian optimization: what is believed of each output, and which point is worth most under those beliefs. */
@NullMarked
package dev.chorda.internal.method.bayes;

import org.jspecify.annotations.NullMarked;
